// Polynomials in one variable with exact dyadic coefficients.
#pragma once

#include <utility>
#include <vector>

#include "arithmetic/dyadic.hpp"

namespace lastbit {

class ExactPolynomial {
 public:
  ExactPolynomial() = default;
  // From the constant term up.
  explicit ExactPolynomial(std::vector<Dyadic> terms);
  static ExactPolynomial constant(const Dyadic& value) { return ExactPolynomial(std::vector{value}); }
  static ExactPolynomial linear(const Dyadic& at_zero, const Dyadic& slope) {
    return ExactPolynomial(std::vector{at_zero, slope});
  }
  static const ExactPolynomial& one();
  static const ExactPolynomial& identity();
  // The degree is at most 56, so that the binomials are doubles.
  static ExactPolynomial from_bernstein(std::vector<Dyadic> coefficients);

  // The true degree; -1 for zero.
  int degree() const { return static_cast<int>(terms_.size()) - 1; }
  bool is_zero() const { return terms_.empty(); }
  // Zero above the degree.
  const Dyadic& operator[](int power) const;
  const Dyadic& leading() const { return terms_.back(); }

  Dyadic at(const Dyadic& x) const;
  // The value at top / bottom, times bottom^power. The power is at least the degree.
  Dyadic at(const Dyadic& top, const Dyadic& bottom, int power) const;
  ExactPolynomial derivative() const;
  // The Bernstein coefficients on [0, 1], times the factorial of the degree.
  std::vector<Dyadic> scaled_bernstein() const;

  friend ExactPolynomial operator+(ExactPolynomial a, const ExactPolynomial& b);
  friend ExactPolynomial operator-(ExactPolynomial a, const ExactPolynomial& b);
  friend ExactPolynomial operator*(const ExactPolynomial& a, const ExactPolynomial& b);
  friend ExactPolynomial operator*(const Dyadic& factor, ExactPolynomial a);

  // Each coefficient's quotient must be known to be dyadic.
  friend ExactPolynomial exact_quotient(ExactPolynomial a, const Dyadic& divisor);
  // a / b times b's leading coefficient, which is dyadic by Gauss's lemma. b must be known to divide a.
  friend ExactPolynomial scaled_quotient(const ExactPolynomial& a, const ExactPolynomial& b);
  // The remainder by b of a * b.leading()^(a.degree() - b.degree() + 1).
  friend ExactPolynomial pseudo_remainder(ExactPolynomial a, const ExactPolynomial& b);

 private:
  void trim();

  std::vector<Dyadic> terms_;
};

}  // namespace lastbit
