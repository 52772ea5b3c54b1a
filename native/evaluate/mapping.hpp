// From x to the basis's own parameter, where a net has a domain. Derivation: docs/series-bounds.md, "The domain".
#pragma once

#include "arithmetic/ball.hpp"
#include "arithmetic/pair.hpp"
#include "evaluate/problem.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// The first K limbs of a stored number. The next limb is the rounded remainder, so twice its size covers the rest.
template <int K>
LASTBIT_INLINE Ball<K> stored_ball(const double* limbs) {
  static_assert(K < kLimbs);
  Ball<K> result;
  LASTBIT_UNROLL for (int i = 0; i < K; ++i) result.limb[i] = limbs[i];
  result.radius = 2 * abs(limbs[K]) + kRadiusFloor;
  return result;
}

// (x - origin) * scale, to 108 u^2 of its own size however near x is to the origin. The low part is below u of the
// high.
LASTBIT_INLINE Pair<Lanes> mapped_pair(Lanes x, const double* origin, const double* scale) {
  const Pair<Lanes> first = two_sum<Lanes>(x, -origin[0]), second = two_sum<Lanes>(first.hi, -origin[1]);
  const Pair<Lanes> t = multiply<Lanes>({second.hi, second.lo + (first.lo - origin[2])}, {scale[0], scale[1]});
  return fast_two_sum(t.hi, t.lo);
}

LASTBIT_INLINE Pair<Lanes> parameter_of(const Net& net, Lanes x) {
  return net.map ? mapped_pair(x, net.map->zero, net.map->scale) : Pair<Lanes>{x, 0.0};
}

// The same as a ball. The difference has a limb more, for a domain that is narrow beside its distance from zero.
template <int K>
inline Ball<K> mapped_ball(Lanes x, const double* origin, const double* scale) {
  constexpr int kWider = K + 1 < kLimbs ? K + 1 : K;
  const Ball<kWider> difference = BallSum<kWider>().add(exactly(x)).add(-stored_ball<kWider>(origin)).ball();
  return product<K>(distilled(difference), stored_ball<K>(scale));
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
