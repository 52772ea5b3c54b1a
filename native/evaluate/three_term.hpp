// First stage for one series in Legendre's basis or a further family: the recurrence in pairs, with a running bound.
// Derivation: docs/series-bounds.md, "The three-term kernel".
#pragma once

#include "evaluate/enclosure.hpp"
#include "evaluate/mapping.hpp"
#include "evaluate/recurrence.hpp"
#include "runtime/buffer.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

class ThreeTermEvaluator {
 public:
  static constexpr bool kSharesRows = false;

  ThreeTermEvaluator(const Net& net, int slots) : net_(net), steps_(slots ? net.x.degree : 0) {
    for (int k = 0; slots && k < net.x.degree; ++k) {
      const double *a = net.x.constants + 3 * k * kLimbs, *b = a + kLimbs, *c = b + kLimbs;
      const Term& term = net.leading[k + 1];
      steps_[k] = {{a[0], a[1]},
                   {b[0], b[1]},
                   {c[0], c[1]},
                   abs(a[0]),
                   abs(b[0]) + 0x1p-400,
                   term,
                   term.hi * term.hi + 0x1p-1000};
      shifts_ |= b[0] != 0;
    }
  }

  LASTBIT_INLINE void set_y(int /*slot*/, Lanes /*y*/) {}
  LASTBIT_INLINE void set_x(Lanes x, Lanes /*y*/) { t_ = parameter_of(net_, x); }
  LASTBIT_INLINE Enclosure enclose(int /*slot*/, int /*column*/) const { return shifts_ ? sum<true>() : sum<false>(); }

 private:
  // The step to function k + 1, and that function's coefficient.
  struct Step {
    Pair<double> a, b, c;
    double a_size, b_size;
    Term term;
    double term_squared;
  };

  LASTBIT_INLINE static Pair<Lanes> spread(Pair<double> x) { return {x.hi, x.lo}; }

  template <bool shifts>
  [[gnu::noinline]] Enclosure sum() const {
    const Pair<Lanes> t = t_;
    const Lanes t_size = abs(t.hi);
    Pair<Lanes> last{1.0, 0.0}, before{0.0, 0.0};
    Lanes hi = net_.leading[0].hi, lo = net_.leading[0].lo, magnitude = net_.leading[0].size, squares = 0.0;
    ErrorEllipse errors;
    for (int k = 0; k < net_.x.degree; ++k) {
      const Step& step = steps_[k];
      Pair<Lanes> factor = multiply(spread(step.a), t);
      if constexpr (shifts) {
        const Pair<Lanes> shifted = two_sum<Lanes>(factor.hi, step.b.hi);
        factor = {shifted.hi, (factor.lo + step.b.lo) + shifted.lo};
      }
      errors.step(factor.hi, mul_add<Lanes>(step.a_size, t_size, step.b_size), step.c.hi, last.hi, 0x1p-1000);
      squares = mul_add<Lanes>(step.term_squared, errors.square(), squares);

      const Pair<Lanes> first = multiply(factor, last), second = multiply(spread(step.c), before);
      const Pair<Lanes> difference = two_sum(first.hi, -second.hi);
      before = last;
      last = two_sum(difference.hi, (first.lo - second.lo) + difference.lo);

      // TwoSum of the product and the sum so far, as in the nested kernel.
      const Lanes next = last.hi * step.term.hi + hi, product_part = next - hi;
      const Lanes error = residual<Lanes>(last.hi, step.term.hi, -product_part) + (hi - (next - product_part));
      lo += mul_add<Lanes>(step.term.lo, last.hi, mul_add<Lanes>(step.term.hi, last.lo, error));
      hi = next;
      magnitude = mul_add<Lanes>(step.term.size, abs(last.hi), magnitude);
    }
    const double count = static_cast<double>(net_.terms);
    const Lanes of_functions = sqrt(squares) * (2.5 * count * error_of_weight(12));
    // t - t is NaN for a parameter that is not finite, which a constant would not show.
    return {hi, lo, mul_add<Lanes>(magnitude, error_of_weight(5 * count + 8), of_functions + 0x1p-600) + (t.hi - t.hi),
            magnitude};
  }

  const Net& net_;
  Buffer<Step> steps_;
  bool shifts_ = false;
  Pair<Lanes> t_{};
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
