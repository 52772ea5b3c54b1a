// Square roots of balls. Derivation: docs/lengths.md, "Square roots of balls".
#pragma once

#include "arithmetic/ball.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// Holds the root of each number of the ball that is not negative. Not finite unless the centre is positive.
template <class T>
LASTBIT_INLINE Ball<2, T> ball_sqrt(const Ball<2, T>& square) {
  T root = square.limb[0] + square.limb[1];
  if constexpr (sizeof(T) == sizeof(double)) {
    root = __builtin_sqrt(root);
  } else {
    root = sqrt(root);
  }
  const Ball<2, T> rest = BallSum<2, T>().add(square).add_product(exactly(-root), exactly(root)).ball();
  const T half_inverse = T(0.5) / root, step = (rest.limb[0] + rest.limb[1]) * half_inverse;
  const T doubt = mul_add(rest.radius, half_inverse, abs(step) * (4 * kUnitRoundoff)), reach = abs(step) + doubt;
  return {{root, step}, mul_add(reach * half_inverse, reach * 4.5, doubt + kRadiusFloor)};
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
