// The condition number of an intersection, after Hermes.
#pragma once

#include <cmath>

#include "arithmetic/point.hpp"

namespace lastbit {

// `magnitude` holds, per axis, the sum of both curves' terms' sizes. The determinant is that of the two tangents.
inline double intersection_condition(double s, double t, Point first_tangent, Point second_tangent, double determinant,
                                     Point magnitude) {
  if (determinant == 0 || (s == 0 && t == 0)) return kInfinity;
  const Point v = Point{second_tangent[1], first_tangent[1]} * (magnitude[0] / determinant);
  const Point w = Point{second_tangent[0], first_tangent[0]} * (magnitude[1] / determinant);
  // Scaled, so that the squares neither overflow nor vanish.
  const double size = taxicab(v) + taxicab(w);
  if (size == 0) return 0;
  const Point a = v / size, b = w / size;
  const double condition = size * std::sqrt(dot(a, a) + 2 * abs(dot(a, b)) + dot(b, b)) / std::hypot(s, t);
  return condition < kInfinity ? condition : kInfinity;
}

}  // namespace lastbit
