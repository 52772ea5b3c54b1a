// A link as polynomials of balls. Derivation: docs/nearest.md, "Forms".
#pragma once

#include <cmath>

#include "arithmetic/ball_quotient.hpp"
#include "arithmetic/precise.hpp"
#include "extremes/chain.hpp"

namespace lastbit::extremes {

// Entry i multiplies u^i (1 - u)^(degree - i).
using BallForm = std::vector<Precise>;

inline Precise difference(double a, double b) { return exactly(two_sum(a, -b)); }
inline Precise difference(const Precise& a, const Precise& b) { return distilled(PreciseSum().add(a).add(-b).ball()); }

// By a power of two. The floor covers underflow.
inline Precise scaled(const Precise& x, double scale) {
  return {{x.limb[0] * scale, x.limb[1] * scale}, x.radius * scale + kRadiusFloor};
}

// A power of two that brings a size near 1, and whose inverse is a double too.
inline double scale_for(double size) { return size > 0 ? power_of_two(-std::clamp(std::ilogb(size), -1000, 1000)) : 1; }

Precise value_at(std::span<const Precise> form, const Precise& u);

// The point at u is origin + x(u) / w(u) / scale, and its velocity is v(u) / w(u)^2 / scale.
struct BallLink {
  BallLink(const Link& link, double scale);

  // Coordinate k less the origin's, scaled.
  Precise offset(int k, const Precise& u) const;

  const double* origin;
  bool is_rational;
  double least_weight;
  BallForm w;
  std::vector<BallForm> x, v;
};

// For a point at the scaled offset q, the squared distance has the slope 2 (fixed - sum of q[k] moving[k]) / w^3.
struct BallSlopes : BallLink {
  BallSlopes(const Link& link, double scale);

  BallForm fixed;
  std::vector<BallForm> moving;
};

}  // namespace lastbit::extremes
