#include "lengths/panels.hpp"

#include <algorithm>
#include <cmath>

#include "lengths/quadrature.hpp"

namespace lastbit {
namespace {

constexpr double kSharp = 0x1p-57;
// Down to this width a panel's ends and middle are doubles.
constexpr double kNarrowest = 0x1p-50;
constexpr std::size_t kMostPanels = 4096;

}  // namespace

Panels::Panels(const Speed& speed, const LengthKernels& kernels) : kernels_(kernels) {
  if (speed.terms == 0) return;
  speed_ = speed.view();
  const auto roughly = [](const Bounded* coefficients, int terms, double u) {
    double value = 0;
    while (terms > 0) value = value * u + coefficients[--terms].hi;
    return value;
  };
  for (const double u : {-0.79, -0.23, 0.31, 0.83}) {
    double square = 0;
    for (std::int64_t axis = 0; axis < speed_.axes; ++axis) {
      const double component = roughly(speed_.velocity + axis * speed_.terms, speed_.terms, u);
      square += component * component;
    }
    const double weight = speed_.weight_terms ? roughly(speed_.weight, speed_.weight_terms, u) : 1;
    guess_ += std::sqrt(square) / (2 * weight * weight);
  }
  panels_.reserve(16);
  scratch_.resize(5 * std::max(speed_.terms, speed_.weight_terms));
  is_proven_ = guess_ > 0x1p-300 && guess_ < 0x1p300 && cover(-1, 2) &&
               length_.radius * kRadiusMargin < kSharp * centre(length_);
}

// By the Taylor coefficients at the middle, in K limbs.
template <int K>
Panels::Spread Panels::spread(const Bounded* columns, std::int64_t count, int terms, double middle, double radius) {
  double *squares = scratch_.data(), *noises = squares + terms;
  auto* row = reinterpret_cast<Ball<K, double>*>(noises + terms);
  std::fill_n(squares, 2 * terms, 0);
  for (const Bounded* column = columns; column < columns + count * terms; column += terms) {
    for (int k = 0; k < terms; ++k) row[k] = widened<K>(ball_of(column[k]));
    for (int k = 0; k < terms; ++k) {
      for (int i = terms - 2; i >= k; --i) row[i] = plus_product(row[i], row[i + 1], exactly(middle));
      const double value = distilled(row[k]).limb[0];
      squares[k] += value * value;
      noises[k] += row[k].radius + abs(value) * kUnitRoundoff + 0x1p-500;  // the last covers the square's underflow
    }
  }
  double reach = 0, noise = 0;
  for (int k = terms - 1; k >= 0; --k) {
    reach = reach * radius + (k ? std::sqrt(squares[k]) : 0);
    noise = noise * radius + noises[k];
  }
  return {std::sqrt(squares[0]), (reach + noise) * kRadiusMargin, noise};
}

Panels::Spread Panels::sharp_spread(const Bounded* columns, std::int64_t count, int terms, double middle,
                                    double radius) {
  const Spread plain = spread<1>(columns, count, terms, middle, radius);
  return plain.noise * 16 < max(plain.size, plain.reach) ? plain : spread<2>(columns, count, terms, middle, radius);
}

bool Panels::cover(double start, double width) {
  const double half = width / 2, middle = start + half, radius = 1.25 * half;
  const Spread weight =
      speed_.weight_terms ? sharp_spread(speed_.weight, 1, speed_.weight_terms, middle, radius) : Spread{1, 0, 0};
  if (weight.reach < weight.size / 4) {
    const Spread velocity = sharp_spread(speed_.velocity, speed_.axes, speed_.terms, middle, radius);
    const double least_weight = weight.size - weight.reach;
    const double rests =
        (speed_.rests_at_start ? 1 + middle + radius : 1) * (speed_.rests_at_end ? 1 - middle + radius : 1);
    const double most = half * rests * (velocity.size + velocity.reach) / (least_weight * least_weight) * kRadiusMargin;
    const bool is_negligible = most < 0x1p-68 * guess_;
    if (is_negligible || velocity.reach < 0.7 * velocity.size) {
      Precise length{{most, 0}, most};
      if (!is_negligible) {
        length = ball_of(kernels_.gauss_sum(speed_, start, {width, 0, 0}));
        length.radius += 6 * 0x1p-64 * most;
      }
      panels_.push_back({start, width, is_negligible, length_, length});
      length_ = distilled(PreciseSum().add(length_).add(length).ball());
      return panels_.size() < kMostPanels && length_.radius < kSharp * max(4 * guess_, centre(length_));
    }
  }
  return width > kNarrowest && cover(start, half) && cover(middle, half);
}

std::optional<Dyadic> Panels::place_of(const Precise& target) const {
  if (!(centre(target) > 0)) return Dyadic(0.0);
  if (!(gap(target, length_) < 0)) return Dyadic(2.0);
  const auto is_before = [&](const Panel& panel) { return gap(panel.before, target) < 0; };
  const Panel& panel = std::partition_point(panels_.begin() + 1, panels_.end(), is_before)[-1];
  const Precise wanted = distilled(PreciseSum().add(target).add(-panel.before).ball());

  // Newton's method for the distance from the panel's start, kept within a bracket. Only its residual proves anything.
  double low = 0, high = panel.width;
  Pair<double> x{panel.width * std::clamp(centre(wanted) / centre(panel.length), 0.0, 1.0), 0};
  for (int step = 0; !panel.is_negligible; ++step) {
    const Precise reached = ball_of(kernels_.gauss_sum(speed_, panel.start, {x.hi, x.lo, 0}));
    const double excess = gap(reached, wanted);
    // The first steps aim higher than is promised, which the sum's own noise may put out of reach.
    const double enough = step < 8 ? 0x1p-70 * centre(target) : kSharp / 2 * centre(length_);
    if (abs(excess) <= enough && reached.radius < 2 * kSharp * centre(length_)) break;
    if (step == 200) return std::nullopt;
    (excess < 0 ? low : high) = x.hi;
    const double slope = centre(speed_at(speed_, exactly(two_sum(panel.start, x.hi))));
    const Pair<double> moved = two_sum(x.hi, -excess / slope);
    x = two_sum(moved.hi, moved.lo + x.lo);
    if (!(x.hi >= low && x.hi <= high)) x = {(low + high) / 2, 0};
    if (x.hi == panel.width) x.lo = min(x.lo, 0);
  }
  return Dyadic(1 + panel.start) + x.hi + x.lo;
}

}  // namespace lastbit
