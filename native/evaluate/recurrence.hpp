// How errors spread in three-term recurrences. Derivations: docs/bounds.md and docs/series-bounds.md.
#pragma once

#include "arithmetic/eft.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// An upper bound on rho = max(1, |t| + sqrt(t^2 - 1)), for which |T_k(t)| and |P_k(t)| are at most rho^k.
inline Lanes recurrence_growth(Lanes t) {
  const Lanes size = max(abs(t), 1.0);
  return (size + sqrt((size - 1.0) * (size + 1.0))) * (1 + 8 * kUnitRoundoff);
}

// An error made in one step is at most (m + 1) rho^m times as large m steps later.
class RecurrenceError {
 public:
  explicit RecurrenceError(Lanes t) : growth_(recurrence_growth(t)) {}

  LASTBIT_INLINE Lanes after_step(Lanes step_error) {
    once_ = once_ * growth_ + step_error;
    return twice_ = twice_ * growth_ + once_;
  }

 private:
  Lanes growth_, once_ = 0.0, twice_ = 0.0;
};

// For any recurrence f' = w f - c f_before: the sum over the steps so far of the squares of what each one's error has
// become. It follows the last two errors together, so it grows no faster than they can.
class ErrorEllipse {
 public:
  // `w_size` is at least |w|, and 2^40 times w's error. The step's own error, squared, is at most
  // (w_size * source)^2 + (c * the source before)^2 + more.
  LASTBIT_INLINE void step(Lanes w, Lanes w_size, double c, Lanes source, Lanes more) {
    const Lanes fresh = mul_add<Lanes>(last_, 24 * kUnitRoundoff, source * source);
    const Lanes added = mul_add(w_size * w_size, fresh, mul_add<Lanes>(c * c, fresh_before_, more));
    const Lanes mixed = mul_add(w, last_, mixed_ * -c), other = mul_add(w, mixed_, before_ * -c);
    before_ = last_, mixed_ = mixed, fresh_before_ = fresh;
    last_ = mul_add(w, mixed, mul_add<Lanes>(other, -c, added));
  }

  // After n steps, the last function's error, squared, is at most 3n times this.
  LASTBIT_INLINE Lanes square() const { return last_; }

 private:
  Lanes last_ = 0.0, mixed_ = 0.0, before_ = 0.0, fresh_before_ = 0.0;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
