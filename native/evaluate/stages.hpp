// Correctly rounded evaluation of one tile: every point through a cheap stage, and those that it leaves open,
// gathered into full vectors, through three- and five-fold precision and then long numbers.
#pragma once

#include "evaluate/ball_sums.hpp"
#include "evaluate/chebyshev.hpp"
#include "evaluate/expansion.hpp"
#include "evaluate/nested.hpp"
#include "evaluate/pair_sums.hpp"
#include "evaluate/repeats.hpp"
#include "evaluate/rounding.hpp"
#include "evaluate/three_term.hpp"
#include "evaluate/unit_powers.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// Points whose terms underflow skip the balls.
struct OpenLists {
  OpenList doubtful, underflowed;
};

template <class Evaluator, bool rational>
class Stage {
  static constexpr int kGridSlots = kGridTileLength / kLanes;

 public:
  Stage(const RoundedEvaluation& job, OpenLists& open, bool grid = false)
      : job_(job),
        open_(open),
        rounder_(job),
        top_(*job.numerator, grid ? kGridSlots : 1),
        bottom_(rational ? *job.denominator : *job.numerator, !rational ? 0
                                                              : grid    ? kGridSlots
                                                                        : 1) {}

  // The vectors that start at these points.
  void run(const Tile& tile, const OpenList& starts) {
    for (std::int64_t i = 0; i < starts.count; ++i) {
      run({starts.points[i], nullptr, lanes_for(tile.start + tile.length - starts.points[i])});
    }
  }

  void run_grid(const Tile& tile) {
    const Points& points = job_.points;
    const auto batch_at = [&](std::int64_t row, int slot) {
      return Batch{tile.start + row * points.row_length + slot * kLanes, nullptr,
                   lanes_for(tile.length - slot * kLanes)};
    };
    const int slots = static_cast<int>((tile.length + kLanes - 1) / kLanes);
    Lanes y[kGridSlots];
    for (int slot = 0; slot < slots; ++slot) set_y(slot, y[slot] = load_parameters(points, batch_at(0, slot)).y);
    for (std::int64_t row = 0; row < tile.rows; ++row) {
      const Lanes x = x_of(points, tile.start + row * points.row_length);
      set_x(x, 0.0);
      for (int slot = 0; slot < slots; ++slot) settle(batch_at(row, slot), {x, y[slot]}, slot);
    }
  }

  void run_open() {
    open_.doubtful.drain([&](const Batch& batch) { run(batch); });
  }

 private:
  LASTBIT_INLINE void run(const Batch& batch) {
    const Parameters at = load_parameters(job_.points, batch);
    set_y(0, at.y);
    set_x(at.x, at.y);
    settle(batch, at, 0);
  }

  LASTBIT_INLINE void set_y(int slot, Lanes y) {
    top_.set_y(slot, y);
    if constexpr (rational) bottom_.set_y(slot, y);
  }

  LASTBIT_INLINE void set_x(Lanes x, Lanes y) {
    top_.set_x(x, y);
    if constexpr (rational) bottom_.set_x(x, y);
  }

  LASTBIT_INLINE void settle(const Batch& batch, const Parameters& at, int slot) {
    Enclosure bottom{};
    if constexpr (rational) bottom = normalised(bottom_.enclose(slot, 0));
    LaneSet open = 0;
    for (int column = 0; column < job_.numerator->columns; ++column) {
      open |= rounder_.settle(batch, at, column, top_.enclose(slot, column), rational ? &bottom : nullptr);
    }
    if (!open) return;
    const LaneSet underflowed = rounder_.take_underflowed();
    open_.underflowed.append(batch, underflowed);
    open_.doubtful.append(batch, open & ~underflowed);
  }

  const RoundedEvaluation& job_;
  OpenLists& open_;
  Rounder rounder_;
  Evaluator top_, bottom_;
};

template <bool rational>
class Stages {
  template <int K>
  using Balls = ExpansionEvaluator<BallSums<K>>;

 public:
  Stages(const RoundedEvaluation& job, const Tile& tile)
      : job_(job),
        tile_(tile),
        open_{{Buffer<std::int64_t>(tile.length * tile.rows)}, {Buffer<std::int64_t>(tile.length * tile.rows)}},
        starts_{Buffer<std::int64_t>(tile.length / kLanes + 1)} {}

