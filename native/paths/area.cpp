#include "paths/area.hpp"

#include <algorithm>
#include <array>

#include "arithmetic/ball_quotient.hpp"
#include "arithmetic/ball_sqrt.hpp"

namespace lastbit {
namespace {

Dyadic exact_cross(Point a, Point b) { return Dyadic(a[0]) * b[1] - Dyadic(a[1]) * b[0]; }

// The share of its control triangle that lies between an arc and its chord. Unbounded well past a quarter turn.
Precise bulge_share(const double* weights) {
  constexpr int kTerms = 48;
  static const auto terms = [] {
    std::array<Precise, kTerms> all;
    for (int k = 0; k < kTerms; ++k) all[k] = ball_quotient<2>(precise((k + 1) * (k + 2)), precise(2 * k + 3));
    return all;
  }();
  const auto sum = [](const Precise& a, const Precise& b) { return distilled(PreciseSum().add(a).add(b).ball()); };
  const Precise mean = ball_sqrt(product<2>(exactly(weights[0]), exactly(weights[2]))), middle = precise(weights[1]);
  const Precise z = ball_quotient<2>(sum(mean, -middle), sum(mean, middle));
  if (!(z.limb_sizes() + z.radius < 0.199)) return {{0, 0}, kInfinity};
  Precise series = precise(0);
  for (int k = kTerms - 1; k >= 0; --k) series = distilled(plus_product(terms[k], -z, series));
  series.radius += 0x1p-105;
  const Precise above = sum(precise(1), z);
  return product<2>(product<2>(series, sum(precise(1), -z)), product<2>(above, above));
}

}  // namespace

void AreaSum::add(Segments path, std::size_t from, std::size_t to) {
  const double* known_weights = nullptr;
  Precise share{};
  for (std::size_t row = from; row < to; ++row) {
    const Segment& s = path[row];
    const auto c = [&](int i, int j) { return exact_cross(s.point(i), s.point(j)); };
    if (s.begins) {
      std::size_t last = row;
      while (last + 1 < path.size() && !path[last + 1].begins) ++last;
      without_bulges += exact_cross(path[last].end(), s.start()) * 30;
    }
    if (s.degree() == 1 || s.is_arc()) {
      without_bulges += c(0, 3) * 30;
    } else if (s.degree() == 2) {
      without_bulges += (c(0, 1) + c(1, 2)) * 20 + c(0, 2) * 10;
    } else {
      without_bulges += (c(0, 1) + c(2, 3)) * 18 + (c(0, 2) + c(1, 2) + c(1, 3)) * 9 + c(0, 3) * 3;
    }
    if (!s.is_arc()) continue;
    if (!known_weights || !std::equal(s.weights, s.weights + 3, known_weights)) {
      share = bulge_share(known_weights = s.weights);
    }
    if (!(share.radius < 1)) {
      is_bounded = false;
      continue;
    }
    const Dyadic triangle = (c(0, 1) + c(1, 2) - c(0, 2)) * 30;
    bulges += triangle * (Dyadic(share.limb[0]) + share.limb[1]);
    doubt += magnitude(triangle) * (share.radius * kRadiusMargin);
  }
}

void AreaSum::add(const AreaSum& other) {
  without_bulges += other.without_bulges, bulges += other.bulges, doubt += other.doubt;
  is_bounded = is_bounded && other.is_bounded;
}

double AreaSum::rounded() const {
  const Dyadic middle = without_bulges + bulges;
  const double least = nearest_ratio(middle - doubt, 60);
  return is_bounded && least == nearest_ratio(middle + doubt, 60) ? least + 0.0 : kNotANumber;
}

}  // namespace lastbit
