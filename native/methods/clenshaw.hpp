// Clenshaw's recurrence b_i = (A_i t) b_(i+1) - B_(i+1) b_(i+2) + c_i for Chebyshev and Legendre series, plain and
// compensated. An error in step i acts exactly as a change of c_i, and so counts |phi_i(t)| times.
// That is at most max(1, |t|) rho^(i-1) for i > 0: docs/running-bounds.md.
#pragma once

#include "evaluate/recurrence.hpp"
#include "methods/running.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

class Clenshaw {
 public:
  Clenshaw(const NamedEvaluation& job, const Axis& axis)
      : axis_(axis), k_(job.k), slopes_(axis.degree), local_(axis.degree + 1), local_errors_(axis.degree + 1) {}

  void set(Lanes t, Lanes /*y*/) {
    size_ = max(abs(t), 1.0);
    // rho / 2 is at most the size, which stays finite where rho or its formula overflows.
    const Lanes half = recurrence_growth(t) * 0.5;
    half_growth_ = if_less(half, size_, half, size_);
    for (int i = 0; i < axis_.degree; ++i) {
      slopes_[i] = axis_.constants ? product(constant(3 * i), {t, 0.0, 0.0}) : Tracked{i == 0 ? t : t + t, 0.0, 0.0};
    }
  }

  void run(Coefficients& c, Terms& out) const {
    level_by_level(c, k_, out, [&](const Lanes* a, const Lanes* errors, int k) {
      if (k == 1) return plain(a, errors, out);
      out.push(error_free(a));
      plain(local_.data(), local_errors_.data(), out);
    });
  }

 private:
  LASTBIT_INLINE Tracked constant(int index) const { return stored_constant(axis_.constants + index * kLimbs); }

  // Chebyshev's B is 1, and the first step has no b_(i+2) to multiply.
  LASTBIT_INLINE bool has_second_factor(int i) const { return axis_.constants && i + 1 < axis_.degree; }

  void plain(const Lanes* a, const Lanes* errors, Terms& out) const {
    Lanes last = a[axis_.degree], before = 0.0, error = errors[axis_.degree];
    for (int i = axis_.degree - 1; i >= 0; --i) {
      Ledger ledger(errors[i]);
      ledger.omit(abs(slopes_[i].lo) + slopes_[i].error, last);
      if (has_second_factor(i)) {
        const Tracked factor = constant(3 * i + 5);
        ledger.omit(abs(factor.lo) + factor.error, before);
        before = ledger.times(factor.hi, before);
      }
      const Lanes next = ledger.add(ledger.add(ledger.times(slopes_[i].hi, last), -before), a[i]);
      before = last;
      last = next;
      error = i > 0 ? mul_add(error + error, half_growth_, ledger.total()) : mul_add(error, size_, ledger.total());
    }
    out.push(last);
    out.error += error;
  }

  // The exact value is the result plus the series whose coefficients are the steps' local errors.
  Lanes error_free(const Lanes* a) const {
    Lanes last = a[axis_.degree], before = 0.0;
    local_[axis_.degree] = local_errors_[axis_.degree] = 0.0;
    for (int i = axis_.degree - 1; i >= 0; --i) {
      const Tracked first = product(slopes_[i], {last, 0.0, 0.0}), kept{before, 0.0, 0.0};
      const Tracked second = has_second_factor(i) ? product(constant(3 * i + 5), kept) : kept;
      const Pair<Lanes> difference = two_sum(first.hi, -second.hi), sum = two_sum(difference.hi, a[i]);
      Ledger ledger(first.error + second.error);
      local_[i] = ledger.add(ledger.add(ledger.add(first.lo, -second.lo), difference.lo), sum.lo);
      local_errors_[i] = ledger.total();
      before = last;
      last = sum.hi;
    }
    return last;
  }

  const Axis& axis_;
  const int k_;
  Buffer<Tracked> slopes_;
  Buffer<Lanes> local_, local_errors_;
  Lanes size_{}, half_growth_{};
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
