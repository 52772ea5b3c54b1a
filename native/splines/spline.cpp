#include "splines/spline.hpp"

#include <algorithm>
#include <numeric>

#include "splines/search.hpp"

namespace lastbit {

OwnedAxis::OwnedAxis(std::span<const double> knots, int degree, Outside outside) : knots_(knots.begin(), knots.end()) {
  const std::int64_t count = std::ssize(knots) - degree - 1;
  for (std::int64_t i = degree; i < count; ++i) {
    if (knots[i] < knots[i + 1]) breaks_.push_back(knots[i]), first_.push_back(static_cast<std::int32_t>(i - degree));
  }
  breaks_.push_back(knots[count]);
  const std::int64_t spans = std::ssize(first_), buckets = spans * (spans <= 1 << 12 ? 16 : 2);
  const double scale = static_cast<double>(buckets) / (breaks_.back() - breaks_[0]);
  before_bucket_.resize(buckets + 1);
  view_ = {degree,
           outside,
           spans,
           breaks_.data(),
           first_.data(),
           knots_.data(),
           scale < kInfinity ? scale : 0,
           static_cast<double>(buckets - 1),
           before_bucket_.data()};
  for (std::int64_t i = 1; i < spans; ++i)
    ++before_bucket_[static_cast<std::int64_t>(bucket_of(view_, breaks_[i])) + 1];
  std::partial_sum(before_bucket_.begin(), before_bucket_.end(), before_bucket_.begin());
}

bool OwnedAxis::is_moderate() const {
  const auto is_narrow = [](double a, double b) { return b - a < 0x1p-200; };
  return knots_.back() - knots_[0] < 0x1p200 && std::ranges::adjacent_find(breaks_, is_narrow) == breaks_.end();
}

OwnedSpline::OwnedSpline(std::vector<OwnedAxis> axes, std::span<const double> coefficients, int columns,
                         std::span<const double> weights, bool in_powers)
    : axes_(std::move(axes)) {
  const bool tensor = axes_.size() == 2, rational = !weights.empty();
  constexpr double kUnit[] = {0, 1};
  if (!tensor) axes_.emplace_back(kUnit, 0, Outside::extend);
  points_.reserve(coefficients.size() + weights.size() + 1);
  if (!rational) points_.assign(coefficients.begin(), coefficients.end());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    points_.insert(points_.end(), &coefficients[i * columns], &coefficients[i * columns] + columns);
    points_.push_back(weights[i]);
  }
  points_.push_back(0);

  const auto largest = [](std::span<const double> numbers) {
    return std::accumulate(numbers.begin(), numbers.end(), 1.0, [](double a, double b) { return max(a, abs(b)); });
  };
  const bool has_pairs = !in_powers && axes_[0].is_moderate() && axes_[1].is_moderate();
  const double floor = has_pairs ? 0x1p-800 * largest(coefficients) * largest(weights) : kInfinity;
  const int width = columns + rational;
  view_ = {axes_[0].view(), axes_[1].view(),
           tensor,          rational,
           in_powers,       columns,
           width,           axes_[1].coefficient_count() * width,
           points_.data(),  floor};
}

}  // namespace lastbit
