// Exact arithmetic while the numbers are short, as whole ones are.
#pragma once

#include "arithmetic/precise.hpp"

namespace lastbit {

// A double that no operation has rounded. It is NaN once one would have.
struct Unrounded {
  double value;

  Unrounded(double x = 0) : value(x) {}
  bool holds() const { return value == value; }

  friend Unrounded operator+(Unrounded a, Unrounded b) { return kept(two_sum(a.value, b.value)); }
  friend Unrounded operator-(Unrounded a, Unrounded b) { return kept(two_sum(a.value, -b.value)); }
  friend Unrounded operator*(Unrounded a, Unrounded b) {
    const Pair<double> product = two_prod(a.value, b.value);
    // Under underflow the low part proves nothing.
    return abs(product.hi) < 0x1p-900 && a.value != 0 && b.value != 0 ? kNotANumber : kept(product);
  }
  friend bool operator==(Unrounded a, Unrounded b) { return a.value == b.value; }

  // NaN unless the quotient is a double.
  friend Unrounded exact_quotient(Unrounded a, Unrounded b) {
    const Unrounded quotient = a.value / b.value;
    return quotient * b == a ? quotient : kNotANumber;
  }

 private:
  static Unrounded kept(Pair<double> x) { return x.lo == 0 ? x.hi : kNotANumber; }
};

}  // namespace lastbit
