// A span's basis functions in exact arithmetic, over a common denominator.
#pragma once

#include <algorithm>
#include <vector>

#include "evaluate/exact_results.hpp"
#include "exact/polynomial.hpp"
#include "splines/problem.hpp"

namespace lastbit {

// The differences of knots that one level of the recurrence divides by.
struct LevelWidths {
  Dyadic common = 1.0;            // the product of the distinct ones
  std::vector<Dyadic> cofactors;  // `common` over each

  // `window` is a span's, and `level` runs from 1 to the degree.
  LevelWidths(const double* window, int degree, int level) {
    std::vector<Dyadic> widths;
    for (int j = 0; j < level; ++j) {
      const Dyadic width = Dyadic(window[degree + j]) - window[degree - level + j];
      if (std::ranges::find(widths, width) == widths.end()) common *= width;
      widths.push_back(width);
    }
    for (const Dyadic& width : widths) cofactors.push_back(exact_quotient(common, width));
  }
};

// So many levels take a few milliseconds whatever the knots, and are not worth a look at the clock.
constexpr int kQuickLevels = 7;

template <class T>
struct ExactBasis {
  std::vector<T> numerators;
  Dyadic denominator = 1.0;  // positive, and the same for every order
};

// The derivatives of this order at x, which is a Dyadic or an ExactPolynomial. `one` is 1 in that type.
// Knots of very different sizes make the numbers long. Once `budget` is spent, the result is unfinished.
template <class T>
ExactBasis<T> exact_basis(const SplineAxis& axis, bool in_powers, std::int64_t span, const T& x, const T& one,
                          int order, TimeBudget* budget = nullptr) {
  const int degree = axis.degree;
  const double* window = axis.window(span);
  ExactBasis<T> basis{std::vector<T>(degree + 1)};
  std::vector<T>& of = basis.numerators;
  if (in_powers) {
    T power = one;
    for (int i = order; i <= degree; ++i, power = power * (x - Dyadic(axis.breaks[span]) * one)) {
      of[i] = power;
      for (int factor = i; factor > i - order; --factor) of[i] = Dyadic(factor) * of[i];
    }
    return basis;
  }
  if (order <= degree) of[0] = one;
  for (int level = 1; level <= degree; ++level) {
    if (budget && level > kQuickLevels && !budget->lasts()) break;
    const LevelWidths widths(window, degree, level);
    basis.denominator *= widths.common;
    const auto rising = [&](int knot) {
      return level > degree - order ? Dyadic(level) * one : x - Dyadic(window[knot]) * one;
    };
    T carried{};
    for (int j = 0; j < level; ++j) {
      const T share = widths.cofactors[j] * of[j];
      of[j] = carried - share * rising(degree + j);
      carried = share * rising(degree - level + j);
    }
    of[level] = carried;
  }
  return basis;
}

}  // namespace lastbit
