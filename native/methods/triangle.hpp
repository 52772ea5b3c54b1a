// De Casteljau's algorithm on a triangle, plain and compensated.
#pragma once

#include "arithmetic/pair.hpp"
#include "methods/running.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

class TriangleCutting {
 public:
  TriangleCutting(const NamedEvaluation& job, const Axis& axis) : degree_(axis.degree), k_(job.k) {}

  void set(Lanes s, Lanes t) {
    s_ = s;
    t_ = t;
    rest_ = third_coordinate(s, t);
  }

  void run(Coefficients& c, Terms& out) const {
    c.pad(k_);
    for (int n = degree_; n > 0; --n) {
      // Rows of the net of degree n have n + 1, n, ... entries. Each result lands at or before its sources.
      std::int64_t to = 0, from = 0;
      for (int length = n; length > 0; --length, ++from) {
        for (int j = 0; j < length; ++j, ++from) cut(c, to++, from, from + length + 1);
      }
    }
    for (int l = 0; l < k_; ++l) out.push(c.level(l)[0]);
    out.error = c.error()[0];
  }

 private:
  LASTBIT_INLINE void cut(const Coefficients& c, std::int64_t to, std::int64_t at, std::int64_t above) const {
    Lanes *error = c.error(), *b = c.level(0), local = 0.0;
    Ledger ledger(abs(rest_.hi) * error[at] + abs(s_) * error[at + 1] + abs(t_) * error[above]);
    // The pair misses 1 - s - t by at most 4u^2 of it.
    ledger.omit(rest_.hi * b[at], 4 * kUnitRoundoff * kUnitRoundoff);
    if (k_ == 2) {
      const Pair<Lanes> first = exact_product(rest_.hi, b[at]), second = exact_product(s_, b[at + 1]);
      const Pair<Lanes> third = exact_product(t_, b[above]);
      const Pair<Lanes> partial = two_sum(first.hi, second.hi), sum = two_sum(partial.hi, third.hi);
      local = ledger.add(ledger.add(first.lo, second.lo), third.lo);
      const Lanes left_out = ledger.times(rest_.lo, b[at]);
      local = ledger.add(ledger.add(ledger.add(local, partial.lo), sum.lo), left_out);
      b[to] = sum.hi;
      b = c.level(1);
      ledger.omit(rest_.hi * b[at], 4 * kUnitRoundoff * kUnitRoundoff);
    }
    ledger.omit(rest_.lo, b[at]);
    const Lanes partial = ledger.add_products(rest_.hi, b[at], s_, b[at + 1]);
    const Lanes sum = ledger.add(partial, ledger.times(t_, b[above]));
    b[to] = k_ == 2 ? ledger.add(sum, local) : sum;
    error[to] = ledger.total();
  }

  const int degree_, k_;
  Lanes s_{}, t_{};
  Pair<Lanes> rest_{};
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
