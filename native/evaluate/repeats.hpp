// A polynomial has few roots, so a long list of exact zeros repeats its parameters. Each is settled once.
#pragma once

#include "evaluate/batch.hpp"
#include "runtime/buffer.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// The points that are still open. A stage reads ahead of where it writes, so one list serves them all.
struct OpenList {
  Buffer<std::int64_t> points;
  std::int64_t count = 0;

  LASTBIT_INLINE void append(const Batch& batch, LaneSet lanes) {
    std::int64_t end = count;
    for (; lanes; lanes &= lanes - 1) points[end++] = batch.point(__builtin_ctz(lanes));
    count = end;
  }

  // Empties the list, and hands over its points in full vectors.
  template <class Run>
  LASTBIT_INLINE void drain(const Run& run) {
    const std::int64_t listed = count;
    count = 0;
    for (std::int64_t done = 0; done < listed; done += kLanes) run(Batch{0, &points[done], lanes_for(listed - done)});
  }
};

class Repeats {
 public:
  // Takes out of the list the points that repeat one of its first few.
  Repeats(const Points& points, const Results& results, int columns, OpenList& open)
      : results_(results), columns_(columns), copies_(open.count) {
    const std::int64_t listed = open.count;
    open.count = 0;
    for (std::int64_t i = 0; i < listed; ++i) {
      const std::int64_t point = open.points[i];
      const std::uint64_t x = bits_of(x_of(points, point)), y = bits_of(y_of(points, point));
      Original& slot = originals_[(x ^ (y >> 7)) * 0x9e3779b97f4a7c15 >> (64 - kSlotBits)];
      if (slot.point >= 0 && slot.x == x && slot.y == y) {
        copies_[count_++] = {point, slot.point};
        ++slot.copies;
        continue;
      }
      if (slot.copies == 0) slot = {x, y, point, 0};
      open.points[open.count++] = point;
    }
  }

  // How many of the points taken out repeat one that is still open.
  std::int64_t open() const {
    std::int64_t count = 0;
    for (const Original& slot : originals_) {
      bool is_open = false;
      for (int column = 0; slot.copies && column < columns_; ++column) {
        is_open |= __builtin_isnan(results_.values[slot.point * columns_ + column]);
      }
      count += is_open * slot.copies;
    }
    return count;
  }

  void copy_results() const {
    double* const arrays[] = {results_.values, results_.error_bounds, results_.condition_numbers};
    for (double* array : arrays) {
      for (int column = 0; array && column < columns_; ++column) {
        for (std::int64_t i = 0; i < count_; ++i) {
          array[copies_[i].to * columns_ + column] = array[copies_[i].from * columns_ + column];
        }
      }
    }
  }

 private:
  static constexpr int kSlotBits = 5;
  struct Original {
    std::uint64_t x = 0, y = 0;
    std::int64_t point = -1, copies = 0;
  };
  struct Copy {
    std::int64_t to, from;
  };

  const Results& results_;
  const int columns_;
  Original originals_[1 << kSlotBits];
  Buffer<Copy> copies_;
  std::int64_t count_ = 0;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
