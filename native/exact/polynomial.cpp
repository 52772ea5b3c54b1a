#include "exact/polynomial.hpp"

#include <algorithm>

namespace lastbit {

ExactPolynomial::ExactPolynomial(std::vector<Dyadic> terms) : terms_(std::move(terms)) { trim(); }

const ExactPolynomial& ExactPolynomial::one() {
  static const ExactPolynomial p = constant(1.0);
  return p;
}

const ExactPolynomial& ExactPolynomial::identity() {
  static const ExactPolynomial p = linear(0.0, 1.0);
  return p;
}

ExactPolynomial ExactPolynomial::from_bernstein(std::vector<Dyadic> coefficients) {
  const int n = static_cast<int>(coefficients.size()) - 1;
  for (int k = 1; k <= n; ++k) {
    for (int i = n; i >= k; --i) coefficients[i] -= coefficients[i - 1];
  }
  std::int64_t binomial = 1;
  for (int k = 1; k < n; ++k) {
    binomial = binomial * (n - k + 1) / k;
    coefficients[k] *= static_cast<double>(binomial);
  }
  return ExactPolynomial(std::move(coefficients));
}

void ExactPolynomial::trim() {
  while (!terms_.empty() && terms_.back().is_zero()) terms_.pop_back();
}

const Dyadic& ExactPolynomial::operator[](int power) const {
  static const Dyadic zero;
  return power <= degree() ? terms_[power] : zero;
}

Dyadic ExactPolynomial::at(const Dyadic& x) const {
  if (degree() < 1) return (*this)[0];
  Dyadic value = leading();
  for (int i = degree() - 1; i >= 0; --i) value = value * x + terms_[i];
  return value;
}

Dyadic ExactPolynomial::at(const Dyadic& top, const Dyadic& bottom, int power) const {
  if (bottom == 1.0) return at(top);
  Dyadic value, scale = 1.0;
  for (int i = power; i >= 0; --i) {
    value = value * top + (*this)[i] * scale;
    if (i > 0) scale *= bottom;
  }
  return value;
}

ExactPolynomial ExactPolynomial::derivative() const {
  ExactPolynomial slope;
  slope.terms_.reserve(terms_.size());
  for (int i = 1; i <= degree(); ++i) slope.terms_.push_back(terms_[i] * i);
  return slope;
}

std::vector<Dyadic> ExactPolynomial::scaled_bernstein() const {
  const int n = degree();
  std::vector<Dyadic> factorials(n + 1, 1.0), coefficients(n + 1);
  for (int i = 2; i <= n; ++i) factorials[i] = factorials[i - 1] * i;
  for (int i = 0; i <= n; ++i) coefficients[i] = terms_[i] * (factorials[i] * factorials[n - i]);
  for (int k = n; k >= 1; --k) {
    for (int i = k; i <= n; ++i) coefficients[i] += coefficients[i - 1];
  }
  return coefficients;
}

ExactPolynomial operator+(ExactPolynomial a, const ExactPolynomial& b) {
  a.terms_.resize(std::max(a.terms_.size(), b.terms_.size()));
  for (int i = 0; i <= b.degree(); ++i) a.terms_[i] += b.terms_[i];
  a.trim();
  return a;
}

ExactPolynomial operator-(ExactPolynomial a, const ExactPolynomial& b) {
  a.terms_.resize(std::max(a.terms_.size(), b.terms_.size()));
  for (int i = 0; i <= b.degree(); ++i) a.terms_[i] -= b.terms_[i];
  a.trim();
  return a;
}

ExactPolynomial operator*(const ExactPolynomial& a, const ExactPolynomial& b) {
  if (a.is_zero() || b.is_zero()) return {};
  std::vector<Dyadic> terms(a.degree() + b.degree() + 1);
  for (int i = 0; i <= a.degree(); ++i) {
    for (int j = 0; j <= b.degree(); ++j) terms[i + j] += a.terms_[i] * b.terms_[j];
  }
  return ExactPolynomial(std::move(terms));
}

ExactPolynomial operator*(const Dyadic& factor, ExactPolynomial a) {
  for (Dyadic& term : a.terms_) term *= factor;
  a.trim();
  return a;
}

ExactPolynomial exact_quotient(ExactPolynomial a, const Dyadic& divisor) {
  for (Dyadic& term : a.terms_) term = exact_quotient(term, divisor);
  return a;
}

ExactPolynomial scaled_quotient(const ExactPolynomial& a, const ExactPolynomial& b) {
  const int n = b.degree(), last = a.degree() - n;
  if (n == 0 || a.is_zero()) return a;
  std::vector<Dyadic> terms(last + 1);
  for (int k = last; k >= 0; --k) {
    Dyadic known;
    for (int j = 1; j <= std::min(n, last - k); ++j) known += terms[k + j] * b.terms_[n - j];
    terms[k] = a.terms_[k + n] - exact_quotient(known, b.leading());
  }
  return ExactPolynomial(std::move(terms));
}

ExactPolynomial pseudo_remainder(ExactPolynomial a, const ExactPolynomial& b) {
  const int n = b.degree();
  for (int k = a.degree() - n; k >= 0; --k) {
    for (int i = 0; i < k + n; ++i) a.terms_[i] *= b.leading();
    for (int i = 0; i < n; ++i) a.terms_[k + i] -= a.leading() * b.terms_[i];
    a.terms_.pop_back();
  }
  a.trim();
  return a;
}

}  // namespace lastbit
