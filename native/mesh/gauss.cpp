// The rules are worked out in double-double arithmetic and then rounded. A long double would give other bits on each
// architecture, since it has 53, 64 or 113 of them.
#include "mesh/gauss.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "arithmetic/pair.hpp"

namespace lastbit {
namespace {

using Wide = Pair<double>;
constexpr Wide kOne{1, 0};

Wide difference(Wide a, Wide b) {
  const Wide leading = two_sum(a.hi, -b.hi);
  return two_sum(leading.hi, leading.lo + (a.lo - b.lo));
}

double rounded(Wide a) { return a.hi + a.lo; }

// Newton's iteration for root i of the Legendre polynomial of degree n.
GaussPoint gauss_point(int n, int i) {
  Wide x{std::cos(std::numbers::pi * (i + 0.75) / (n + 0.5)), 0}, slope = kOne, gap = kOne;
  for (int step = 0; step < 8; ++step) {
    Wide before = kOne, last = x;
    for (int k = 1; k < n; ++k) {
      const Wide next = difference(multiply(multiply(x, last), 2.0 * k + 1), multiply(before, 1.0 * k));
      before = std::exchange(last, divide(next, Wide{k + 1.0, 0}));
    }
    gap = difference(kOne, multiply(x, x));
    slope = divide(multiply(difference(before, multiply(x, last)), 1.0 * n), gap);
    x = difference(x, divide(last, slope));
  }
  return {rounded(difference(kOne, x)) / 2, rounded(divide(kOne, multiply(gap, multiply(slope, slope))))};
}

}  // namespace

const std::vector<GaussPoint>& gauss_rule(int degree) {
  static const auto rules = [] {
    std::vector<std::vector<GaussPoint>> all(24);
    for (int n = 1; n <= 24; ++n) {
      for (int i = 0; i < n; ++i) all[n - 1].push_back(gauss_point(n, i));
    }
    return all;
  }();
  return rules[degree / 2];
}

}  // namespace lastbit
