// What every stage of `auto` hands to the rounding test.
#pragma once

#include "arithmetic/ball.hpp"
#include "arithmetic/pair.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// |exact - (hi + lo)| <= radius, unless one of them is NaN or infinite. `magnitude` is the sum of the terms' sizes,
// to within the radius and a relative 1e-10.
struct Enclosure {
  Lanes hi, lo, radius, magnitude;
};

// Makes the first limb stand for the number, to within the radius and a relative 2^-45, as magnitudes need.
template <int K>
LASTBIT_INLINE Ball<K> leading_first(const Ball<K>& x) {
  Ball<K> result = distilled(x);
  if constexpr (K > 2) {
    const Lanes tail = result.limb_sizes(1);
    result.radius += if_less(abs(result.limb[0]) * 0x1p-46, tail, tail, 0.0);
  }
  return result;
}

// Of a sum whose terms' sizes add up to `magnitude`. If that overflowed, the radius is NaN.
template <int K>
LASTBIT_INLINE Enclosure enclosure_of(const Ball<K>& sum, Lanes magnitude) {
  Ball<K> ball = distilled(sum);
  if constexpr (K > 2) ball.radius += ball.limb_sizes(2);
  return {ball.limb[0], ball.limb[1], ball.radius * kRadiusMargin + (magnitude - magnitude), magnitude};
}

// The relative radius of a pair of this weight, with room for the roundings of the bound itself.
inline double error_of_weight(double weight) { return 4 * weight * weight * kUnitRoundoff * kUnitRoundoff; }

LASTBIT_INLINE Lanes plain_power(Lanes base, int exponent) {
  Lanes result = exponent & 1 ? base : 1.0;
  while (exponent >>= 1) {
    base = base * base;
    if (exponent & 1) result = result * base;
  }
  return result;
}

// At least (size / reach)^degree and 1: what the parameters' powers add to the floor. Infinite for NaN.
LASTBIT_INLINE Lanes growth_beyond(Lanes size, double reach, int degree) {
  if (less(size, reach) == kAllLanes) return 1.0;
  return if_less(size, 0x1p300, 2.0 * plain_power(max(size / reach, 1.0), degree), kInfinity);
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
