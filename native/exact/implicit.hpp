// The equation of a planar curve of degree at most 3, and the parameter of a point on it, from Bézout's matrix.
// Derivation: docs/exact-intersections.md, "Elimination".
#pragma once

#include <algorithm>

#include "exact/polynomial.hpp"

namespace lastbit {

struct ExactCurve {
  ExactPolynomial x, y;

  int degree() const { return std::max({x.degree(), y.degree(), 0}); }
};

// Points and lines are, at any degree and speed.
bool is_straight(const ExactCurve& curve);

// Whether the degree is 1, or is 2 or 3 and the curve is not straight. The functions below need that.
bool is_invertible(const ExactCurve& curve);

// Polynomials in the parameter s of a path.
struct Elimination {
  // Zero where the path is on the curve, continued over all complex t.
  ExactPolynomial resultant;
  // There t = top / bottom. The bottom vanishes only at the curve's double point.
  ExactPolynomial top, bottom;
  // There, too, the resultant's derivative is this times the tangents' determinant, up to sign.
  ExactPolynomial weight;
};
Elimination eliminate(const ExactCurve& curve, const ExactCurve& path);

// A quadratic whose roots are the parameters of the curve's double point, or a nonzero constant if it has none.
ExactPolynomial double_point_parameters(const ExactCurve& curve);

}  // namespace lastbit
