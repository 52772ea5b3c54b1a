// Complex numbers over any real type, with every rounding written out.
#pragma once

#include "arithmetic/scalar.hpp"

namespace lastbit {

template <class T>
struct ComplexOf {
  T re, im;

  friend ComplexOf operator+(const ComplexOf& a, const ComplexOf& b) { return {a.re + b.re, a.im + b.im}; }
  friend ComplexOf operator-(const ComplexOf& a, const ComplexOf& b) { return {a.re - b.re, a.im - b.im}; }
  // In doubles, off by less than 3u of its size.
  friend ComplexOf operator*(const ComplexOf& a, const ComplexOf& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend ComplexOf operator*(const ComplexOf& a, const T& b) { return {a.re * b, a.im * b}; }
};

using ComplexDouble = ComplexOf<double>;

// A power of two that brings the larger part into a range where squares are safe.
inline double taming_factor(ComplexDouble z) {
  const double larger = max(abs(z.re), abs(z.im));
  return larger < 0x1p-100 ? (larger < 0x1p-500 ? 0x1p700 : 0x1p300) : larger > 0x1p400 ? 0x1p-600 : 1;
}

// Off by less than 3u of its size, or by 2^-1074.
inline double modulus(ComplexDouble z) {
  const double factor = taming_factor(z);
  z = z * factor;
  return __builtin_sqrt(z.re * z.re + z.im * z.im) / factor;
}

// Off by less than 8u of its size plus 2^-690.
inline ComplexDouble quotient(ComplexDouble a, ComplexDouble b) {
  const double factor = taming_factor(b);
  b = b * factor;
  const double square = b.re * b.re + b.im * b.im;
  return a * factor * ComplexDouble{b.re / square, -b.im / square};
}

}  // namespace lastbit
