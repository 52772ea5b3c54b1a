// Ties and exact zeros, which no positive radius settles alone. An exact value is a multiple of a known power of two,
// its grain; an enclosure narrower than the grain holds only one such multiple. See docs/structure.md.
#pragma once

#include "evaluate/batch.hpp"
#include "evaluate/enclosure.hpp"
#include "evaluate/structure.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// The largest power of two, up to 1, that divides t.
LASTBIT_INLINE Lanes step_of(Lanes t) { return if_less(0.0, abs(t), min(lowest_bit_value(t), 1.0), 1.0); }

// A power of two that divides the polynomial's value where the parameters have these steps; 0 on underflow.
LASTBIT_INLINE Lanes grain_at(const Lattice& lattice, const Parameters& steps) {
  const Lanes in_x = plain_power(steps.x, lattice.x_degree);
  if (lattice.y_degree == 0) return in_x * lattice.unit;
  const Lanes by_axes = in_x * plain_power(steps.y, lattice.y_degree);
  return max(by_axes, plain_power(min(steps.x, steps.y), lattice.total_degree)) * lattice.unit;
}

// How far a value, if it differs from them, is at least from zero and from a multiple of some power of two.
struct Separation {
  Lanes from_zero, from_tie;
};

// `half` is that power of two, and `bottom_size` is at least the size of the denominator, if there is one.
LASTBIT_INLINE Separation separation(const ColumnGrains& grains, const Parameters& at, Lanes half, Lanes bottom_size) {
  const Parameters steps{step_of(at.x), step_of(at.y)};
  const auto by = [&](const Grain& grain) -> Separation {
    const Lanes top = grain_at(grain.top, steps);
    if (!grain.is_ratio) return {top, min(top, half)};
    return {top / bottom_size, min(top, half * grain_at(grain.bottom, steps)) / bottom_size};
  };
  Separation best = by(grains.everywhere);
  for (int i = 0; i < grains.line_count; ++i) {
    const Line& line = grains.lines[i].line;
    const Pair<Lanes> given = two_sum<Lanes>((line.gives_x ? at.y : at.x) * line.slope, line.offset);
    const Lanes off = abs(given.hi - (line.gives_x ? at.x : at.y)) + abs(given.lo);
    if (!less(off, 0x1p-1074)) continue;
    const Separation there = by(grains.lines[i].grain);
    best.from_zero = if_less(off, 0x1p-1074, max(best.from_zero, there.from_zero), best.from_zero);
    best.from_tie = if_less(off, 0x1p-1074, max(best.from_tie, there.from_tie), best.from_tie);
  }
  return {best.from_zero * grains.share, best.from_tie * grains.share};
}

// The rounding of a normalised enclosure that may hold a tie or zero: NaN where there is no proof, and 0 only for an
// exact zero. `separation_for` takes half the gap on the side of the tie.
template <class SeparationFor>
LASTBIT_INLINE Lanes round_by_separation(const Enclosure& e, const SeparationFor& separation_for) {
  const Lanes size = abs(e.hi), outward = if_less(e.hi, 0.0, -e.lo, e.lo);
  const Lanes half = binade(if_less(outward, 0.0, size * (1 - kUnitRoundoff), size)) * kUnitRoundoff;
  const Separation apart = separation_for(half);
  // The addition is the tie itself, so the processor rounds it to even.
  const Lanes tie = e.hi + if_less(e.lo, 0.0, -half, half);
  Lanes value = if_less(2.0 * ((half - abs(e.lo)) + e.radius), apart.from_tie, tie, kNotANumber);
  value = if_less(abs(e.lo) + e.radius, half, e.hi, value);
  value = if_less(2.0 * e.radius + 0x1p-960, half, if_less(size, 0x1p1000, value, kNotANumber), kNotANumber);
  return if_less(2.0 * (size + e.radius), apart.from_zero, 0.0, value);
}

LASTBIT_INLINE Lanes round_by_grain(const Enclosure& e, const ColumnGrains& grains, const Parameters& at,
                                    Lanes bottom_size) {
  return round_by_separation(e, [&](Lanes half) { return separation(grains, at, half, bottom_size); });
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
