#include "lengths/speed.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/precise.hpp"
#include "lengths/quadrature.hpp"
#include "splines/bezier_form.hpp"

namespace lastbit {
namespace {

// The change to powers costs a bit for each degree.
constexpr int kLargestDegree = 40;

// From the piece's coefficients to those of the powers of u, times 2^n: sum C(n, i) b_i (1 + u)^i (1 - u)^(n - i).
void to_powers(Precise* row, const CurvePiece& piece) {
  const int n = piece.degree;
  if (piece.knots) to_bezier_form(piece.knots, n, row);
  for (int i = 1; i <= n; ++i) {
    // These binomials are doubles.
    const Precise term = product<2>(row[i], exactly(binomials(n)[i].limb[0]));
    const std::span<const Precise> factors = binomials(i);
    row[i] = precise(0);
    for (int k = i; k >= 0; --k) {
      PreciseSum sum;
      sum.add(row[k]).add_product(term, exactly(factors[k].limb[0]));
      row[k] = distilled(k ? sum.add(-row[k - 1]).ball() : sum.ball());
    }
  }
}

int moderate_exponent(double size) { return std::clamp(std::ilogb(size), -1000, 1000); }

}  // namespace

std::optional<Speed> speed_of(const CurvePiece& piece) {
  const int n = piece.degree;
  const auto offset = [&](int i, std::int64_t axis) {
    return two_sum(piece.points[i * piece.stride + axis], -piece.points[axis]);
  };
  double extent = 0;
  for (int i = 1; i <= n; ++i) {
    for (std::int64_t axis = 0; axis < piece.axes; ++axis) extent = max(extent, abs(offset(i, axis).hi));
  }
  Speed speed;
  if (extent == 0) return speed;
  if (n > kLargestDegree || extent == kInfinity) return std::nullopt;
  const int exponent = moderate_exponent(extent);
  const double scale = power_of_two(-exponent);
  speed.exponent = piece.weights ? exponent : exponent - n;
  // A handle of no length is common, and would cost as many panels as a cusp. Its factor is divided out.
  const auto repeats = [&](int i) {
    const double* point = piece.points + i * piece.stride;
    return !piece.weights && !piece.knots && std::equal(point, point + piece.axes, point + piece.stride);
  };
  speed.rests_at_start = repeats(0), speed.rests_at_end = repeats(n - 1);
  speed.terms = piece.weights ? 2 * n - 1 : n - speed.rests_at_start - speed.rests_at_end;
  speed.velocity.reserve(piece.axes * speed.terms);

  Precise weights[kLargestDegree + 1], bottom[kLargestDegree + 1], top[kLargestDegree + 1];
  if (piece.weights) {
    double heaviest = 0;
    for (int i = 0; i <= n; ++i) heaviest = max(heaviest, piece.weights[i * piece.weight_stride]);
    const double lighter = power_of_two(-moderate_exponent(heaviest));
    for (int i = 0; i <= n; ++i) {
      bottom[i] = weights[i] = {{piece.weights[i * piece.weight_stride] * lighter, 0}, kRadiusFloor};
    }
    to_powers(bottom, piece);
    for (int k = 0; k <= n; ++k) speed.weight.push_back(bounded(bottom[k]));
  }
  for (std::int64_t axis = 0; axis < piece.axes; ++axis) {
    for (int i = 0; i <= n; ++i) {
      top[i] = {{offset(i, axis).hi * scale, offset(i, axis).lo * scale}, kRadiusFloor};
      if (piece.weights) top[i] = product<2>(top[i], weights[i]);
    }
    to_powers(top, piece);
    Precise once = precise(0), twice = precise(0);
    for (int k = 1; k <= speed.terms; ++k) {
      // The term in u^(k - 1) of top' bottom - top bottom'.
      Precise term = piece.weights ? precise(0) : product<2>(top[k], exactly<double>(k));
      for (int i = std::max(0, k - n); piece.weights && i <= std::min(k, n); ++i) {
        term = plus_product(term, product<2>(top[i], bottom[k - i]), exactly<double>(2 * i - k));
      }
      if (speed.rests_at_start) term = once = PreciseSum().add(term).add(-once).ball();
      if (speed.rests_at_end) term = twice = PreciseSum().add(term).add(twice).ball();
      speed.velocity.push_back(bounded(distilled(term)));
    }
  }
  return speed;
}

}  // namespace lastbit
