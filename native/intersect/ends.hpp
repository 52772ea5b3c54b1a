// Intersections at an end of a curve, whose place comparisons of the input have proven.
// Derivation: docs/geometry-proofs.md, "Lines, copies and points".
#pragma once

#include "intersect/condition.hpp"
#include "intersect/frame.hpp"

namespace lastbit {

// A parameter and one minus it, each correctly rounded.
struct Place {
  double at, rest;

  static Place end(bool last) { return {double(last), double(!last)}; }
};

inline Point end_point(Coordinates curve, bool last) { return point_of(curve, last ? degree_of(curve) : 0); }

// How many of the control points after an end equal it.
inline int repeats(Coordinates curve, bool last) {
  const int n = degree_of(curve);
  int count = 0;
  while (count < n && same(point_of(curve, last ? n - 1 - count : count + 1), end_point(curve, last))) ++count;
  return count;
}

inline bool is_point(Coordinates curve) { return repeats(curve, false) == degree_of(curve); }

// The exact difference of two control points, in the frame's scale.
struct Leg {
  Pair<double> axis[2];

  Leg(const Frame& frame, Point from, Point to) {
    for (int k = 0; k < 2; ++k) axis[k] = two_sum(to[k] * frame.scale[k], -from[k] * frame.scale[k]);
  }
  Point rounded() const { return Point{axis[0].hi, axis[1].hi}; }
};

// The cross product to 2^-30 relative, and so zero only if it is zero.
inline std::optional<double> cross(const Leg& a, const Leg& b) {
  const double left = a.axis[0].hi * b.axis[1].hi, right = a.axis[1].hi * b.axis[0].hi;
  if (abs(left - right) >= 0x1p-20 * (abs(left) + abs(right))) return left - right;
  double terms[16];
  int count = 0;
  for (int axis = 0; axis < 2; ++axis) {
    for (const double x : {a.axis[axis].hi, a.axis[axis].lo}) {
      for (const double y : {b.axis[1 - axis].hi, b.axis[1 - axis].lo}) {
        if (x == 0 || y == 0) continue;
        const Pair<double> product = two_prod(axis ? -x : x, y);
        terms[count++] = product.hi, terms[count++] = product.lo;
      }
    }
  }
  for (int pass = 0; pass < 24; ++pass) {
    vec_sum(terms, count);
    double rest = 0;
    for (int i = 0; i < count - 1; ++i) rest += abs(terms[i]);
    if (rest * 0x1p40 <= abs(terms[count - 1])) return terms[count - 1];
  }
  return std::nullopt;
}

// The sum of the terms' sizes on each axis, in the frame's scale.
inline Point magnitude_at(const Frame& frame, Coordinates curve, Place place) {
  if (place.at == 0 || place.rest == 0) return sizes(end_point(curve, place.rest == 0) * frame.scale);
  const int n = degree_of(curve);
  Point sums[kLargestCurveDegree + 1] = {};
  for (int i = 0; i <= n; ++i) sums[i] = sizes(point_of(curve, i) * frame.scale);
  for (int k = n; k > 0; --k) {
    for (int i = 0; i < k; ++i) sums[i] = place.rest * sums[i] + place.at * sums[i + 1];
  }
  return sums[0];
}

// The curves are known to meet in `point`. Each place is an end of its curve, or lies on a curve of degree 1.
inline std::optional<Crossing> crossing_at_end(const Frame& frame, Coordinates first, Coordinates second, Place s,
                                               Place t, Point point) {
  const auto leg = [&](Coordinates curve, Place place) {
    const int from = place.rest == 0 ? degree_of(curve) - 1 : 0;
    return Leg(frame, point_of(curve, from), point_of(curve, from + 1));
  };
  const Leg a = leg(first, s), b = leg(second, t);
  const std::optional<double> determinant = cross(a, b);
  if (!determinant) return std::nullopt;
  const double m = degree_of(first), n = degree_of(second);
  const double condition = intersection_condition(s.at, t.at, m * a.rounded(), n * b.rounded(), m * n * *determinant,
                                                  magnitude_at(frame, first, s) + magnitude_at(frame, second, t));
  return Crossing{s.at, t.at, point[0] + 0.0, point[1] + 0.0, condition, *determinant != 0};
}

}  // namespace lastbit
