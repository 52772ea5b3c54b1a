// Common and repeated factors of exact polynomials. Derivation: docs/exact-intersections.md, "Common factors".
#pragma once

#include "exact/polynomial.hpp"

namespace lastbit {

// A greatest common divisor over the rationals, at some scale. That of zero and p is p.
ExactPolynomial gcd(const ExactPolynomial& a, const ExactPolynomial& b);

// Two square-free polynomials that share the roots of a nonzero one between them.
struct RootsByMultiplicity {
  ExactPolynomial simple, multiple;
};
RootsByMultiplicity split_by_multiplicity(const ExactPolynomial& p);

}  // namespace lastbit
