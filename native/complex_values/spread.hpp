// How the errors of a three-term recurrence's steps spread. See docs/complex-values.md, "Recurrences".
#pragma once

#include "complex_values/points.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {
namespace complex_values {

// A Hermitian matrix above the sum of g g*, where g is what one step's error has become in the last two functions.
class Spread {
 public:
  // After k steps, the last function's squared error is at most k times this.
  LASTBIT_INLINE Lanes last() const { return last_; }

  // `m` is within 16u * reach of the factor a t + b, and `reach` is at least its size.
  LASTBIT_INLINE void step(const Complex<Lanes>& m, Lanes squared_reach, double c, Lanes squared_error) {
    const Lanes older = mul_add(before_, Lanes(c * c * (1 + kSlack)), squared_error + kFloor);
    const Lanes own = mul_add(squared_reach, Lanes(kSlack), squared_modulus(m.re, m.im));
    const Lanes mixed = mul_add(m.re, cross_.re, -(m.im * cross_.im));
    cross_ = {mul_add(m.re, last_, cross_.re * -c), mul_add(m.im, last_, cross_.im * c)};
    before_ = last_ * (1 + kSlack);
    last_ = mul_add(own, last_, mul_add(mixed, Lanes(-2 * c), older));
  }

 private:
  static constexpr double kSlack = 0x1p-44, kFloor = 0x1p-900;
  Lanes last_ = 0.0, before_ = 0.0;
  Complex<Lanes> cross_{0.0, 0.0};
};

}  // namespace complex_values
}  // namespace LASTBIT_TARGET
}  // namespace lastbit
