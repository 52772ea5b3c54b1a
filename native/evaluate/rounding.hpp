// Turns enclosures into correctly rounded results where they prove one. See docs/bounds.md, "The rounding test".
#pragma once

#include "evaluate/batch.hpp"
#include "evaluate/enclosure.hpp"
#include "evaluate/grain.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

LASTBIT_INLINE Enclosure normalised(const Enclosure& e) {
  const Pair<Lanes> sum = two_sum(e.hi, e.lo);
  return {sum.hi, sum.lo, e.radius, e.magnitude};
}

// Both are normalised. The radius is infinite unless the denominator is of moderate size and clearly not zero.
inline Enclosure quotient(const Enclosure& top, const Enclosure& bottom) {
  const Pair<Lanes> q = divide<Lanes>({top.hi, top.lo}, {bottom.hi, bottom.lo});
  const Lanes size = abs(bottom.hi), q_size = abs(q.hi);
  Lanes radius =
      (top.radius + q_size * bottom.radius + 0x1p-1000) / size * 1.01 + q_size * error_of_weight(4) + 0x1p-1000;
  radius = if_less(bottom.radius * 0x1p10 + 0x1p-900, size, radius, kInfinity);
  return normalised({q.hi, q.lo, if_less(size, 0x1p900, radius, kInfinity), top.magnitude});
}

class ResultWriter {
 public:
  ResultWriter(const Results& results, int columns) : to_(results), columns_(columns) {}

  // Stores one column's results times 2^exponent, NaN where they stay open, and returns the open lanes. `e` is the
  // normalised value, and `top` gives its condition. A listed batch has been through an earlier stage, whose results
  // stay. `second_look(e, lanes)` rounds ties and zeros as `round_by_separation` does.
  template <class SecondLook>
  LASTBIT_INLINE LaneSet settle(const Batch& batch, int column, const Enclosure& e, const Enclosure& top, int exponent,
                                const SecondLook& second_look) {
    const LaneSet wanted = batch.listed ? still_open(batch, column) : batch.lanes();

    // Just below |hi| the binade is that of the narrower gap. Rounding is monotonic, so the strict test is safe.
    const Lanes half_gap = binade(e.hi * (1 - kUnitRoundoff)) * kUnitRoundoff;
    const LaneSet proved = less(abs(e.lo) + e.radius, half_gap);
    Lanes rounded = e.hi;
    if (wanted & ~proved) {
      const LaneSet doubtful = wanted & ~proved & less(e.radius, kInfinity);
      rounded = if_less(abs(e.lo) + e.radius, half_gap, e.hi, doubtful ? second_look(e, doubtful) : kNotANumber);
    }

    // Scaling back is exact for normal results. The others would be rounded twice, so they stay open.
    Lanes value = exponent ? rounded * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2) : rounded;
    LaneSet open = wanted & ~(less(0x1p-1021, abs(value)) & less(abs(value), kInfinity));
    Lanes condition = to_.condition_numbers ? top.magnitude / abs(top.hi) : 0.0;
    if (open) {
      value = if_less(0x1p-1021, abs(value), if_less(abs(value), kInfinity, value, kNotANumber), kNotANumber);
      value = if_less(abs(rounded), 0x1p-1074, 0.0, value);
      open &= ~less(abs(value), kInfinity);
      // An open point keeps the sum of its terms' sizes there, for the last stage, if that is known well enough.
      const Lanes kept = if_less(top.radius * 1e11, top.magnitude, top.magnitude, kNotANumber);
      condition = if_less(abs(value), kInfinity, if_less(0.0, abs(value), condition, kInfinity), kept);
      underflowed_ |= open & less(top.magnitude, kLeastForBalls);
    }
    store_column(to_.values, columns_, column, batch, wanted, value);
    store_column(to_.error_bounds, columns_, column, batch, wanted, binade(value) * kUnitRoundoff);
    store_column(to_.condition_numbers, columns_, column, batch, wanted, condition);
    return open;
  }

  // The open lanes, since the last call, whose terms are too small for more limbs to help.
  LASTBIT_INLINE LaneSet take_underflowed() {
    const LaneSet lanes = underflowed_;
    underflowed_ = 0;
    return lanes;
  }

 private:
  // Not the first stage's floor, which at high degrees is far above that of the balls.
  static constexpr double kLeastForBalls = 0x1p-730;

  LaneSet still_open(const Batch& batch, int column) const {
    LaneSet open = 0;
    for (int lane = 0; lane < batch.count; ++lane) {
      const double value = to_.values[batch.point(lane) * columns_ + column];
      open |= LaneSet{value != value} << lane;
    }
    return open;
  }

  const Results to_;
  const int columns_;
  LaneSet underflowed_ = 0;
};

class Rounder : public ResultWriter {
 public:
  explicit Rounder(const RoundedEvaluation& job) : ResultWriter(job.results, job.numerator->columns), job_(job) {}

  // `bottom` is null or normalised.
  LASTBIT_INLINE LaneSet settle(const Batch& batch, const Parameters& at, int column, const Enclosure& sum,
                                const Enclosure* bottom) {
    const Enclosure top = normalised(sum);
    const int exponent = job_.numerator->column[column].exponent - (bottom ? job_.denominator->column[0].exponent : 0);
    return ResultWriter::settle(batch, column, bottom ? quotient(top, *bottom) : top, top, exponent,
                                [&](const Enclosure& e, LaneSet) { return second_look(at, column, e, bottom); });
  }

 private:
  [[gnu::noinline]] Lanes second_look(Parameters at, int column, Enclosure e, const Enclosure* bottom) {
    if (!grains_) grains_ = grains_of(job_);
    return round_by_grain(e, grains_[column], at, bottom ? 2.0 * abs(bottom->hi) : 1.0);
  }

  const RoundedEvaluation& job_;
  const ColumnGrains* grains_ = nullptr;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
