// Square roots of balls. Derivation: docs/lengths.md, "Square roots of balls".
#pragma once

#include "arithmetic/ball.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

LASTBIT_INLINE double rounded_sqrt(double x) { return __builtin_sqrt(x); }

// Compilers leave `sqrt` on lanes to go one lane at a time.
LASTBIT_INLINE Lanes rounded_sqrt(Lanes x) {
#if defined(__AVX512F__)
  return {_mm512_maskz_sqrt_pd(0xff, x.first), _mm512_maskz_sqrt_pd(0xff, x.second)};
#elif defined(__AVX2__)
  return {_mm256_sqrt_pd(x.first), _mm256_sqrt_pd(x.second)};
#elif defined(__SSE2__)
  return {_mm_sqrt_pd(x.first), _mm_sqrt_pd(x.second)};
#else
  return sqrt(x);
#endif
}

// Holds the root of each number of the ball that is not negative. Not finite unless the centre is positive.
template <class T>
LASTBIT_INLINE Ball<2, T> ball_sqrt(const Ball<2, T>& square) {
  const T root = rounded_sqrt(square.limb[0] + square.limb[1]);
  const Ball<2, T> rest = BallSum<2, T>().add(square).add_product(exactly(-root), exactly(root)).ball();
  const T half_inverse = T(0.5) / root, step = (rest.limb[0] + rest.limb[1]) * half_inverse;
  const T doubt = mul_add(rest.radius, half_inverse, abs(step) * (4 * kUnitRoundoff)), reach = abs(step) + doubt;
  return {{root, step}, mul_add(reach * half_inverse, reach * 4.5, doubt + kRadiusFloor)};
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
