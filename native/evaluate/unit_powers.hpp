// Before the first stage, for Bernstein nets of low degree on [-1, 1]: Horner's scheme in powers, on top of an offset,
// with one bound for the whole range. Derivation: docs/structure.md, "Powers on an offset".
#pragma once

#include "evaluate/grain.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// `Columns` is 0 where their number is known only at run time.
template <bool two_variables, int Columns>
class UnitPowers {
 public:
  UnitPowers(const RoundedEvaluation& job, const PowerColumn* columns)
      : job_(job), net_(*job.numerator), columns_(columns) {}

  // Settles a full vector of points from `first`, or returns false.
  LASTBIT_INLINE bool settle(std::int64_t first) {
    const Batch batch{first, nullptr, kLanes};
    const Parameters at =
        two_variables ? load_pairs(job_.points.x + 2 * first) : Parameters{Lanes::load(job_.points.x + first), 0.0};
    constexpr double kAboveOne = 1 + 0x1p-52;
    if (less(abs(at.x), kAboveOne) != kAllLanes || (two_variables && less(abs(at.y), kAboveOne) != kAllLanes))
      return false;
    const Results& to = job_.results;
    if (two_variables && to.condition_numbers) set_products(at);

    Lanes values[Columns ? Columns : 1], others[Columns ? Columns : 1];
    const int count = Columns ? Columns : net_.columns;
    for (int column = 0; column < count; column += Columns ? Columns : 1) {
      const auto store = [&](double* array, const Lanes* numbers) {
        if constexpr (Columns) return store_rows<Columns>(array + first * Columns, numbers);
        store_column(array, count, column, batch, kAllLanes, numbers[0]);
      };
      constexpr int kAtOnce = Columns ? Columns : 1;
      LASTBIT_UNROLL for (int i = 0; i < kAtOnce; ++i) {
        if (!round(columns_[column + i], at, values[i])) return false;
      }
      store(to.values, values);
      if (to.error_bounds) {
        LASTBIT_UNROLL for (int i = 0; i < kAtOnce; ++i) others[i] = binade(values[i]) * kUnitRoundoff;
        store(to.error_bounds, others);
      }
      if (to.condition_numbers) {
        LASTBIT_UNROLL for (int i = 0; i < kAtOnce; ++i) {
          const Lanes size = abs(values[i]);
          others[i] = if_less(0.0, size, magnitude(columns_[column + i].sizes, at.x) / size, kInfinity);
        }
        store(to.condition_numbers, others);
      }
    }
    return true;
  }

 private:
  // `sum` and `term` each stand for hi + lo - offset.
  LASTBIT_INLINE static Pair<Lanes> step(Pair<Lanes> sum, Lanes t, Pair<Lanes> term, Lanes offset) {
    const Lanes high = sum.hi - offset, next = mul_add(high, t, term.hi);
    return {next, mul_add(sum.lo, t, residual(high, t, term.hi - next) + term.lo)};
  }

  LASTBIT_INLINE static Pair<Lanes> row(const RaisedTerm*& term, int length, Lanes x, Lanes offset) {
    const RaisedTerm* const end = term + length;
    Pair<Lanes> sum{term->raised, term->rest};
    while (++term != end) sum = step(sum, x, {term->raised, term->rest}, offset);
    return sum;
  }

  LASTBIT_INLINE static bool round(const PowerColumn& column, const Parameters& at, Lanes& value) {
    const RaisedTerm* term = column.terms;
    const Lanes offset = column.offset;
    Pair<Lanes> sum = row(term, column.row_lengths[0], at.x, offset);
    for (int j = 1; two_variables && j < column.rows; ++j) {
      sum = step(sum, at.y, row(term, column.row_lengths[j], at.x, offset), offset);
    }
    const Lanes high = sum.hi - offset, below = high + (sum.lo - column.radius);
    value = high + (sum.lo + column.radius);
    if (!less(below, value)) [[likely]]
      return true;

    // The ends round apart. If they are neighbours and the grain is coarse, the value is the tie between them.
    const Lanes grain = grain_at(column.lattice, {step_of(at.x), two_variables ? step_of(at.y) : 1.0});
    const Lanes tie = if_less(4 * column.radius, min(grain, (value - below) * 0.5), (below + value) * 0.5, kNotANumber);
    value = if_less(below, value, if_less(2.0 * max(abs(below), abs(value)), grain, 0.0, tie), value);
    return less(abs(value), kInfinity) == kAllLanes;
  }

  LASTBIT_INLINE Lanes magnitude(const double* sizes, Lanes t) const {
    Lanes sum = sizes[0];
    if constexpr (two_variables) {
      sum = sum * products_[0];
      for (int i = 1; i < net_.terms; ++i) sum = mul_add<Lanes>(sizes[i], products_[i], sum);
    } else {
      const Lanes rest = 1.0 - t, size = abs(t);
      Lanes power = size;
      for (int i = 1; i <= net_.x.degree; ++i, power = power * size) sum = mul_add(sum, rest, power * sizes[i]);
    }
    return sum;
  }

  // The basis functions' sizes, without their binomials. Each list of a degree comes from that of the degree below.
  LASTBIT_INLINE void set_products(const Parameters& at) {
    const Lanes x = abs(at.x), y = abs(at.y);
    const int m = net_.x.degree, n = net_.y.degree;
    if (net_.tensor) {
      fill(products_, n, y, 1.0 - at.y);
      fill(spare_, m, x, 1.0 - at.x);
      for (int i = m; i >= 0; --i) {
        for (int j = 0; j <= n; ++j) products_[i * (n + 1) + j] = spare_[i] * products_[j];
      }
      return;
    }
    const Pair<Lanes> first = fast_two_sum<Lanes>(1.0, -at.x);
    const Lanes rest = abs((first.hi - at.y) + first.lo);
    // Rows are made from the apex down: each is the one above over y, widened by one.
    Lanes* above = products_ + net_.terms - 1;
    *above = 1.0;
    for (int length = 1; length <= m; above -= ++length) {
      for (int j = 0; j < length; ++j) above[j - length - 1] = above[j] * rest;
      above[-1] = above[length - 1] * x;
    }
    Lanes power = y;
    above += m + 1;
    for (int length = m; length > 0; above += length--, power = power * y) {
      for (int j = 0; j < length; ++j) above[j] = above[j] * power;
    }
  }

  LASTBIT_INLINE static void fill(Lanes* out, int degree, Lanes t, Lanes rest) {
    out[0] = 1.0;
    for (int i = 1; i <= degree; ++i) out[i] = out[i - 1] * t;
    Lanes power = rest;
    for (int i = degree - 1; i >= 0; --i, power = power * rest) out[i] = out[i] * power;
  }

  const RoundedEvaluation job_;
  const Net net_;
  const PowerColumn* const columns_;
  Lanes products_[two_variables ? kMostPowerTerms : 1], spare_[two_variables ? kMostPowerTerms : 1];
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
