#include "evaluate/net.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "arithmetic/pair.hpp"

namespace lastbit {
namespace {

void check_tables(const Basis& basis, const AxisTables& axis) {
  const std::int64_t n = axis.degree;
  std::int64_t constants = 0;
  if (basis.family == Family::bernstein) constants = n + 1;
  if (basis.family == Family::legendre || basis.family == Family::three_term) constants = 3 * n;
  if (basis.family == Family::triangle) constants = basis.terms();
  const std::int64_t cuts = basis.family == Family::corner_cutting ? n * (n + 1) / 2 : 0;
  if (n < 0 || std::ssize(axis.constants) != constants * kLimbs || std::ssize(axis.cuts) != cuts) {
    throw std::invalid_argument("a basis's tables do not fit its degree");
  }
}

}  // namespace

std::int64_t Basis::terms() const {
  const std::int64_t n = x.degree;
  if (family == Family::triangle) return (n + 1) * (n + 2) / 2;
  return (n + 1) * (tensor ? y.degree + 1 : 1);
}

OwnedNet::OwnedNet(Basis basis, std::span<const double> coefficients, int columns) : basis_(std::move(basis)) {
  const std::int64_t terms = std::ssize(coefficients) / std::max(columns, 1);
  coefficients_.reserve(coefficients.size());
  for (int column = 0; column < columns; ++column) {
    double largest = 0;
    int grain = kNoBits;
    for (std::int64_t i = 0; i < terms; ++i) {
      largest = max(largest, abs(coefficients[i * columns + column]));
      grain = std::min(grain, lowest_bit(coefficients[i * columns + column]));
    }
    const int exponent = largest == 0 ? 0 : std::ilogb(largest);
    columns_.push_back({exponent, grain - exponent});
    for (std::int64_t i = 0; i < terms; ++i) {
      coefficients_.push_back(std::ldexp(coefficients[i * columns + column], -exponent));
    }
  }
  finish(1);
}

OwnedNet::OwnedNet(Basis basis, std::vector<double> limbs, std::vector<Column> columns)
    : basis_(std::move(basis)), coefficients_(std::move(limbs)), columns_(std::move(columns)) {
  finish(kLimbs);
}

void OwnedNet::finish(int limbs) {
  check_tables(basis_, basis_.x);
  if (basis_.tensor) check_tables(basis_, basis_.y);
  const std::int64_t terms = basis_.terms(), count = terms * std::ssize(columns_);
  if (count == 0 || std::ssize(coefficients_) != count * limbs) {
    throw std::invalid_argument("the coefficients do not fit the basis");
  }

  const bool nested = !basis_.tensor && basis_.family == Family::bernstein;
  leading_.reserve(count);
  for (std::int64_t i = 0; i < count; ++i) {
    Pair<double> c{coefficients_[i * limbs], limbs > 1 ? coefficients_[i * limbs + 1] : 0};
    if (nested) {
      const double* binomial = &basis_.x.constants[i % terms * kLimbs];
      // The detour through 2^-64 keeps the largest binomials from overflowing in Split.
      const double shrink = binomial[0] > 0x1p900 ? 0x1p-64 : 1;
      c = multiply(c, Pair<double>{binomial[0] * shrink, binomial[1] * shrink});
      c = {c.hi / shrink, c.lo / shrink};
    }
    leading_.push_back({c.hi, c.lo, abs(c.hi)});
  }

  // docs/bounds.md, "Underflow": within reach, powers of the parameters amplify an error by at most 2^200.
  const int degree = basis_.x.degree + (basis_.tensor ? basis_.y.degree : 0);
  int amplification = 200;
  if (basis_.family == Family::bernstein && basis_.tensor) amplification += degree;
  if (basis_.family == Family::triangle) amplification += 2 * degree;

  net_ = {.family = basis_.family,
          .tensor = basis_.tensor,
          .x = basis_.x.view(),
          .y = basis_.y.view(),
          .terms = terms,
          .columns = static_cast<int>(columns_.size()),
          .limbs = limbs,
          .coefficients = coefficients_.data(),
          .leading = leading_.data(),
          .column = columns_.data(),
          .reach = std::exp2(199.0 / std::max(degree, 1)),
          .floor = power_of_two(amplification - 1000),
          .owner = this};
}

}  // namespace lastbit
