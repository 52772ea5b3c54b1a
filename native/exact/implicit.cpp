#include "exact/implicit.hpp"

namespace lastbit {
namespace {

// The cross product of the coefficients of t^i and t^j.
Dyadic crossed(const ExactCurve& curve, int i, int j) { return curve.x[i] * curve.y[j] - curve.x[j] * curve.y[i]; }

}  // namespace

bool is_straight(const ExactCurve& curve) {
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
  const Dyadic c31 = crossed(curve, 3, 1), c32 = crossed(curve, 3, 2);
  if (c32.is_zero()) return ExactPolynomial::one();
  return ExactPolynomial({c31 * c31 - crossed(curve, 2, 1) * c32, c32 * c31, c32 * c32});
}

}  // namespace lastbit
