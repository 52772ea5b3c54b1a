#include "intersect/line_pair.hpp"

#include <algorithm>
#include <utility>

namespace lastbit {
namespace {

// (x - from) / (to - from), correctly rounded. It is known not to be negative.
double share(double x, double from, double to) {
  const Pair<double> part = two_sum(x, -from), whole = two_sum(to, -from);
  if (x == from || x == to || (part.lo == 0 && whole.lo == 0)) return abs(part.hi / whole.hi);
  return nearest_ratio(Dyadic(x) - from, Dyadic(to) - from);
}

// Two numbers that are equal exactly if the polynomial of degree 2 or 3 with coefficients c has a multiple root.
template <class Number>
std::pair<Number, Number> discriminant_terms(const Number* c, int degree) {
  if (degree == 2) return {c[1] * c[1], c[0] * c[2] * 4.0};
  const Number mixed = c[2] * c[1] - c[3] * c[0] * 9.0;
  return {mixed * mixed, (c[2] * c[2] - c[3] * c[1] * 3.0) * (c[1] * c[1] - c[2] * c[0] * 3.0) * 4.0};
}

}  // namespace

std::optional<Place> place_on_line(Coordinates line, Point point) {
  const int axis = line[0] == line[2];
  const double x = point[axis], from = line[axis], to = line[2 + axis];
  if (x < min(from, to) || x > max(from, to)) return std::nullopt;
  return Place{share(x, from, to), share(x, to, from)};
}

LinePair::LinePair(const Frame& frame, Coordinates first, Coordinates second)
    : frame_(frame),
      first_(first),
      second_(second),
      line_is_first_(degree_of(second) != 1),
      line_(line_is_first_ ? first : second),
      curve_(line_is_first_ ? second : first),
      high_(degree_of(curve_)) {
  const Point from = point_of(line_, 0), to = point_of(line_, 1);
  const Leg along(frame, from, to);
  for (int i = 0; i <= high_; ++i) {
    const Point point = point_of(curve_, i);
    const std::optional<double> height = same(point, to) ? 0.0 : cross(along, Leg(frame, from, point));
    signs_known_ = signs_known_ && height;
    heights_[i] = height.value_or(0);
  }
  while (high_ >= 0 && heights_[high_] == 0) --high_;
  while (low_ < high_ && heights_[low_] == 0) ++low_;
}

bool LinePair::special_meetings(Meetings& out) const {
  if (!signs_known_) return false;
  if (high_ < 0) return degree_of(curve_) == 1 && add_shared_stretch(out);
  const auto [least, most] = std::minmax_element(heights_ + low_, heights_ + high_ + 1);
  if (*least >= 0 || *most <= 0) return add_ends(out);
  return may_touch() && rational_meetings(out);
}

// A guess, which only chooses the order of attempts.
bool LinePair::may_touch() const {
  const int n = degree_of(curve_), degree = high_ - low_;
  if (low_ > 1 || high_ < n - 1) return true;
  if (degree < 2 || degree > 3) return false;
  double c[4] = {};
  for (int i = 0; i <= degree; ++i) c[i] = heights_[low_ + i] * binomials(n)[low_ + i].limb[0];
  const auto [left, right] = discriminant_terms(c, degree);
  return abs(left - right) <= 0x1p-24 * left;
}

bool LinePair::rational_meetings(Meetings& out) const {
  const int degree = high_ - low_;
  if (!signs_known_ || degree < 1 || degree > 3 || !add_ends(out)) return false;
  // The height is a polynomial in z = s / (1 - s), times powers of s and 1 - s.
  const Dyadic dx = Dyadic(line_[2]) - line_[0], dy = Dyadic(line_[3]) - line_[1];
  Dyadic c[4];
  for (int i = 0; i <= degree; ++i) {
    const Point point = point_of(curve_, low_ + i);
    c[i] = (dx * (Dyadic(point[1]) - line_[1]) - dy * (Dyadic(point[0]) - line_[0])) *
           binomials(degree_of(curve_))[low_ + i].limb[0];
  }
  if (degree == 1) return add_root(-c[0], c[1], out);
  if (const auto [left, right] = discriminant_terms(c, degree); left != right) return false;
  if (degree == 2) return add_root(-c[1], c[2] * 2.0, out);
  const Dyadic spread = c[2] * c[2] - c[3] * c[1] * 3.0;
  if (spread.is_zero()) return add_root(-c[2], c[3] * 3.0, out);
  // The double root, and the third from the sum of all.
  const Dyadic twice = c[3] * c[0] * 9.0 - c[2] * c[1];
  return add_root(twice, spread * 2.0, out) && add_root(-(c[2] * spread + c[3] * twice), c[3] * spread, out);
}

// The root z = at / rest, if it is inside the curve and on the line.
bool LinePair::add_root(Dyadic at, Dyadic rest, Meetings& out) const {
  if (at.sign() * rest.sign() <= 0) return true;
  const Ratio on_curve{magnitude(std::move(at)), magnitude(std::move(rest))};
  const std::optional<Ratio> on_line = ratio_on_line(line_, curve_, on_curve);
  if (!on_line) return true;
  const std::optional<Crossing> crossing =
      crossing_at(frame_, first_, second_, line_is_first_ ? *on_line : on_curve, line_is_first_ ? on_curve : *on_line);
  if (crossing) out.points.push_back(*crossing);
  return crossing.has_value();
}

bool LinePair::add_ends(Meetings& out) const {
  for (const bool last : {false, true}) {
    if (heights_[last ? degree_of(curve_) : 0] != 0) continue;
    const Point point = end_point(curve_, last);
    const std::optional<Place> on_line = place_on_line(line_, point);
    if (!on_line) continue;
    const Place end = Place::end(last), s = line_is_first_ ? *on_line : end, t = line_is_first_ ? end : *on_line;
    const std::optional<Crossing> crossing = crossing_at_end(frame_, first_, second_, s, t, point);
    if (!crossing) return false;
    out.points.push_back(*crossing);
  }
  return true;
}

// Two lines with one extension.
bool LinePair::add_shared_stretch(Meetings& out) const {
  const int axis = first_[0] == first_[2];
  const double a0 = first_[axis], a1 = first_[2 + axis], b0 = second_[axis], b1 = second_[2 + axis];
  double from = max(min(a0, a1), min(b0, b1)), to = min(max(a0, a1), max(b0, b1));
  if (from >= to) return add_ends(out);
  if (a1 < a0) std::swap(from, to);
  out.overlaps.push_back({{share(from, a0, a1), share(to, a0, a1)}, {share(from, b0, b1), share(to, b0, b1)}});
  return true;
}

}  // namespace lastbit
