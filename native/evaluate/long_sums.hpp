// A net's values in numbers of a chosen length and unlimited range. Derivation: docs/bounds.md, "The exact stage".
#pragma once

#include <algorithm>

#include "evaluate/exact_basis.hpp"
#include "evaluate/findings.hpp"

namespace lastbit {

// |exact - value| <= radius. `size` is the sum of the terms' sizes, to 2^-64 of itself.
struct LongSum {
  Dyadic value, radius, size;
};

class LongSums {
 public:
  explicit LongSums(const Net& net) : net_(net), columns_(findings_of(net).columns), constants_(constants_of(net)) {
    if (net.tensor || net.family == Family::triangle) return;
    const auto is_zero = [&](int i) {
      return std::ranges::all_of(columns_, [i](const ExactColumn& c) { return c.coefficients[i].is_zero(); });
    };
    while (first_ < last_ && is_zero(first_)) ++first_;
    while (first_ < last_ && is_zero(last_)) --last_;
  }

  // Roughly, in products of two words.
  double cost(int words, double x, double y) const {
    const auto length = [](double t) { return t == 0 ? 1 : 2 + (std::abs(std::ilogb(t)) + 1) / 64.0; };
    const double exact =
        net_.x.degree * length(x) + (net_.tensor ? net_.y.degree : net_.x.degree) * length(y) * (y != 0);
    const double used = is_recursive(net_.family) ? exact : min(exact, words);
    const double terms = net_.tensor || net_.family == Family::triangle ? double(net_.terms) : last_ - first_ + 1;
    const double cuts = net_.x.cuts ? double(net_.x.degree) * net_.x.degree + double(net_.y.degree) * net_.y.degree : 0;
    return (terms + cuts) * (used * (is_recursive(net_.family) && !net_.tensor ? 4 : used) + exact / 8 + 40);
  }

  void set(int words, const Dyadic& x, const Dyadic& y) {
    words_ = words, lost_ = false;
    if (net_.family == Family::triangle) return triangle(x, y);
    axis(net_.x, constants_.x, x, first_, last_, in_x_);
    if (net_.tensor) axis(net_.y, constants_.y, y, 0, net_.y.degree, in_y_);
  }

  LongSum column(int column) {
    const std::vector<Dyadic>& c = columns_[column].coefficients;
    const std::int64_t across = net_.tensor ? net_.y.degree + 1 : 1;
    LongSum sum;
    for (std::int64_t i = 0; i < std::ssize(in_x_); ++i) {
      for (std::int64_t j = 0; j < across && !in_x_[i].is_zero(); ++j) {
        const Dyadic& coefficient = c[(first_ + i) * across + j];
        if (coefficient.is_zero() || (net_.tensor && in_y_[j].is_zero())) continue;
        Dyadic term = net_.tensor ? coefficient * in_x_[i] * in_y_[j] : coefficient * in_x_[i];
        sum.value = cut(sum.value + term);
        term.truncate(3);
        (sum.size += magnitude(term)).truncate(3);
      }
    }
    const double cuts = double(net_.terms) + net_.x.degree + net_.y.degree + 8;
    if (lost_) sum.radius = (sum.size * (2 * cuts)).times_two_to(64 - 64 * words_);
    return sum;
  }

 private:
  Dyadic cut(Dyadic x) {
    lost_ |= x.truncate(words_);
    return x;
  }

  Dyadic power(const Dyadic& base, int exponent) {
    if (exponent < 2) return exponent ? base : Dyadic(1.0);
    const Dyadic half = power(base, exponent / 2);
    return exponent % 2 ? cut(cut(half * half) * base) : cut(half * half);
  }

  std::vector<Dyadic> powers(const Dyadic& base, int degree) {
    std::vector<Dyadic> out(degree + 1, 1.0);
    for (int i = 1; i <= degree; ++i) out[i] = cut(out[i - 1] * base);
    return out;
  }

  // The functions from `first` to `last`.
  void axis(const Axis& axis, const std::vector<Dyadic>& constants, const Dyadic& t, int first, int last,
            std::vector<Dyadic>& out) {
    if (is_recursive(net_.family)) {
      out = recursive_basis(net_.family, axis, Dyadic(1.0), [&](const Dyadic& f) { return f * t; });
      out.resize(last + 1);
      out.erase(out.begin(), out.begin() + first);
      return;
    }
    out.resize(last - first + 1);
    out[0] = power(t, first);
    for (int i = 1; i <= last - first; ++i) out[i] = cut(out[i - 1] * t);
    if (net_.family == Family::monomial) return;
    const Dyadic rest = Dyadic(1.0) - t;
    Dyadic factor = power(rest, axis.degree - last);
    for (int i = last; i >= first; --i) {
      Dyadic& f = out[i - first];
      f = cut(f * factor);
      if (!constants.empty()) f = cut(f * constants[i]);
      if (i > first) factor = cut(factor * rest);
    }
  }

  void triangle(const Dyadic& s, const Dyadic& t) {
    const int n = net_.x.degree;
    const std::vector<Dyadic> of_rest = powers(Dyadic(1.0) - s - t, n), of_s = powers(s, n), of_t = powers(t, n);
    in_x_.clear();
    for (int k = 0; k <= n; ++k) {
      for (int j = 0; j <= n - k; ++j) {
        in_x_.push_back(cut(cut(cut(of_s[j] * of_t[k]) * of_rest[n - j - k]) * constants_.x[in_x_.size()]));
      }
    }
  }

  const Net& net_;
  const std::vector<ExactColumn>& columns_;
  const Findings::Constants& constants_;
  int first_ = 0, last_ = net_.x.degree;  // in one variable, the coefficients outside these are zero
  int words_ = 0;
  bool lost_ = false;
  std::vector<Dyadic> in_x_, in_y_;
};

}  // namespace lastbit
