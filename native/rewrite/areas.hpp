// The integrals of whole B-splines and whole pieces, summed exactly.
#pragma once

#include <span>

#include "arithmetic/dyadic.hpp"
#include "splines/problem.hpp"

namespace lastbit {

// In powers there is a sum for each, as each has its own divisor.
inline int area_sums_per_column(const SplineView& spline) { return spline.in_powers ? spline.x.degree + 1 : 1; }

// Adds to `sums[power][column]` the coefficients from `from` to before `to`: each times the width of its B-spline's
// support, or times that of its piece to one more than its power. In powers, both are the first of a piece.
inline void add_areas(const SplineView& spline, std::int64_t from, std::int64_t to, std::span<Dyadic> sums) {
  const int powers = area_sums_per_column(spline);
  for (std::int64_t i = from; i < to; i += powers) {
    const Dyadic width = Dyadic(spline.x.knots[i + spline.x.degree + 1]) - spline.x.knots[i];
    Dyadic factor = width;
    for (int power = 0; power < powers; ++power) {
      if (power) factor *= width;
      for (int column = 0; column < spline.columns; ++column)
        sums[power * spline.columns + column] += factor * spline.points[(i + power) * spline.row + column];
    }
  }
}

}  // namespace lastbit
