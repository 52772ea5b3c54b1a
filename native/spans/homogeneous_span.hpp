// A span in exact arithmetic, and its motion. Derivation: docs/spline-intersections.md, "Exact forms".
#pragma once

#include <algorithm>

#include "intersect/exact_pair.hpp"
#include "spans/span.hpp"
#include "splines/exact_basis.hpp"

namespace lastbit {

// At the local parameter u the point is (x / w, y / w), and the curve's own parameter is parameter(u).
struct HomogeneousSpan {
  double index;
  ExactPolynomial parameter, axis[2], w;  // w is positive on [0, 1]
  ExactPolynomial magnitude[2];           // over w, the sums of the terms' sizes

  explicit HomogeneousSpan(const Span& span)
      : index(span.index), parameter(ExactPolynomial::linear(span.start(), Dyadic(span.end()) - span.start())) {
    const int n = span.degree();
    const double* knots = span.spline.x.window(span.index);
    const bool is_bezier = n == 0 || (knots[0] == span.start() && knots[2 * n - 1] == span.end());
    ExactBasis<ExactPolynomial> basis;
    if (!is_bezier) basis = exact_basis(span.spline.x, false, span.index, parameter, ExactPolynomial::one(), 0);
    const std::span<const double> weights = span.weights();
    const auto weighted_sum = [&](const auto& number) {
      std::vector<Dyadic> terms(n + 1);
      for (int i = 0; i <= n; ++i) terms[i] = weights.empty() ? Dyadic(number(i)) : Dyadic(number(i)) * weights[i];
      if (is_bezier) return ExactPolynomial::from_bernstein(std::move(terms));
      ExactPolynomial sum;
      for (int i = 0; i <= n; ++i) sum = std::move(sum) + terms[i] * basis.numerators[i];
      return sum;
    };
    w = weights.empty() ? ExactPolynomial::constant(basis.denominator) : weighted_sum([](int) { return 1.0; });
    for (int k = 0; k < 2; ++k) {
      axis[k] = weighted_sum([&](int i) { return span.points()[2 * i + k]; });
      magnitude[k] = weighted_sum([&](int i) { return abs(span.points()[2 * i + k]); });
    }
  }

  // An axis's derivative in the curve's own parameter is its slope over `below_slope`.
  ExactPolynomial slope(int k) const {
    return w.degree() < 1 ? axis[k].derivative() : axis[k].derivative() * w - axis[k] * w.derivative();
  }
  ExactPolynomial below_slope() const { return parameter[1] * (w.degree() < 1 ? w : w * w); }
};

// A span's motion in the curve's own parameter, with its axes scaled, at a rounded local parameter.
struct SpanMotion {
  Point tangent, tangent_terms, magnitude;

  SpanMotion(const HomogeneousSpan& span, Parameter local, Point scale) {
    const Dyadic at = local.value <= 0.75 ? Dyadic(local.value) : Dyadic(1.0) - local.rest;
    const Dyadic weight = span.w.at(at), below = span.below_slope().at(at);
    for (int k = 0; k < 2; ++k) {
      const ExactPolynomial slope = Dyadic(scale[k]) * span.slope(k);
      Dyadic terms;
      for (int i = 0; i <= slope.degree(); ++i) terms += slope[i] * slope[i].sign();
      tangent[k] = nearest_ratio(slope.at(at), below), tangent_terms[k] = nearest_ratio(terms, below);
      magnitude[k] = nearest_ratio(span.magnitude[k].at(at) * scale[k], weight);
    }
  }
};

// p at t, times t's bottom to this power, which is at least p's degree.
inline ExactPolynomial put_into(const ExactPolynomial& p, const ExactParameter& t, int power) {
  ExactPolynomial sum, bottoms = ExactPolynomial::one();
  for (int i = power; i >= 0; --i) {
    sum = sum * t.top + p[i] * bottoms;
    if (i > 0) bottoms = bottoms * t.bottom;
  }
  return sum;
}

// Rounds the true tangents into `u` and `v`, and returns their true determinant, rounded. t is a ratio at the root s.
inline double sharpen_tangents(const HomogeneousSpan& a, const HomogeneousSpan& b, const ExactParameter& t, Point scale,
                               Point& u, Point& v) {
  const ExactPolynomial of_b[3] = {b.slope(0), b.slope(1), b.below_slope()};
  const int power = std::max({of_b[0].degree(), of_b[1].degree(), of_b[2].degree()});
  const ExactPolynomial below_u = a.below_slope(), below_v = put_into(of_b[2], t, power);
  ExactPolynomial du[2], dv[2];
  for (int k = 0; k < 2; ++k) {
    du[k] = Dyadic(scale[k]) * a.slope(k), dv[k] = Dyadic(scale[k]) * put_into(of_b[k], t, power);
    u[k] = t.root.rounded(du[k], below_u), v[k] = t.root.rounded(dv[k], below_v);
  }
  return t.root.rounded(du[0] * dv[1] - du[1] * dv[0], below_u * below_v);
}

}  // namespace lastbit
