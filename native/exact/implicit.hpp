// The equation of a planar curve of degree at most 3, and the parameter of a point on it, from Bézout's matrix.
// Derivation: docs/exact-intersections.md, "Elimination".
#pragma once

#include <algorithm>

#include "exact/polynomial.hpp"

namespace lastbit {

struct ExactCurve {
  ExactPolynomial x, y;
  // Zero for a polynomial curve. Otherwise the point is (x / w, y / w), w is positive on [0, 1], and no factor divides
  // all three. Of two curves that are solved together, both have a w or neither has.
  ExactPolynomial w = {};

  // Cancels common factors. `w` is positive on [0, 1].
  static ExactCurve of_ratios(ExactPolynomial x, ExactPolynomial y, ExactPolynomial w);

  bool is_rational() const { return !w.is_zero(); }
  int degree() const { return std::max({x.degree(), y.degree(), w.degree(), 0}); }
};

// Points and lines are, at any degree and speed.
bool is_straight(const ExactCurve& curve);

// Whether the degree is 1, or is 2 or 3 and the curve is not straight. The functions below need that.
bool is_invertible(const ExactCurve& curve);

// Polynomials in the parameter s of a path.
struct Elimination {
  // Zero where the path is on the curve, continued over all complex t.
  ExactPolynomial resultant;
  // There t = top / bottom. The bottom vanishes only at the curve's double point, and where t is infinite.
  ExactPolynomial top, bottom;
  // There, too, the resultant's derivative is this times the tangents' determinant, up to sign. Only for polynomial
  // curves.
  ExactPolynomial weight;
  // Where the bottom vanishes, this does not exactly if t is infinite and the point is no double one.
  ExactPolynomial at_infinity = {};
};
Elimination eliminate(const ExactCurve& curve, const ExactCurve& path);

// A quadratic whose roots are the parameters of the curve's double point, or a nonzero constant if it has none.
// Its leading coefficient is positive. A rational curve may have one of the two at infinity, which leaves degree 1.
ExactPolynomial double_point_parameters(const ExactCurve& curve);

}  // namespace lastbit
