#include "exact/implicit.hpp"

#include <array>

#include "exact/gcd.hpp"

namespace lastbit {
namespace {

// The cross product of the coefficients of t^i and t^j.
Dyadic crossed(const ExactCurve& curve, int i, int j) { return curve.x[i] * curve.y[j] - curve.x[j] * curve.y[i]; }

// The line through a rational curve's homogeneous coefficients of t^i and t^j.
std::array<Dyadic, 3> line_through(const ExactCurve& curve, int i, int j) {
  const auto& [x, y, w] = curve;
  return {y[i] * w[j] - y[j] * w[i], w[i] * x[j] - w[j] * x[i], crossed(curve, i, j)};
}

Dyadic volume(const ExactCurve& curve, int i, int j, int k) {
  const auto [a, b, c] = line_through(curve, i, j);
  return a * curve.x[k] + b * curve.y[k] + c * curve.w[k];
}

Elimination eliminate_rational(const ExactCurve& curve, const ExactCurve& path) {
  const auto entry = [&](int i, int j) {
    const auto [a, b, c] = line_through(curve, i, j);
    return a * path.x + b * path.y + c * path.w;
  };
  const ExactPolynomial c10 = entry(1, 0), &one = ExactPolynomial::one();
  if (curve.degree() == 1) {
    const bool upright = curve.x[1] * curve.w[0] == curve.x[0] * curve.w[1];
    const ExactPolynomial &own = upright ? curve.y : curve.x, &other = upright ? path.y : path.x;
    return {c10, curve.w[0] * other - own[0] * path.w, own[1] * path.w - curve.w[1] * other, {}, one};
  }
  const ExactPolynomial c20 = entry(2, 0), c21 = entry(2, 1);
  if (curve.degree() == 2) return {c21 * c10 - c20 * c20, -1.0 * c20, c21, {}, one};
  const ExactPolynomial c30 = entry(3, 0), c31 = entry(3, 1), c32 = entry(3, 2), middle = c30 + c21;
  const ExactPolynomial top = c31 * c30 - c32 * c20, bottom = c32 * middle - c31 * c31;
  return {c10 * bottom + c20 * top + c30 * (c31 * c20 - c30 * middle), top, bottom, {}, middle * c10 - c20 * c20};
}

// The coefficients obey one relation, l0 P0 + ... + l3 P3 = 0, and the quadratic is the recurrence that the l obey.
ExactPolynomial rational_double_point(const ExactCurve& curve) {
  if (curve.degree() < 3) return ExactPolynomial::one();
  const Dyadic l0 = volume(curve, 1, 2, 3), l1 = -volume(curve, 0, 2, 3);
  const Dyadic l2 = volume(curve, 0, 1, 3), l3 = -volume(curve, 0, 1, 2);
  const ExactPolynomial node({l1 * l3 - l2 * l2, l1 * l2 - l0 * l3, l0 * l2 - l1 * l1});
  return node.leading().sign() * node;
}

}  // namespace

ExactCurve ExactCurve::of_ratios(ExactPolynomial x, ExactPolynomial y, ExactPolynomial w) {
  ExactCurve curve{std::move(x), std::move(y), std::move(w)};
  // Three independent quadratics have no common factor.
  if (curve.w.degree() < 1 || (curve.degree() == 2 && !is_straight(curve))) return curve;
  const ExactPolynomial common = gcd(gcd(curve.x, curve.w), curve.y);
  if (common.degree() < 1) return curve;
  for (ExactPolynomial* p : {&curve.x, &curve.y, &curve.w}) {
    if (!p->is_zero()) *p = (common[0].sign() * common.leading().sign()) * scaled_quotient(*p, common);
  }
  return curve;
}

bool is_straight(const ExactCurve& curve) {
  if (curve.is_rational()) {
    // The constant coefficients are not all zero, since w is not.
    for (int i = 2; i <= curve.degree(); ++i) {
      for (int j = 1; j < i; ++j) {
        if (!volume(curve, i, j, 0).is_zero()) return false;
      }
    }
    return true;
  }
  for (int n = curve.degree(), i = 1; i < n; ++i) {
    if (!crossed(curve, n, i).is_zero()) return false;
  }
  return true;
}

bool is_invertible(const ExactCurve& curve) {
  const int n = curve.degree();
  return n == 1 || ((n == 2 || n == 3) && !is_straight(curve));
}

Elimination eliminate(const ExactCurve& curve, const ExactCurve& path) {
  if (curve.is_rational()) return eliminate_rational(curve, path);
  constexpr auto constant = ExactPolynomial::constant;
  const ExactPolynomial dx = path.x - constant(curve.x[0]), dy = path.y - constant(curve.y[0]);
  const auto with_gap = [&](int i) { return curve.y[i] * dx - curve.x[i] * dy; };
  const ExactPolynomial c10 = with_gap(1);
  if (curve.degree() == 1) {
    const bool upright = curve.x[1].is_zero();
    return {c10, upright ? dy : dx, constant(upright ? curve.y[1] : curve.x[1]), constant(1.0)};
  }
  const ExactPolynomial c20 = with_gap(2), c21 = constant(crossed(curve, 2, 1));
  if (curve.degree() == 2) return {c21 * c10 - c20 * c20, -1.0 * c20, c21, c21};
  const Dyadic c31 = crossed(curve, 3, 1), c32 = crossed(curve, 3, 2);
  const ExactPolynomial c30 = with_gap(3), middle = c30 + c21;
  const ExactPolynomial top = c31 * c30 - c32 * c20, bottom = c32 * middle - constant(c31 * c31);
  return {c10 * bottom + c20 * top + c30 * (c31 * c20 - c30 * middle), top, bottom, bottom};
}

ExactPolynomial double_point_parameters(const ExactCurve& curve) {
  if (curve.is_rational()) return rational_double_point(curve);
  const Dyadic c31 = crossed(curve, 3, 1), c32 = crossed(curve, 3, 2);
  if (c32.is_zero()) return ExactPolynomial::one();
  return ExactPolynomial({c31 * c31 - crossed(curve, 2, 1) * c32, c32 * c31, c32 * c32});
}

}  // namespace lastbit
