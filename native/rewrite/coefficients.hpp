// A spline's coefficients on more knots, or in Bezier form, each correctly rounded.
#pragma once

#include <exception>

#include "rewrite/recipe.hpp"

namespace lastbit {

struct OutOfExactTime : std::exception {};

// `values` and `bounds` are laid out as the spline's points, with x.count rows of y.count. A value that overflows is
// infinite, and a bound is zero just where its value is exact.
struct Rewrite {
  const SplineView& spline;
  const AxisRewrite &x, &y;
  double *values, *bounds, *exact_seconds_left;
};

// Fills these of the new control points. Throws OutOfExactTime.
void rewrite_points(const Rewrite& job, std::int64_t from, std::int64_t to);

}  // namespace lastbit
