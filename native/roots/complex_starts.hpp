// Where Aberth's iteration starts (Bini, "Numerical computation of polynomial zeros by means of Aberth's method").
// No function of the C library that rounds is used, so that every machine takes the same path.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "roots/complex_number.hpp"

namespace lastbit {

// The number mantissa * 2^exponent.
struct WideComplex {
  ComplexDouble mantissa;
  std::int64_t exponent;
};

inline ComplexDouble near_unit_circle(double turns) {
  const double angle = (turns - std::floor(turns) - 0.5) * (6.283185307179586 / 64);
  ComplexDouble z{1 - angle * angle / 2, angle - angle * angle * angle / 6};
  for (int doubling = 0; doubling < 6; ++doubling) z = z * z;
  return z;
}

// One circle for each edge of the upper hull of the coefficients' logarithms, of which the outer two are finite.
inline std::vector<WideComplex> starting_points(std::span<const double> logs) {
  const auto rise = [&](int from, int to) { return (logs[to] - logs[from]) / (to - from); };
  std::vector<int> hull;
  for (int k = 0; k < std::ssize(logs); ++k) {
    if (logs[k] == -kInfinity) continue;
    while (hull.size() > 1 && rise(hull.end()[-2], hull.back()) <= rise(hull.back(), k) + 0x1p-6) hull.pop_back();
    hull.push_back(k);
  }
  std::vector<WideComplex> points;
  for (std::size_t edge = 1; edge < hull.size(); ++edge) {
    const int from = hull[edge - 1], count = hull[edge] - from;
    const double log = -rise(from, hull[edge]), whole = std::floor(log);
    // The offset keeps the points out of any symmetry, which the iteration would never leave.
    const double offset = 0.11 + 0.381966 * from;
    for (int i = 0; i < count; ++i) {
      const double turns = (i + 0.17 + 0.05 * (i % 3)) / count + offset;
      points.push_back({near_unit_circle(turns) * (1 + (log - whole)), static_cast<std::int64_t>(whole)});
    }
  }
  return points;
}

}  // namespace lastbit
