// Correctly rounded evaluation of one tile of a spline, through the same stages as a polynomial's.
#pragma once

#include "evaluate/repeats.hpp"
#include "splines/taylor.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

template <class Kernel>
class SplineStage {
 public:
  SplineStage(const SplineEvaluation& job, OpenList& open)
      : job_(job), open_(open), writer_(job.results, job.spline->columns), cell_(*job.spline), kernel_(job) {}

  [[gnu::noinline]] void run(const Tile& tile) {
    const Points points = job_.points;
    for (std::int64_t row = 0; row < tile.rows; ++row) {
      const std::int64_t start = tile.start + row * points.row_length;
      // A tile of several rows lies within each, so its y are a run of the grid's.
      const Points along = tile.rows > 1 ? Points{points.y, nullptr, 1, 0, 0} : points;
      const std::int64_t from = tile.rows > 1 ? start % points.row_length : start;
      const double x = tile.rows > 1 ? x_of(points, start) : 0;
      for (std::int64_t done = 0; done < tile.length; done += kLanes) {
        const int count = lanes_for(tile.length - done);
        const Parameters at = load_parameters(along, {from + done, nullptr, count});
        settle({start + done, nullptr, count}, tile.rows > 1 ? Parameters{x, at.x} : at);
      }
    }
  }

  [[gnu::noinline]] void run_open() {
    open_.drain([&](const Batch& batch) { settle(batch, load_parameters(job_.points, batch)); });
  }

 private:
  LASTBIT_INLINE void settle(const Batch& batch, const Parameters& at) {
    cell_.set(at);
    kernel_.compute(cell_);
    LaneSet open = 0;
    for (int column = 0; column < job_.spline->columns; ++column) {
      const Enclosure value = kernel_.value(column);
      open |= writer_.settle(batch, column, value, value, 0,
                             [&](const Enclosure& e, LaneSet lanes) { return second_look(column, e, lanes); });
    }
    open_.append(batch, open);
  }

  [[gnu::noinline]] Lanes second_look(int column, Enclosure e, LaneSet lanes) const {
    Unpacked zero(0.0), tie(0.0), divisor(job_.spline->rational ? kernel_.denominator_size() : 1.0);
    for (; lanes; lanes &= lanes - 1) {
      const int lane = __builtin_ctz(lanes);
      const Gaps gaps = gaps_at(*job_.owner, column, cell_.x.place(lane), cell_.y.place(lane));
      zero.lane[lane] = power_of_two(gaps.zero), tie.lane[lane] = power_of_two(gaps.tie);
      if (!gaps.is_ratio) divisor.lane[lane] = 1;
    }
    const Lanes from_zero = zero.packed(), below = divisor.packed();
    return round_by_separation(
        e, [&](Lanes half) { return Separation{from_zero / below, min(from_zero, tie.packed() * half) / below}; });
  }

  const SplineEvaluation& job_;
  OpenList& open_;
  ResultWriter writer_;
  Cell cell_;
  Kernel kernel_;
};

inline OpenPoints evaluate_spline(const SplineEvaluation& job, const Tile& tile) {
  OpenList open{Buffer<std::int64_t>(tile.length * tile.rows)};
  const bool is_value = job.x_order + job.y_order == 0;
  if (job.table) {
    SplineStage<TaylorKernel>(job, open).run(tile);
  } else if (is_value && job.spline->pair_floor < kInfinity) {
    SplineStage<PairKernel>(job, open).run(tile);
  } else {
    SplineStage<BallKernel<2>>(job, open).run(tile);
  }
  if (!open.count) return {};

  const Repeats repeats(job.points, job.results, job.spline->columns, open);
  OpenPoints left{};
  // Points outside the range have not been tried yet.
  if (job.table || is_value) SplineStage<BallKernel<2>>(job, open).run_open();
  left.after[0] = open.count + repeats.open();
  if (open.count) SplineStage<BallKernel<3>>(job, open).run_open();
  left.after[1] = open.count + repeats.open();
  if (open.count) SplineStage<BallKernel<5>>(job, open).run_open();
  left.after[2] = open.count + repeats.open();
  if (open.count) open.count = settle_exactly(job, open.points.data(), open.count);
  left.after[3] = open.count + repeats.open();
  repeats.copy_results();
  return left;
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
