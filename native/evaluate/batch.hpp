// A vector of points: where their parameters come from and where their results go.
#pragma once

#include "arithmetic/lanes.hpp"
#include "evaluate/problem.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

struct Batch {
  std::int64_t first;          // the points are first, first + 1, ...
  const std::int64_t* listed;  // ... unless they are listed here
  int count;

  LASTBIT_INLINE std::int64_t point(int lane) const { return listed ? listed[lane] : first + lane; }
  LASTBIT_INLINE bool is_full_run() const { return !listed && count == kLanes; }
  LASTBIT_INLINE LaneSet lanes() const { return kAllLanes >> (kLanes - count); }
};

LASTBIT_INLINE int lanes_for(std::int64_t remaining) {
  return remaining < kLanes ? static_cast<int>(remaining) : kLanes;
}

struct Parameters {
  Lanes x, y;
};

LASTBIT_INLINE double x_of(const Points& points, std::int64_t point) {
  return points.x[points.row_length ? point / points.row_length : point * points.stride];
}

LASTBIT_INLINE double y_of(const Points& points, std::int64_t point) {
  if (!points.y) return 0;
  return points.y[points.row_length ? point % points.row_length : point * points.stride];
}

LASTBIT_INLINE Parameters load_pairs(const double* pairs) {
  Unpacked x, y;
  for (int lane = 0; lane < kLanes; ++lane) x.lane[lane] = pairs[2 * lane], y.lane[lane] = pairs[2 * lane + 1];
  return {x.packed(), y.packed()};
}

// Spare lanes repeat the last point.
LASTBIT_INLINE Parameters load_parameters(const Points& points, const Batch& batch) {
  if (batch.is_full_run() && !points.y) return {Lanes::load(points.x + batch.first), 0.0};
  if (batch.is_full_run() && points.stride == 2) return load_pairs(points.x + 2 * batch.first);
  Unpacked x, y;
  for (int lane = 0; lane < kLanes; ++lane) {
    const std::int64_t point = batch.point(lane < batch.count ? lane : batch.count - 1);
    x.lane[lane] = x_of(points, point);
    y.lane[lane] = y_of(points, point);
  }
  return {x.packed(), y.packed()};
}

// Writes a full vector of points with all their columns.
template <int Columns>
LASTBIT_INLINE void store_rows(double* to, const Lanes* columns) {
  if constexpr (Columns == 1) return columns[0].store(to);
  Unpacked numbers[Columns ? Columns : 1];
  LASTBIT_UNROLL for (int column = 0; column < Columns; ++column) numbers[column] = columns[column];
  for (int lane = 0; lane < kLanes; ++lane) {
    LASTBIT_UNROLL for (int column = 0; column < Columns; ++column) to[lane * Columns + column] =
        numbers[column].lane[lane];
  }
}

// Writes the chosen lanes into one column of a [point][column] array, if there is one.
LASTBIT_INLINE void store_column(double* array, int columns, int column, const Batch& batch, LaneSet chosen, Lanes x) {
  if (!array) return;
  const bool whole = batch.is_full_run() && chosen == kAllLanes;
  if (whole && columns == 1) return x.store(array + batch.first);
  const Unpacked numbers(x);
  if (whole) {
    double* to = array + batch.first * columns + column;
    LASTBIT_UNROLL for (int lane = 0; lane < kLanes; ++lane) to[lane * columns] = numbers.lane[lane];
    return;
  }
  for (; chosen; chosen &= chosen - 1) {
    const int lane = __builtin_ctz(chosen);
    array[batch.point(lane) * columns + column] = numbers.lane[lane];
  }
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
