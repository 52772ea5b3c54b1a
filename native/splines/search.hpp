// Finds the spans of parameters, after reducing periodic ones exactly. See docs/spline-bounds.md, "Finding the span".
#pragma once

#include "arithmetic/gather.hpp"
#include "splines/problem.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// Never falls as x rises, whatever the rounding. NaN is in the first.
template <class T>
LASTBIT_INLINE T bucket_of(const SplineAxis& axis, T x) {
  return min(max(T(0.0), (x - axis.breaks[0]) * axis.bucket_scale), T(axis.last_bucket));
}

// The last span from `low` to `high` that starts at or before x, or else `low`.
inline std::int64_t span_between(const SplineAxis& axis, double x, std::int64_t low, std::int64_t high) {
  while (low < high) {
    const std::int64_t middle = (low + high + 1) / 2;
    if (axis.breaks[middle] <= x) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

LASTBIT_INLINE std::int64_t span_in_bucket(const SplineAxis& axis, double x, std::int64_t bucket) {
  std::int64_t span = axis.before_bucket[bucket];
  const std::int64_t last = axis.before_bucket[bucket + 1];
  span += (span < last) & (axis.breaks[span + 1] <= x);
  if (axis.breaks[span + 1] <= x) [[unlikely]]
    return span_between(axis, x, span, last);
  return span;
}

// The end spans go on beyond the range.
inline std::int64_t span_of(const SplineAxis& axis, double x) {
  return span_in_bucket(axis, x, static_cast<std::int64_t>(bucket_of(axis, x)));
}

// A vector of parameters on one axis.
class Places {
 public:
  // The parameters after any reduction, exactly; NaN where they are refused, or no pair holds them.
  Pair<Lanes> at{0.0, 0.0};
  Offsets spans{{0}, true};

  explicit Places(const SplineAxis& axis) : axis_(axis) {}

  const SplineAxis& axis() const { return axis_; }

  LASTBIT_INLINE void set(Lanes x) {
    at = {x, 0.0};
    // Sorted parameters mostly stay in the span of the last ones.
    if (is_within(x, spans.lane[0])) {
      spans.are_equal = true;
      return;
    }
    if (axis_.outside != Outside::extend) x = restrict_to_range();
    const Unpacked xs(x), buckets(bucket_of(axis_, x));
    for (int lane = kLanes - 1; lane >= 0; --lane)
      spans.lane[lane] = span_in_bucket(axis_, xs.lane[lane], static_cast<std::int64_t>(buckets.lane[lane]));
    spans.are_equal = false;
  }

  // at - knot, of weight 2.
  LASTBIT_INLINE Pair<Lanes> less_knot(Lanes knot) const {
    const Pair<Lanes> difference = two_sum(at.hi, -knot);
    return axis_.outside == Outside::periodic ? two_sum(difference.hi, difference.lo + at.lo) : difference;
  }

  PlaceInSpan place(int lane) const {
    const double hi = Unpacked(at.hi).lane[lane], lo = Unpacked(at.lo).lane[lane];
    return {spans[lane], lowest_bit(lo == 0 ? hi : lo), lo == 0 && hi == axis_.breaks[spans[lane]]};
  }

 private:
  LASTBIT_INLINE bool is_within(Lanes x, std::int64_t span) const {
    return (less(x, axis_.breaks[span + 1]) & ~less(x, axis_.breaks[span])) == kAllLanes;
  }

  // Returns the largest doubles that are not above the parameters.
  [[gnu::noinline]] Lanes restrict_to_range() {
    const double start = axis_.breaks[0], end = axis_.breaks[axis_.spans];
    const Lanes x = at.hi;
    if ((less(x, end) & ~less(x, start)) == kAllLanes) return x;
    if (axis_.outside == Outside::refuse)
      return at.hi = if_less(x, start, kNotANumber, if_less(end, x, kNotANumber, x));

    // Any whole number of turns will do, since the result is checked.
    const Pair<double> period = two_sum(end, -start);
    constexpr double kWhole = 0x1.8p52;
    const Lanes ratio = (x - start) / period.hi, nearest = (ratio + kWhole) - kWhole;
    const Lanes turns =
        if_less(x, end, if_less(x, start, 1.0, 0.0), 1.0) * if_less(ratio, nearest, nearest - 1.0, nearest);
    const Pair<Lanes> high = two_prod<Lanes>(-turns, period.hi), low = two_prod<Lanes>(-turns, period.lo);
    Lanes terms[] = {low.lo, low.hi, high.lo, x, high.hi};
    for (int pass = 0; pass < 4; ++pass) vec_sum(terms, 5);
    at = two_sum(terms[4], terms[3]);
    // A step of between a half and a whole gap rounds to the neighbour.
    const Lanes below = if_less(at.lo, 0.0, at.hi - abs(at.hi) * 0x1.02p-53, at.hi);
    Lanes rest = abs(terms[0]) + abs(terms[1]) + abs(terms[2]);
    rest += if_less(at.lo, 0.0, if_less(abs(at.hi), 0x1p-900, 1.0, 0.0), 0.0) + if_less(abs(ratio), 0x1p50, 0.0, 1.0);
    rest += if_less(below, start, 1.0, if_less(below, end, 0.0, 1.0));
    at.hi = if_less(rest, 0x1p-1074, at.hi, kNotANumber);
    return below;
  }

  const SplineAxis axis_;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
