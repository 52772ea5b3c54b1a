// Runs a kernel over the points a vector at a time, and turns what it finds into results.
#pragma once

#include "complex_values/problem.hpp"
#include "evaluate/rounding.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {
namespace complex_values {

template <class T>
struct Complex {
  T re, im;
};

// More than a modulus can lose when its squares underflow.
constexpr double kModulusFloor = 0x1p-500;

LASTBIT_INLINE Lanes squared_modulus(Lanes re, Lanes im) { return mul_add(re, re, im * im); }
LASTBIT_INLINE Lanes modulus(Lanes re, Lanes im) { return sqrt(squared_modulus(re, im)); }

LASTBIT_INLINE Lanes times_two_to(Lanes x, int exponent) {
  return x * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2);
}

LASTBIT_INLINE Complex<Lanes> load(const double* pairs, const Batch& batch) {
  const Parameters at = load_parameters({pairs, pairs + 1, 2, 0, 0}, batch);
  return {at.x, at.y};
}

LASTBIT_INLINE void store(double* pairs, const Batch& batch, const Lanes (&parts)[2]) {
  if (batch.is_full_run()) return store_rows<2>(pairs + 2 * batch.first, parts);
  for (int part = 0; part < 2; ++part) store_column(pairs, 2, part, batch, batch.lanes(), parts[part]);
}

// The nearest double to a normalised enclosure, or NaN. Never zero.
LASTBIT_INLINE Lanes rounded(const Enclosure& e) {
  return if_less(abs(e.lo) + e.radius, binade(e.hi * (1 - kUnitRoundoff)) * kUnitRoundoff, e.hi, kNotANumber);
}

LASTBIT_INLINE Lanes with_known_zeros(Lanes value, int part, const ZeroParts& zeros, const Complex<Lanes>& z) {
  if (zeros.on_real_axis[part]) value = if_less(abs(z.im), 0x1p-1074, 0.0, value);
  if (zeros.on_vertical[part]) value = if_less(abs(z.re - zeros.vertical), 0x1p-1074, 0.0, value);
  return value;
}

LASTBIT_INLINE LaneSet finite(Lanes x) { return less(abs(x), kInfinity); }

// `round(z)` gives both parts on the stored scale: NaN without a proof, and 0 only for an exact zero.
template <class Round>
LASTBIT_INLINE std::int64_t write_values(const Scaling& form, const ComplexPoints& points, Round round) {
  std::int64_t open = 0;
  for (std::int64_t first = 0; first < points.count; first += kLanes) {
    const Batch batch{first, nullptr, lanes_for(points.count - first)};
    const Complex<Lanes> z = load(points.z, batch), found = round(z);
    const Lanes zero_if_finite = (z.re - z.re) + (z.im - z.im);
    Lanes values[2] = {found.re, found.im}, bounds[2];
    LASTBIT_UNROLL for (int part = 0; part < 2; ++part) {
      // Scaling back is exact for normal results. The others would be rounded twice, so they stay open.
      const Lanes scaled = times_two_to(values[part], form.exponent);
      const Lanes normal = if_less(0x1p-1021, abs(scaled), scaled + (scaled - scaled), kNotANumber);
      values[part] = if_less(abs(values[part]), 0x1p-1074, 0.0, normal) + zero_if_finite;
      bounds[part] = binade(values[part]) * kUnitRoundoff;
    }
    store(points.values, batch, values);
    store(points.bounds, batch, bounds);
    open += __builtin_popcount(batch.lanes() & ~(finite(values[0]) & finite(values[1])));
  }
  return open;
}

// The sum of the terms' sizes on the stored scale, off by at most `error` and a relative 2e-10.
struct Magnitude {
  Lanes size, error;
};

template <class Measure>
LASTBIT_INLINE std::int64_t write_conditions(const Scaling& form, const ComplexPoints& points, Measure measure) {
  std::int64_t open = 0;
  for (std::int64_t first = 0; first < points.count; first += kLanes) {
    const Batch batch{first, nullptr, lanes_for(points.count - first)};
    const Magnitude terms = measure(load(points.z, batch));
    const Complex<Lanes> value = load(points.values, batch), bound = load(points.bounds, batch);
    const Lanes larger = max(abs(value.re), abs(value.im)), ratio = min(abs(value.re), abs(value.im)) / larger;
    const Lanes scaled = times_two_to(larger, -form.exponent);
    Lanes condition = terms.size / (scaled * modulus(ratio, 1.0));
    condition = if_less(0x1p-1021, min(larger, scaled), condition, kNotANumber);
    condition = if_less(terms.error * 2e9, terms.size, condition + (condition - condition), kNotANumber);
    condition = if_less(scaled, 0x1p1023, condition, kNotANumber);
    condition = if_less(0.0, bound.re + bound.im, condition, kInfinity);
    store_column(points.conditions, 1, 0, batch, batch.lanes(), condition);
    open += __builtin_popcount(batch.lanes() & ~less(0.0, condition));
  }
  return open;
}

}  // namespace complex_values
}  // namespace LASTBIT_TARGET
}  // namespace lastbit
