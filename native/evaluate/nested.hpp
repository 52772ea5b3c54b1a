// First stage in one variable: a compensated Horner scheme, in t for monomials and in t / (1 - t) for the Bernstein
// basis (Schumaker and Volk). Derivation: docs/bounds.md, "The nested kernel".
#pragma once

#include "evaluate/enclosure.hpp"
#include "evaluate/mapping.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

enum class Nesting {
  monomial,
  mapped_monomial,
  forward,   // always t / (1 - t): no shuffling of coefficients, but overflows right beside t = 1
  mirrored,  // whichever of the ratio and its inverse is at most 1
};
constexpr int kLargestForwardDegree = 64;

template <Nesting kind>
class NestedEvaluator {
 public:
  static constexpr bool kSharesRows = false;

  NestedEvaluator(const Net& net, int /*slots*/)
      : net_(net),
        degree_(net.x.degree),
        relative_(error_of_weight(net.map ? 9.0 * degree_ + 12 : 7.0 * degree_ + 4)),
        underflow_(32.0 * (degree_ + 1) * 0x1p-974) {}

  LASTBIT_INLINE void set_y(int /*slot*/, Lanes /*y*/) {}

  LASTBIT_INLINE void set_x(Lanes x, Lanes /*y*/) {
    if constexpr (kInPowers) {
      ratio_ = kind == Nesting::monomial ? Pair<Lanes>{x, 0.0} : parameter_of(net_, x);
      floor_ = floor_at(abs(ratio_.hi));
    } else {
      Pair<Lanes> top{x, 0.0}, bottom = two_sum<Lanes>(1.0, -x);
      if (net_.map) {
        const Pair<Lanes> beyond = mapped_pair(x, net_.map->one, net_.map->scale);
        top = parameter_of(net_, x), bottom = {-beyond.hi, -beyond.lo};
      }
      const Pair<Lanes> t = top;
      floor_ = floor_at(abs(t.hi) + abs(bottom.hi));
      if constexpr (kind == Nesting::mirrored) {
        t_ = t.hi;
        top = {by_side(t.hi, bottom.hi), by_side(t.lo, bottom.lo)};
        bottom = {by_side(bottom.hi, t.hi), by_side(bottom.lo, t.lo)};
      }
      ratio_ = divide(top, bottom);
      factor_ = scaled_power(bottom);
    }
  }

  LASTBIT_INLINE Enclosure enclose(int /*slot*/, int column) const {
    const Term* terms = net_.leading + column * net_.terms;
    const Lanes ratio_size = abs(ratio_.hi);
    Lanes hi = part(terms, degree_, &Term::hi), lo = part(terms, degree_, &Term::lo);
    Lanes magnitude = part(terms, degree_, &Term::size);
    for (int i = degree_ - 1; i >= 0; --i) {
      // TwoSum of the product and the coefficient, with the product's own error folded into its share.
      const Lanes c = part(terms, i, &Term::hi);
      const Lanes sum = hi * ratio_.hi + c, product_part = sum - c;
      Lanes error = residual(hi, ratio_.hi, -product_part) + ((c - (sum - product_part)) + part(terms, i, &Term::lo));
      if constexpr (kind != Nesting::monomial) error = mul_add(hi, ratio_.lo, error);
      lo = mul_add(lo, ratio_.hi, error);
      hi = sum;
      magnitude = mul_add(magnitude, ratio_size, part(terms, i, &Term::size));
    }
    if constexpr (kInPowers) {
      return {hi, lo, mul_add<Lanes>(magnitude, relative_, floor_), magnitude};
    } else {
      const Pair<Lanes> value = multiply(Pair<Lanes>{hi, lo}, factor_);
      const Lanes factor_size = abs(factor_.hi), total = magnitude * factor_size;
      // Underflow in either factor is amplified by the other. The 2^100 keeps this line clear of subnormals.
      const Lanes lifted = mul_add<Lanes>(total, relative_ * 0x1p100, (magnitude + factor_size) * underflow_);
      return {value.hi, value.lo, mul_add<Lanes>(lifted, 0x1p-100, floor_), total};
    }
  }

 private:
  static constexpr bool kInPowers = kind == Nesting::monomial || kind == Nesting::mapped_monomial;

  // Beyond reach the floor gains 64 (n + 1) 2^-1074 size^n, formed in halves so that it overflows late.
  LASTBIT_INLINE Lanes floor_at(Lanes size) const {
    if (less(size, net_.reach) == kAllLanes) return net_.floor;
    const Lanes large = max(size, 1.0), half = plain_power(large, degree_ / 2);
    const Lanes beyond = (half * underflow_) * (half * 0x1p-99) * (degree_ % 2 ? large : 1.0);
    return if_less(size, 0x1p300, beyond + net_.floor, kInfinity);
  }

  LASTBIT_INLINE Lanes by_side(Lanes left, Lanes right) const { return if_less(t_, 0.5, left, right); }

  LASTBIT_INLINE Lanes part(const Term* terms, int i, double Term::* which) const {
    if constexpr (kind == Nesting::mirrored) return by_side(terms[i].*which, terms[degree_ - i].*which);
    return terms[i].*which;
  }

  // base^degree, times the power of two that the binomials were divided by.
  LASTBIT_INLINE Pair<Lanes> scaled_power(Pair<Lanes> base) const {
    if (kind == Nesting::mirrored && degree_ > kLargestUnscaledDegree) {
      const Pair<Lanes> even = power(multiply(base, Pair<Lanes>{base.hi * 2.0, base.lo * 2.0}), degree_ / 2);
      return degree_ % 2 ? multiply(even, base) : even;
    }
    return degree_ == 0 ? Pair<Lanes>{1.0, 0.0} : power(base, degree_);
  }

  const Net& net_;
  const int degree_;
  const double relative_, underflow_;
  Lanes t_{}, floor_{};
  Pair<Lanes> ratio_{}, factor_{};
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
