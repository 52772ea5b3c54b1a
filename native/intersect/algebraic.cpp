// Derivation: docs/exact-intersections.md.
#include "intersect/algebraic.hpp"

#include <algorithm>
#include <cmath>

#include "intersect/exact_pair.hpp"
#include "intersect/frame.hpp"

namespace lastbit {
namespace {

// Beyond these limits FLINT's asymptotically fast algebra is the better choice, and its effort is governed.
constexpr int kLargestDegree = 12, kWidestAxis = 256;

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

ExactCurve exact_bezier(Coordinates points) {
  ExactCurve curve;
  for (int axis = 0; axis < 2; ++axis) {
    std::vector<Dyadic> column(degree_of(points) + 1);
    for (std::size_t i = 0; i < column.size(); ++i) column[i] = points[2 * i + axis];
    (axis ? curve.y : curve.x) = ExactPolynomial::from_bernstein(std::move(column));
  }
  return curve;
}

class BezierRecord final : public ExactRecord {
 public:
  BezierRecord(Coordinates first, Coordinates second, Point scale, Meetings& out)
      : curves{exact_bezier(first), exact_bezier(second)}, points_{first, second}, scale_(scale), out_(out) {}

  bool point(bool swapped, UnitRoot& s, const ExactParameter& t, bool transversal,
             const Determinant& determinant) override {
    const std::optional<Parameter> near_s = rounded({s}), near_t = rounded(t);
    if (!near_s || !near_t) return false;
    std::optional<double> condition = kInfinity;
    if (transversal) {
      const Motion a(points_[swapped], *near_s, scale_), b(points_[!swapped], *near_t, scale_);
      const std::optional<double> plain = plain_determinant(a, b);
      if (!plain && !determinant) return false;
      condition =
          meeting_condition(*near_s, *near_t, a, b, plain ? *plain : determinant(Dyadic(scale_[0]) * scale_[1]));
    }
    if (!condition) return false;
    const double at[2] = {near_s->value, near_t->value};
    const ExactPolynomial &x = curves[swapped].x, &y = curves[swapped].y;
    out_.points.push_back({at[swapped], at[!swapped], s.rounded(x), s.rounded(y), *condition, transversal});
    return true;
  }

  bool stretch(UnitRoot s0, UnitRoot t0, UnitRoot s1, UnitRoot t1) override {
    out_.overlaps.push_back({{s0.rounded(), s1.rounded()}, {t0.rounded(), t1.rounded()}});
    return true;
  }

  const ExactCurve curves[2];

 private:
  const Coordinates points_[2];
  const Point scale_;
  Meetings& out_;
};

}  // namespace

bool exact_meetings(Coordinates first, Coordinates second, Meetings& out) {
  const std::optional<Point> scale = axis_scales(first, second);
  if (!scale || std::max(degree_of(first), degree_of(second)) > kLargestDegree) return false;
  BezierRecord record(first, second.empty() ? first : second, *scale, out);
  return solve_exactly({record.curves[0], record.curves[1], record}, second.empty()) && are_distinct(out.points);
}

}  // namespace lastbit
