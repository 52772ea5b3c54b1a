#include "intersect/rational.hpp"

#include <cmath>
#include <utility>

#include "intersect/ends.hpp"

namespace lastbit {
namespace {

// A curve's point and tangent, each times `weight`.
struct Sample {
  Dyadic point[2], tangent[2], weight = 1.0;

  Sample(Coordinates curve, const Ratio& ratio) {
    const int n = degree_of(curve);
    const Dyadic whole = ratio.at + ratio.rest;
    const auto factors = binomials(n - 1);
    // Horner's rule gives the last two points of de Casteljau's algorithm.
    Dyadic before[2], after[2], power = 1.0;
    for (int i = 0; i < n; ++i) {
      const Dyadic factor = power * factors[i].limb[0];
      for (int axis = 0; axis < 2; ++axis) {
        before[axis] = before[axis] * ratio.rest + factor * curve[2 * i + axis];
        after[axis] = after[axis] * ratio.rest + factor * curve[2 * i + 2 + axis];
      }
      power *= ratio.at, weight *= whole;
    }
    for (int axis = 0; axis < 2; ++axis) {
      point[axis] = before[axis] * ratio.rest + after[axis] * ratio.at;
      tangent[axis] = (after[axis] - before[axis]) * whole * double(n);
    }
  }
};

double rounded(const Dyadic& a, const Dyadic& b, int exponent = 0) {
  return a.is_zero() ? 0.0 : nearest_ratio(a, b, exponent);
}

Place place_of(const Ratio& ratio) {
  const Dyadic whole = ratio.at + ratio.rest;
  return {rounded(ratio.at, whole), rounded(ratio.rest, whole)};
}

// The first convergent of x's continued fraction that is close to x, if it is simple and in [0, 1].
std::optional<Ratio> fraction_near(double x) {
  constexpr double kClose = 0x1p-40, kLargestDenominator = 0x1p16;
  if (!(x > -kClose && x < 1 + kClose)) return std::nullopt;
  x = min(max(x, 0.0), 1.0);
  double p = 0, q = 1, p_before = 1, q_before = 0;
  for (double remainder = x; abs(x * q - p) > kClose * q;) {
    const double term = std::floor(1 / remainder);
    remainder = 1 / remainder - term;
    p_before = std::exchange(p, term * p + p_before), q_before = std::exchange(q, term * q + q_before);
    if (!(q <= kLargestDenominator)) return std::nullopt;
  }
  return Ratio{p, q - p};
}

}  // namespace

std::optional<Ratio> ratio_on_line(Coordinates line, Coordinates curve, const Ratio& parameter) {
  const Sample sample(curve, parameter);
  const int axis = line[0] == line[2];
  Ratio ratio{sample.point[axis] - sample.weight * line[axis], sample.weight * line[2 + axis] - sample.point[axis]};
  if (line[2 + axis] < line[axis]) ratio = {-ratio.at, -ratio.rest};
  if (ratio.at.sign() < 0 || ratio.rest.sign() < 0) return std::nullopt;
  return ratio;
}

std::optional<Crossing> crossing_at(const Frame& frame, Coordinates first, Coordinates second, const Ratio& s,
                                    const Ratio& t) {
  const Sample a(first, s), b(second, t);
  for (int axis = 0; axis < 2; ++axis) {
    if (a.point[axis] * b.weight != b.point[axis] * a.weight) return std::nullopt;
  }
  const Place here = place_of(s), there = place_of(t);
  const Dyadic determinant = a.tangent[0] * b.tangent[1] - a.tangent[1] * b.tangent[0];
  double condition = kInfinity;
  if (!determinant.is_zero()) {
    const int x_scale = std::ilogb(frame.scale[0]), y_scale = std::ilogb(frame.scale[1]);
    const auto tangent = [&](const Sample& of) {
      return Point{rounded(of.tangent[0], of.weight, x_scale), rounded(of.tangent[1], of.weight, y_scale)};
    };
    const double area = rounded(determinant, a.weight * b.weight, x_scale + y_scale);
    if (abs(area) < 0x1p-900) return std::nullopt;
    condition = intersection_condition(here.at, there.at, tangent(a), tangent(b), area,
                                       magnitude_at(frame, first, here) + magnitude_at(frame, second, there));
  }
  const double x = rounded(a.point[0], a.weight), y = rounded(a.point[1], a.weight);
  return Crossing{here.at, there.at, x, y, condition, !determinant.is_zero()};
}

std::optional<Crossing> rational_crossing_near(const Frame& frame, Coordinates first, Coordinates second, double s,
                                               double t) {
  std::optional<Ratio> here = fraction_near(s), there = fraction_near(t);
  if (here && degree_of(second) == 1) {
    there = ratio_on_line(second, first, *here);
  } else if (there && degree_of(first) == 1) {
    here = ratio_on_line(first, second, *there);
  }
  return here && there ? crossing_at(frame, first, second, *here, *there) : std::nullopt;
}

}  // namespace lastbit
