// A link in exact arithmetic. Derivation: docs/nearest.md, "Forms".
#pragma once

#include "exact/unit_root.hpp"
#include "extremes/ball_link.hpp"
#include "extremes/effort.hpp"

namespace lastbit::extremes {

// The point at u is x(u) / w(u), its velocity is v(u) / w(u)^2, and the curve's own parameter is parameter(u).
struct ExactLink {
  ExactLink(const Link& link, ExactWork& work);

  // Has the sign of the slope of the squared distance from the point, where w is positive.
  ExactPolynomial distance_slope(const double* point) const;

  ExactPolynomial parameter, w;
  std::vector<ExactPolynomial> x, v;
};

// The roots in [0, 1] of a polynomial that is not zero, ascending.
struct ExactRoots {
  ExactRoots(const ExactPolynomial& p, ExactWork& work);

  ExactPolynomial square_free;
  std::vector<UnitRoot> roots;
};

// The form, less its roots at 0 and 1, of which `exact` tells. Empty if the polynomial is zero.
std::span<const Precise> without_end_roots(std::span<const Precise> form, const ExactPolynomial& exact);

}  // namespace lastbit::extremes
