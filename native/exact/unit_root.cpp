#include "exact/unit_root.hpp"

#include <algorithm>
#include <cmath>

#include "exact/gcd.hpp"

namespace lastbit {

UnitRoot::UnitRoot(ExactPolynomial polynomial, const Dyadic& low, const Dyadic& high, double guess)
    : polynomial_(std::move(polynomial)), low_(low), high_(high) {
  at_low_ = polynomial_.at(low_), at_high_ = polynomial_.at(high_);
  leap_ = narrow(guess, 38) ? 30 : 2;
}

void UnitRoot::cut(const Dyadic& x) {
  if (is_rational() || compare(x, low_) <= 0 || compare(x, high_) >= 0) return;
  Dyadic value = polynomial_.at(x);
  if (value.is_zero()) {
    low_ = x, bottom_ = 1.0;
  } else if (value.sign() == at_low_.sign()) {
    low_ = x, at_low_ = std::move(value);
  } else {
    high_ = x, at_high_ = std::move(value);
  }
}

// Tries the two of the interval's 2^bits parts that meet nearest the guess.
bool UnitRoot::narrow(double guess, int bits) {
  const double parts = power_of_two(bits);
  const Dyadic part = (high_ - low_).times_two_to(-bits);
  const Dyadic x = low_ + part * std::clamp(std::floor(guess * parts + 0.5), 1.0, parts - 1);
  cut(x);
  cut(low_ == x ? x + part : x - part);
  return compare(high_ - low_, part) <= 0;
}

// Abbott's quadratic interval refinement: the secant guesses.
void UnitRoot::refine() {
  const Dyadic fall = at_low_ - at_high_;
  const double guess = at_low_.nearest(-fall.highest_bit()) / fall.nearest(-fall.highest_bit());
  leap_ = narrow(guess, leap_) ? std::min(2 * leap_, 48) : std::max(leap_ / 2, 1);
}

UnitRoot::Range UnitRoot::range_of(const ExactPolynomial& p) const {
  const Dyadic value = p.at(low_);
  if (p.degree() < 1) return {value, value};
  // Every coefficient is below 2^(top + 1), so on [0, 1] the slope is below 2^top n (n + 1).
  std::int64_t top = p.leading().highest_bit();
  for (int i = 1; i < p.degree(); ++i) {
    if (!p[i].is_zero()) top = std::max(top, p[i].highest_bit());
  }
  const Dyadic reach = ((high_ - low_) * (p.degree() * (p.degree() + 1))).times_two_to(top);
  return {value - reach, value + reach};
}

bool UnitRoot::is_root_of(const ExactPolynomial& p) {
  if (p.is_zero()) return true;
  const ExactPolynomial common = gcd(polynomial_, p);
  if (common.at(low_).sign() == common.at(high_).sign()) return false;
  if (common.degree() == 1) low_ = magnitude(common[0]), bottom_ = magnitude(common[1]);
  return true;
}

int UnitRoot::sign_of(const ExactPolynomial& p) {
  for (bool first = true; !is_rational(); first = false) {
    if (const int sign = range_of(p).sign()) return sign;
    if (first && is_root_of(p)) return 0;
    refine();
  }
  return p.at(low_, bottom_, p.degree()).sign();
}

int UnitRoot::side_of(const Dyadic& x) {
  cut(x);
  return is_rational() ? compare(low_, x * bottom_) : compare(x, low_) <= 0 ? 1 : -1;
}

int UnitRoot::side_of(UnitRoot& other) {
  if (other.is_rational()) return sign_of(ExactPolynomial::linear(-other.low_, other.bottom_));
  if (side_of(other.low_) <= 0) return -1;
  if (side_of(other.high_) >= 0) return 1;
  // The other's polynomial changes sign just once in its interval.
  return -sign_of(other.polynomial_) * other.at_low_.sign();
}

double UnitRoot::rounded(const ExactPolynomial& top, const ExactPolynomial& bottom) {
  const auto ratio = [](const Dyadic& a, const Dyadic& b) { return b == 1.0 ? a.nearest() : nearest_ratio(a, b); };
  // Few roundings are settled by fewer bits than these.
  if (!is_rational() && (high_ - low_).highest_bit() > high_.highest_bit() - 60) refine();
  for (bool may_vanish = true; !is_rational(); refine()) {
    const Range a = range_of(top), b = range_of(bottom);
    if (a.sign() == 0 && std::exchange(may_vanish, false) && is_root_of(top)) return 0;
    if (a.sign() == 0 || b.sign() == 0) continue;
    const double sign = a.sign() * b.sign();
    const double small = abs(ratio(a.sign() > 0 ? a.least : a.most, b.sign() > 0 ? b.most : b.least));
    const double large = abs(ratio(a.sign() > 0 ? a.most : a.least, b.sign() > 0 ? b.least : b.most));
    if (small == large) return sign * small + 0.0;
    if (bits_of(large) != bits_of(small) + 1) continue;
    const Dyadic above = large < kInfinity ? Dyadic(large) : Dyadic(1.0).times_two_to(1024);
    const Dyadic tie = (above + small).times_two_to(-1);
    const int side = a.sign() * sign_of(top - (tie * sign) * bottom);
    return sign * (side == 0 ? tie.nearest() : side > 0 ? large : small) + 0.0;
  }
  const int power = std::max(top.degree(), bottom.degree());
  return ratio(top.at(low_, bottom_, power), bottom.at(low_, bottom_, power)) + 0.0;
}

}  // namespace lastbit
