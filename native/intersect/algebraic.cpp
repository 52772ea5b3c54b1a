// Derivation: docs/exact-intersections.md.
#include "intersect/algebraic.hpp"

#include <algorithm>
#include <cmath>

#include "intersect/exact_pair.hpp"
#include "intersect/frame.hpp"

namespace lastbit {
namespace {

// Beyond these limits FLINT's asymptotically fast algebra is the better choice, and its effort is governed.
constexpr int kLargestDegree = 12, kLargestResultant = 18, kWidestAxis = 256;

// A power of two for each axis that brings its largest coordinate to [1, 2).
std::optional<Point> axis_scales(Coordinates first, Coordinates second) {
  Point scale{1, 1};
  for (int axis = 0; axis < 2; ++axis) {
    double largest = 0;
    int lowest = kNoBits;
    for (const Coordinates curve : {first, second}) {
      for (std::size_t i = axis; i < curve.size(); i += 2) {
        if (!std::isfinite(curve[i])) return std::nullopt;
        largest = max(largest, abs(curve[i])), lowest = std::min(lowest, lowest_bit(curve[i]));
      }
    }
    if (largest == 0) continue;
    const int highest = std::ilogb(largest);
    if (highest - lowest > kWidestAxis || std::abs(highest) > 1022) return std::nullopt;
    scale[axis] = power_of_two(-highest);
  }
  return scale;
}

// Rounded parameters decide the order of the points, so they must differ.
bool are_distinct(const std::vector<Crossing>& points) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (points[i].s == points[j].s && points[i].t == points[j].t) return false;
    }
  }
  return true;
}

}  // namespace

bool exact_meetings(Coordinates first, Coordinates second, Meetings& out) {
  const std::optional<Point> scale = axis_scales(first, second);
  if (!scale || std::max(degree_of(first), degree_of(second)) > kLargestDegree) return false;
  const ExactBezier a(first), b(second.empty() ? first : second);
  const ExactPair pair{a, b, *scale, out};
  if (is_straight(a) && is_straight(b)) return straight_meetings(pair, second.empty()) && are_distinct(out.points);
  if (second.empty()) return is_invertible(a) && node_crossings(pair, true, true) && are_distinct(out.points);
  if (a.degree() == 0 || b.degree() == 0) return point_meetings(pair);
  if (a.degree() * b.degree() > kLargestResultant) return false;
  if (is_invertible(a) && (a.degree() < b.degree() || !is_invertible(b))) {
    // Curves that overlap have equal degrees, so only points come back.
    if (!eliminated_meetings({b, a, *scale, out})) return false;
    for (Crossing& point : out.points) std::swap(point.s, point.t);
  } else if (!is_invertible(b) || !eliminated_meetings(pair)) {
    return false;
  }
  return are_distinct(out.points);
}

}  // namespace lastbit
