#include "extremes/ball_roots.hpp"

namespace lastbit::extremes {
namespace {

// The first cut misses the roots that whole numbers and symmetry give. All cuts of these depths are exact.
constexpr double kFirstCut = 475.0 / 1024;
constexpr int kDeepest = 36;

}  // namespace

bool BallRoots::find(std::span<const Precise> form, bool only_rising) {
  form_ = form, only_rising_ = only_rising, degree_ = static_cast<int>(form.size()) - 1;
  roots.clear();
  whole_.resize(form.size());
  rows_.resize(std::max(rows_.size(), form.size() * (kDeepest + 1)));
  const std::span<const Precise> binomial = binomials(degree_);
  double size = 0, radius = 0;
  for (int i = 0; i <= degree_; ++i) {
    rows_[i] = whole_[i] = centre(form[i]) / binomial[i].limb[0];
    if (!(abs(whole_[i]) < 0x1p900 && form[i].radius < 0x1p900)) return false;
    size = max(size, abs(whole_[i])), radius = max(radius, form[i].radius / binomial[i].limb[0]);
  }
  error_ = radius * kRadiusMargin + 4 * kUnitRoundoff * size + kRadiusFloor;
  rounding_ = 4 * (degree_ + 1) * kUnitRoundoff * (size + error_) + kRadiusFloor;
  steepest = 2 * degree_ * (size + error_) * kRadiusMargin;
  return isolate(0, 0, 1, error_);
}

bool BallRoots::isolate(int depth, double low, double high, double error) {
  const int m = degree_;
  double* b = &rows_[depth * (m + 1)];
  if (!(abs(b[0]) > error && abs(b[m]) > error)) return false;
  int changes = 0;
  for (int i = 1; i <= m; ++i) changes += abs(b[i]) > error ? (b[i] > 0) != (b[i - 1] > 0) : 2;
  if (changes == 0) return true;
  if (changes == 1) return (only_rising_ && b[0] > 0) || enclose(low, high, b[0], b[m]);
  if (depth == kDeepest) return false;

  // The left part goes a row down, and then the right part.
  const double share = depth == 0 ? kFirstCut : 0.5, middle = low + share * (high - low);
  double* part = b + m + 1;
  for (int k = 0; k <= m; ++k) {
    part[k] = b[0];
    for (int i = 0; i < m - k; ++i) b[i] = (1 - share) * b[i] + share * b[i + 1];
  }
  if (!isolate(depth + 1, low, middle, error + rounding_)) return false;
  std::copy_n(b, m + 1, part);
  return isolate(depth + 1, middle, high, error + rounding_);
}

std::pair<double, double> BallRoots::value_and_slope(double u) const {
  double b[3 * kLargestLinkDegree];
  const double* from = whole_.data();
  for (int count = degree_; count > 1; --count, from = b) {
    for (int i = 0; i < count; ++i) b[i] = (1 - u) * from[i] + u * from[i + 1];
  }
  return {(1 - u) * from[0] + u * from[1], degree_ * (from[1] - from[0])};
}

bool BallRoots::enclose(double low, double high, double at_low, double at_high) {
  // Newton's method inside a bracket. Nothing rests on its accuracy.
  double u = low + (high - low) * (at_low / (at_low - at_high)), from = low, to = high;
  for (int step = 0; step < 60; ++step) {
    const auto [value, slope] = value_and_slope(u);
    const double next = u - value / slope;
    if (abs(next - u) < 0x1p-32) {
      u = next;
      break;
    }
    ((value > 0) == (at_low > 0) ? from : to) = u;
    u = from < next && next < to ? next : (from + to) / 2;
  }
  if (!(low < u && u < high)) return false;

  const Precise value = value_at(form_, precise(u));
  const double slope = value_and_slope(u).second, step = -centre(value) / slope;
  const double doubt = value.radius * kRadiusMargin / abs(slope) + kRadiusFloor, reach = 2 * (abs(step) + doubt);
  // Within `reach` of u, the true slope is off by at most this share of `slope`.
  const double drift = (3 * degree_ * (error_ + rounding_) + 2 * degree_ * steepest * reach) / abs(slope);
  if (!(drift < 0.25 && low < u - reach && u + reach < high)) return false;
  roots.push_back(distilled(Precise{{u, step}, 1.5 * (doubt + abs(step) * (drift + 3 * kUnitRoundoff))}));
  return true;
}

}  // namespace lastbit::extremes
