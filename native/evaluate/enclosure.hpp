// What every stage of `auto` hands to the rounding test.
#pragma once

#include "arithmetic/pair.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// |exact - (hi + lo)| <= radius, unless one of them is NaN or infinite. `magnitude` is the sum of the terms' sizes,
// to within the radius and a relative 1e-10.
struct Enclosure {
  Lanes hi, lo, radius, magnitude;
};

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
