// Division of balls. Derivation: docs/spline-bounds.md, "Quotients of balls".
#pragma once

#include "arithmetic/ball.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// By long division. The radius is infinite or NaN unless the divisor's first limb, once distilled, is all but 2^-10 of
// it.
template <int K, int A, int B, class T>
inline Ball<K, T> ball_quotient(const Ball<A, T>& dividend, const Ball<B, T>& divisor) {
  const Ball<B, T> b = distilled(divisor);
  const T inverse = T(1.0) / b.limb[0];
  Ball<K, T> rest = distilled(widened<K>(dividend)), result;
  for (int i = 0; i < K; ++i) {
    result.limb[i] = rest.limb[0] * inverse;
    rest = distilled(BallSum<K, T>().add(rest).add_product(exactly(-result.limb[i]), b).ball());
  }
  T doubt = b.radius;
  if constexpr (B > 1) doubt += b.limb_sizes(1);
  const T radius = mul_add(rest.limb_sizes() + rest.radius, abs(inverse) * (1 + 0x1p-8), T(kRadiusFloor));
  result.radius = if_less(doubt * 0x1p10, abs(b.limb[0]), radius, T(kInfinity));
  return result;
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