  OpenPoints run() {
    const Net& net = *job_.numerator;
    const int degree = largest_degree();
    const bool nested = !net.tensor && net.family == Family::bernstein;
    const bool scaled = net.family == Family::bernstein && degree > kLargestUnscaledDegree;
    if (degree > kLargestDegree || (scaled && !nested)) return give_up();

    before_first_stage();
    if (starts_.count == 0) return {};
    if (nested && degree <= kLargestForwardDegree) {
      first_stage<NestedEvaluator<Nesting::forward>>();
    } else if (nested) {
      first_stage<NestedEvaluator<Nesting::mirrored>>();
    } else if (!rational && net.map && net.family == Family::monomial) {
      if constexpr (!rational) first_stage<NestedEvaluator<Nesting::mapped_monomial>>();
    } else if (!rational && !net.tensor && net.columns == 1 &&
               (net.family == Family::legendre || net.family == Family::three_term)) {
      if constexpr (!rational) first_stage<ThreeTermEvaluator>();
    } else if (!net.tensor && net.family == Family::monomial) {
      first_stage<NestedEvaluator<Nesting::monomial>>();
    } else if (!net.tensor && net.family == Family::chebyshev && degree <= kLargestChebyshevDegree) {
      first_stage<ChebyshevEvaluator>();
    } else if (net.family == Family::bernstein || net.family == Family::monomial || net.family == Family::triangle) {
      first_stage<ExpansionEvaluator<PairSums>>();
    } else {
      first_stage<Balls<2>>();
    }
    return open_.doubtful.count || open_.underflowed.count ? later_stages(!scaled) : OpenPoints{};
  }

 private:
  // Finding the powers pays from about this many points a term.
  static constexpr std::int64_t kPointsPerTerm = 256;

  // Lists the vectors that the first stage must take.
  void before_first_stage() {
    const Net& net = *job_.numerator;
    std::int64_t done = 0;
    if constexpr (!rational) {
      const bool pays = !job_.points.row_length && job_.points.count >= kPointsPerTerm * net.terms;
      if (const PowerColumn* columns = pays ? powers_of(net) : nullptr) {
        done = job_.points.y ? in_powers<true>(columns) : in_powers<false>(columns);
      }
    }
    for (; done < tile_.length; done += kLanes) starts_.points[starts_.count++] = tile_.start + done;
  }

  template <bool two_variables>
  std::int64_t in_powers(const PowerColumn* columns) {
    const int count = job_.numerator->columns;
    if (count == 1) return in_powers<two_variables, 1>(columns);
    if (count == 2) return in_powers<two_variables, 2>(columns);
    return count == 3 ? in_powers<two_variables, 3>(columns) : in_powers<two_variables, 0>(columns);
  }

  template <bool two_variables, int Columns>
  [[gnu::noinline]] std::int64_t in_powers(const PowerColumn* columns) {
    UnitPowers<two_variables, Columns> kernel(job_, columns);
    const std::int64_t length = tile_.length / kLanes * kLanes, end = tile_.start + length;
    for (std::int64_t first = tile_.start; first < end; first += kLanes) {
      if (!kernel.settle(first)) starts_.points[starts_.count++] = first;
    }
    return length;
  }

  [[gnu::noinline]] OpenPoints later_stages(bool has_balls) {
    OpenList &doubtful = open_.doubtful, &underflowed = open_.underflowed;
    const int columns = job_.numerator->columns;
    const Repeats repeats(job_.points, job_.results, columns, doubtful),
        small_repeats(job_.points, job_.results, columns, underflowed);
    const auto still_open = [&] { return doubtful.count + underflowed.count + repeats.open() + small_repeats.open(); };
    has_balls = has_balls && doubtful.count && !is_short(job_);
    OpenPoints left{};
    left.after[0] = still_open();
    if (has_balls) Stage<Balls<3>, rational>(job_, open_).run_open();
    left.after[1] = still_open();
    if (has_balls && doubtful.count) Stage<Balls<5>, rational>(job_, open_).run_open();
    left.after[2] = still_open();
    if (doubtful.count) doubtful.count = settle_exactly(job_, doubtful.points.data(), doubtful.count, has_balls);
    if (underflowed.count)
      underflowed.count = settle_exactly(job_, underflowed.points.data(), underflowed.count, false);
    left.after[3] = still_open();
    repeats.copy_results();
    small_repeats.copy_results();
    return left;
  }

  int largest_degree() const {
    int largest = 0;
    const Net* const nets[] = {job_.numerator, rational ? job_.denominator : job_.numerator};
    for (const Net* net : nets) {
      if (net->x.degree > largest) largest = net->x.degree;
      if (net->tensor && net->y.degree > largest) largest = net->y.degree;
    }
    return largest;
  }

  template <class Evaluator>
  [[gnu::noinline]] void first_stage() {
    if constexpr (Evaluator::kSharesRows) {
      if (tile_.rows > 1) return Stage<Evaluator, rational>(job_, open_, true).run_grid(tile_);
    }
    Stage<Evaluator, rational>(job_, open_).run(tile_, starts_);
  }

  OpenPoints give_up() const {
    const int columns = job_.numerator->columns;
    for (std::int64_t row = 0; row < tile_.rows; ++row) {
      double* values = job_.results.values + (tile_.start + row * job_.points.row_length) * columns;
      for (std::int64_t i = 0; i < tile_.length * columns; ++i) values[i] = kNotANumber;
    }
    const std::int64_t all = tile_.length * tile_.rows;
    return {{all, all, all, all}};
  }

  const RoundedEvaluation& job_;
  const Tile& tile_;
  OpenLists open_;
  OpenList starts_;
};

inline OpenPoints evaluate_rounded(const RoundedEvaluation& job, const Tile& tile) {
  return job.denominator ? Stages<true>(job, tile).run() : Stages<false>(job, tile).run();
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
