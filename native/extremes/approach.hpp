// A root with a dyadic number as near to it as is wanted. Derivation: docs/nearest.md, "Equally near".
#pragma once

#include <cmath>

#include "exact/unit_root.hpp"

namespace lastbit::extremes {

// The sum of the coefficients' sizes, which bounds the polynomial on [0, 1].
inline Dyadic length_of(const ExactPolynomial& p) {
  Dyadic sum;
  for (int i = 0; i <= p.degree(); ++i) sum += magnitude(p[i]);
  return sum;
}

class Approach {
 public:
  explicit Approach(double end) : root(end, 1.0), x(end), is_exact(true) {}
  Approach(UnitRoot given, const ExactPolynomial& square_free) : root(std::move(given)), polynomial(square_free) {
    add_a_double();
    is_exact = polynomial.at(x).is_zero() && root.sign_of(ExactPolynomial::linear(-x, 1.0)) == 0;
  }

  Dyadic radius() const { return is_exact ? Dyadic() : Dyadic(1.0).times_two_to(-bits_); }

  void improve() {
    if (!is_exact && !takes_newton_step()) add_a_double();
  }

  UnitRoot root;
  ExactPolynomial polynomial;  // has the root, which is simple
  Dyadic x;                    // in [0, 1], and within the radius of the root
  bool is_exact = false;

 private:
  static Dyadic clamped(const Dyadic& y) { return y.sign() < 0 ? Dyadic() : compare(y, 1.0) > 0 ? Dyadic(1.0) : y; }

  // By Newton's method, to about this many words. Nothing rests on its accuracy.
  static Dyadic rough_inverse(Dyadic y, int words) {
    if (words <= 2) {
      const Dyadic guess = Dyadic(1 / y.nearest(-y.highest_bit())).times_two_to(-y.highest_bit());
      return guess * (Dyadic(2.0) - y * guess);
    }
    y.truncate(words + 1);
    Dyadic inverse = rough_inverse(y, (words + 1) / 2);
    inverse *= Dyadic(2.0) - y * inverse;
    inverse.truncate(words + 1);
    return inverse;
  }

  void add_a_double() {
    const Dyadic scale = Dyadic(1.0).times_two_to(bits_);
    const double rest = root.rounded(ExactPolynomial::linear(-x * scale, scale));
    x = clamped(x + Dyadic(rest).times_two_to(-bits_));
    bits_ += 53 - std::ilogb(max(abs(rest), 0x1p-1022));
  }

  // Within twice the radius of x the slope is within 1/8 of that at x, so the residual there bounds the error.
  bool takes_newton_step() {
    const ExactPolynomial derivative = polynomial.derivative();
    const Dyadic slope = derivative.at(x), reach = radius().times_two_to(1);
    if (compare((length_of(derivative.derivative()) * reach).times_two_to(3), magnitude(slope)) >= 0) return false;
    const int words = static_cast<int>(bits_ / 64) + 2;
    Dyadic value = polynomial.at(x);
    value.truncate(words + 1);
    Dyadic next = x - value * rough_inverse(slope, words);
    next.truncate(static_cast<int>(bits_ / 32) + 3);
    next = clamped(next);
    if (compare(magnitude(next - x), reach) > 0) return false;
    const Dyadic residual = polynomial.at(next);
    const std::int64_t bits = residual.is_zero() ? 2 * bits_ : slope.highest_bit() - residual.highest_bit() - 2;
    if (bits <= bits_) return false;
    x = next, bits_ = bits, is_exact = residual.is_zero();
    return true;
  }

  std::int64_t bits_ = 0;
};

}  // namespace lastbit::extremes
