// What the named methods share: running error analysis, and their inputs and outputs. See docs/running-bounds.md.
#pragma once

#include "arithmetic/eft.hpp"
#include "methods/problem.hpp"
#include "runtime/buffer.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// Bounds are rounded to nearest. This covers 2^23 successive roundings and is applied once, at the end.
constexpr double kRunningMargin = 1 + 0x1p-30;

// Does rounded operations and keeps their bill: half an ulp of each result.
class Ledger {
 public:
  // `carried` is the error already known. `underflows` is at least the number of products in the step, the bound's own
  // and those inside TwoProd included; each can lose half of 2^-1074.
  LASTBIT_INLINE explicit Ledger(Lanes carried, int underflows = 16) : total_(carried + underflows * 0x1p-1074) {}

  LASTBIT_INLINE Lanes add(Lanes a, Lanes b) { return rounded(a + b); }
  LASTBIT_INLINE Lanes times(Lanes a, Lanes b) { return rounded(a * b); }
  // a b + c d. Compilers evaluate arguments in different orders, which would show in the last bit of the bill.
  LASTBIT_INLINE Lanes add_products(Lanes a, Lanes b, Lanes c, Lanes d) {
    const Lanes second = times(c, d);
    return add(times(a, b), second);
  }
  // Charges a product that the algorithm leaves out.
  LASTBIT_INLINE void omit(Lanes a, Lanes b) { total_ = mul_add(abs(a), abs(b), total_); }
  LASTBIT_INLINE Lanes total() const { return total_; }

 private:
  LASTBIT_INLINE Lanes rounded(Lanes result) {
    total_ = mul_add<Lanes>(binade(result), kUnitRoundoff, total_);
    return result;
  }

  Lanes total_;
};

// A true fused multiply-add on every target, so that all give the same bits under underflow and near overflow.
LASTBIT_INLINE Pair<Lanes> exact_product(Lanes a, Lanes b) { return two_prod_fma(a, b); }

// hi + lo, to within `error`.
struct Tracked {
  Lanes hi, lo, error;

  LASTBIT_INLINE Lanes size() const { return abs(hi) + abs(lo); }
};

// Without renormalisation: hi is what plain arithmetic gives.
LASTBIT_INLINE Tracked product(const Tracked& a, const Tracked& b) {
  Ledger ledger(mul_add(a.error, b.size() + b.error, a.size() * b.error));
  ledger.omit(a.lo, b.lo);
  const Pair<Lanes> leading = exact_product(a.hi, b.hi);
  const Lanes low = ledger.add(ledger.add_products(a.lo, b.hi, a.hi, b.lo), leading.lo);
  return {leading.hi, low, ledger.total()};
}

LASTBIT_INLINE Tracked stored_constant(const double* limbs) { return {limbs[0], limbs[1], 2 * abs(limbs[2])}; }

// Coefficient i is the sum over the levels, to within error[i]. An algorithm may overwrite them.
class Coefficients {
 public:
  Coefficients(std::int64_t count, int room) : count_(count), storage_(count * (room + 1)) {}

  Lanes* error() const { return storage_.data(); }
  Lanes* level(int index) const { return storage_.data() + (index + 1) * count_; }

  // Appends levels of zeros until there are `wanted`.
  void pad(int wanted) {
    for (; levels < wanted; ++levels) {
      for (std::int64_t i = 0; i < count_; ++i) level(levels)[i] = 0.0;
    }
  }

  int levels = 0;

 private:
  std::int64_t count_;
  Buffer<Lanes> storage_;
};

// A result as an unevaluated sum, largest terms first, within `error` of the exact value.
struct Terms {
  Buffer<Lanes> term;
  int count = 0;
  Lanes error = 0.0;

  LASTBIT_INLINE void push(Lanes x) { term[count++] = x; }

  // Lan, Jiang and Du add the two corrections of a compensated tensor product before the value.
  void merge_last_two() {
    Ledger ledger(error);
    --count;
    term[count - 1] = ledger.add(term[count - 1], term[count]);
    error = ledger.total();
  }

  // SumK, with its bound.
  LASTBIT_INLINE Lanes sum(int k) {
    for (int pass = 1; pass < k; ++pass) vec_sum(term.data(), count);
    Ledger ledger(error);
    Lanes result = term[0];
    for (int i = 1; i < count; ++i) result = ledger.add(result, term[i]);
    error = ledger.total() * kRunningMargin;
    return result;
  }

  // Leaves k terms: each in turn gathers all that follow it, and what remains then joins the error.
  void shorten(int k) {
    if (count <= k) return;
    for (int first = 0; first < k; ++first) {
      for (int i = count - 1; i > first; --i) {
        const Pair<Lanes> gathered = two_sum(term[i - 1], term[i]);
        term[i - 1] = gathered.hi;
        term[i] = gathered.lo;
      }
    }
    while (count > k) error += abs(term[--count]);
  }
};

// The outer step of a tensor product: level l of the rows' values needs only k - l times the precision.
// `run(level, errors, precision)` appends to `out`; the rows' errors ride with level k - 1. A net's own
// coefficients have one level and no error.
template <class Run>
LASTBIT_INLINE void level_by_level(const Coefficients& c, int k, Terms& out, Run run) {
  for (int l = 0; l < c.levels; ++l) run(c.level(l), l == k - 1 ? c.error() : nullptr, k - l);
  if (k == 2 && c.levels == 2) out.merge_last_two();
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
