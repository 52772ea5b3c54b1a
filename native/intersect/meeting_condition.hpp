// The condition number of an intersection whose parameters are known to their last bits.
// Derivation: docs/exact-intersections.md, "Conditions".
#pragma once

#include <optional>

#include "intersect/condition.hpp"
#include "intersect/frame.hpp"

namespace lastbit {

// t correctly rounded, and 1 - t within 4u of its size. Each is zero only if it is zero.
struct Parameter {
  double value, rest;
};

// A curve at a parameter, with its axes scaled. The tangent is off by at most 2^-46 of `tangent_terms`.
struct Motion {
  Point tangent{}, tangent_terms{}, magnitude{};

  Motion(Coordinates curve, Parameter t, Point scale) {
    const int n = degree_of(curve);
    const auto sum = [&](int degree, const auto& term) {
      Point b[kLargestCurveDegree + 1] = {};
      for (int i = 0; i <= degree; ++i) b[i] = term(i);
      for (int k = degree; k > 0; --k) {
        for (int i = 0; i < k; ++i) b[i] = t.rest * b[i] + t.value * b[i + 1];
      }
      return b[0];
    };
    const auto point = [&](int i) { return point_of(curve, i) * scale; };
    const auto leg = [&](int i) { return (point(i + 1) - point(i)) * static_cast<double>(n); };
    tangent = sum(n - 1, leg);
    tangent_terms = sum(n - 1, [&](int i) { return sizes(leg(i)); });
    magnitude = sum(n, [&](int i) { return sizes(point(i)); });
  }
};

// The tangents' determinant to about 2^-25, unless it cancels too far.
inline std::optional<double> plain_determinant(const Motion& a, const Motion& b) {
  const double determinant = cross(a.tangent, b.tangent);
  const double terms = a.tangent_terms[0] * b.tangent_terms[1] + a.tangent_terms[1] * b.tangent_terms[0];
  if (abs(determinant) > max(0x1p-19 * terms, 0x1p-200)) return determinant;
  return std::nullopt;
}

// To about 2^-23, unless both tangents cancel too far or something is near underflow.
inline std::optional<double> meeting_condition(Parameter s, Parameter t, const Motion& a, const Motion& b,
                                               double determinant) {
  const Point magnitude = a.magnitude + b.magnitude, swapped{magnitude[1], magnitude[0]};
  const double size = dot(swapped, sizes(a.tangent) + sizes(b.tangent));
  const double terms = dot(swapped, a.tangent_terms + b.tangent_terms);
  const bool ends_at_origin = s.value * s.rest == 0 && t.value * t.rest == 0 && taxicab(magnitude) == 0;
  if (!(abs(determinant) > 0x1p-200 && (ends_at_origin || size > max(0x1p-20 * terms, 0x1p-300)))) return std::nullopt;
  return intersection_condition(s.value, t.value, a.tangent, b.tangent, determinant, magnitude);
}

}  // namespace lastbit
