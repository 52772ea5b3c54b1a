// The knots and control points that act on a vector of points.
#pragma once

#include "evaluate/batch.hpp"
#include "runtime/buffer.hpp"
#include "splines/search.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

class Cell {
 public:
  Places x, y;

  explicit Cell(const SplineView& spline) : x(spline.x), y(spline.y), spline_(spline) {}

  LASTBIT_INLINE void set(const Parameters& at) {
    x.set(at.x);
    if (spline_.tensor) y.set(at.y);
  }

  // The 2 * degree knots round each lane's span; for degree 0, the span's ends.
  LASTBIT_INLINE static void gather_knots(const Places& places, Lanes* to) {
    const SplineAxis& axis = places.axis();
    Offsets offsets;
    offsets.are_equal = places.spans.are_equal;
    for (int lane = 0; lane < (offsets.are_equal ? 1 : kLanes); ++lane)
      offsets.lane[lane] = axis.first[places.spans.lane[lane]];
    offsets.gather(axis.knots + (axis.degree > 0), axis.degree ? 2 * axis.degree : 2, to);
  }

  // Of each lane's first control point, among the spline's numbers.
  LASTBIT_INLINE Offsets corners() const {
    Offsets offsets;
    offsets.are_equal = x.spans.are_equal && y.spans.are_equal;
    for (int lane = 0; lane < (offsets.are_equal ? 1 : kLanes); ++lane) {
      offsets.lane[lane] = spline_.x.first[x.spans[lane]] * spline_.row;
      if (spline_.tensor) offsets.lane[lane] += std::int64_t{spline_.y.first[y.spans[lane]]} * spline_.width;
    }
    return offsets;
  }

 private:
  const SplineView& spline_;
};

// Sums the control points against basis functions. A curve is one run of them; a surface has a run for each x.
// `Numbers` has the type `Sum`, and `zero()`, and `add(sum, function, c)` for a double or a pair c.
class Runs {
 public:
  explicit Runs(const SplineView& spline)
      : count(spline.tensor ? spline.x.degree + 1 : 1),
        length((spline.tensor ? spline.y.degree : spline.x.degree) + 1),
        spline_(spline),
        numbers_(length * spline.width + 1) {}

  const int count, length;

  LASTBIT_INLINE void gather(const Offsets& corners, int run) {
    corners.gather(spline_.points + run * spline_.row, length * spline_.width, numbers_.data());
  }

  // Of the gathered run, in homogeneous form.
  template <class Numbers, class Function>
  LASTBIT_INLINE typename Numbers::Sum dot(const Function* basis, int column) const {
    const int width = spline_.width;
    const Lanes* point = numbers_.data();
    typename Numbers::Sum sum = Numbers::zero();
    if (spline_.rational && column < spline_.columns) {
      for (int i = 0; i < length; ++i, point += width)
        Numbers::add(sum, basis[i], two_prod(point[column], point[width - 1]));
    } else {
      for (int i = 0; i < length; ++i, point += width) Numbers::add(sum, basis[i], point[column]);
    }
    return sum;
  }

 private:
  const SplineView& spline_;
  Buffer<Lanes> numbers_;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
