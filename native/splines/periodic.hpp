// Exact reduction of a parameter to a spline's range.
#pragma once

#include <cmath>

#include "arithmetic/dyadic.hpp"
#include "splines/search.hpp"

namespace lastbit {

// x less a whole number of periods, at or above the range's start and below its end.
inline Dyadic reduced(const SplineAxis& axis, double x) {
  const Dyadic start = axis.breaks[0], period = Dyadic(axis.breaks[axis.spans]) - start;
  Dyadic rest = Dyadic(x) - start;
  while (rest.sign() < 0 || compare(rest, period) >= 0) {
    const std::int64_t shift = std::max<std::int64_t>(0, rest.highest_bit() - period.highest_bit() - 50);
    const double turns = std::floor(nearest_ratio(rest, period, -shift));
    // A tiny negative ratio may have rounded to zero.
    rest -= (period * (turns == 0 ? -1 : turns)).times_two_to(shift);
  }
  return start + rest;
}

inline std::int64_t span_of(const SplineAxis& axis, const Dyadic& x) {
  const std::int64_t span = span_of(axis, x.nearest());
  return span - (span > 0 && compare(x, axis.breaks[span]) < 0);
}

}  // namespace lastbit
