// Chooses how to decide a pair, cheapest first. Derivation: docs/geometry-proofs.md, "Lines, copies and points".
#include "intersect/intersect.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "intersect/algebraic.hpp"
#include "intersect/line_pair.hpp"
#include "intersect/search.hpp"

namespace lastbit {
namespace {

int all_splits(Coordinates first, Coordinates second) { return 1000 + 100 * degree_of(first) * degree_of(second); }

// Up to cubics, exact arithmetic is quicker than a long search.
int first_splits(Coordinates first, Coordinates second) {
  return max(degree_of(first), degree_of(second)) <= 3 ? 256 : all_splits(first, second);
}

// How far the boxes of the control points are apart on each axis, with the exact sign.
Point gap_between(Coordinates first, Coordinates second) {
  const auto box = [](Coordinates curve) {
    Point least = point_of(curve, 0), most = least;
    for (int i = 1; i <= degree_of(curve); ++i) {
      least = lower(least, point_of(curve, i)), most = upper(most, point_of(curve, i));
    }
    return std::pair(least, most);
  };
  const auto [a_least, a_most] = box(first);
  const auto [b_least, b_most] = box(second);
  return upper(a_least - b_most, b_least - a_most);
}

bool within_reach(const Frame& frame, Coordinates first, Coordinates second) {
  return frame.usable() && max(degree_of(first), degree_of(second)) <= kLargestCurveDegree;
}

bool is_reverse(Coordinates first, Coordinates second) {
  const int n = degree_of(first);
  if (degree_of(second) != n) return false;
  for (int i = 0; i <= n; ++i) {
    if (!same(point_of(first, i), point_of(second, n - i))) return false;
  }
  return true;
}

// The stages that need little or no exact arithmetic. After a false, `out` may hold a part of the answer.
class Filters {
 public:
  Filters(Coordinates first, Coordinates second, Meetings& out)
      : itself_(second.empty()), first_(first), second_(itself_ ? first : second), frame_(first_, second_), out_(out) {}

  bool decide(int splits) {
    splits_ = splits;
    if (!within_reach(frame_, first_, second_)) return false;
    if (is_point(first_) || is_point(second_)) return with_point();
    if (itself_) return search(first_, first_, true);
    if (degree_of(first_) == 1 || degree_of(second_) == 1) return with_line();
    if (std::ranges::equal(first_, second_)) return with_copy(false);
    if (is_reverse(first_, second_)) return with_copy(true);
    return search(first_, second_, false);
  }

  bool ran_out() const { return splits_ < 0; }

 private:
  bool search(Coordinates a, Coordinates b, bool itself) {
    return search_crossings(frame_, a, b, itself, splits_, out_.points);
  }

  bool with_line() {
    const LinePair pair(frame_, first_, second_);
    if (pair.special_meetings(out_)) return true;
    out_.clear();
    // Two lines cross at a rational place, so splitting them gains nothing.
    if (degree_of(first_) == degree_of(second_)) splits_ = 0;
    if (search(first_, second_, false)) return true;
    out_.clear();
    return pair.rational_meetings(out_);
  }

  bool with_copy(bool reversed) {
    if (!search(first_, first_, true) || (reversed && !out_.empty())) return false;
    for (std::size_t i = 0, count = out_.points.size(); i < count; ++i) {
      Crossing mirrored = out_.points[i];
      std::swap(mirrored.s, mirrored.t);
      out_.points.push_back(mirrored);
    }
    out_.overlaps.push_back({{0, 1}, {double(reversed), double(!reversed)}});
    return true;
  }

  // The boxes are known to meet.
  bool with_point() {
    const bool point_is_first = is_point(first_);
    const Point point = point_of(point_is_first ? first_ : second_, 0);
    const Coordinates curve = point_is_first ? second_ : first_;
    const auto add = [&](double from, double to) {
      out_.overlaps.push_back(point_is_first ? Overlap{{0, 1}, {from, to}} : Overlap{{from, to}, {0, 1}});
      return true;
    };
    if (is_point(curve)) return add(0, 1);
    if (degree_of(curve) == 1) {
      const Point from = point_of(curve, 0);
      const std::optional<double> height = cross(Leg(frame_, from, point_of(curve, 1)), Leg(frame_, from, point));
      if (height != 0.0) return height.has_value();
      const std::optional<Place> place = place_on_line(curve, point);
      return !place || add(place->at, place->at);
    }
    for (const bool last : {false, true}) {
      if (same(point, end_point(curve, last))) return search(curve, curve, true) && out_.empty() && add(last, last);
    }
    return search_apart(frame_, first_, second_, 0, splits_);
  }

  const bool itself_;
  const Coordinates first_, second_;
  const Frame frame_;
  Meetings& out_;
  int splits_ = 0;
};

bool unsorted_meetings(Coordinates first, Coordinates second, Meetings& out) {
  const Coordinates other = second.empty() ? first : second;
  if (const Point gap = gap_between(first, other); gap[0] > 0 || gap[1] > 0) return true;
  Filters filters(first, second, out);
  const int some = first_splits(first, other), all = all_splits(first, other);
  if (filters.decide(some)) return true;
  out.clear();
  if (exact_meetings(first, second, out)) return true;
  out.clear();
  return filters.ran_out() && some < all && filters.decide(all);
}

}  // namespace

bool proven_meetings(Coordinates first, Coordinates second, Meetings& out) {
  out.clear();
  if (!unsorted_meetings(first, second, out)) return out.clear(), false;
  std::ranges::sort(out.points, {}, [](const Crossing& c) { return std::pair(c.s, c.t); });
  std::ranges::sort(out.overlaps, {}, [](const Overlap& o) { return std::tuple(o.s[0], o.s[1], o.t[0], o.t[1]); });
  return true;
}

bool proven_apart(Coordinates first, Coordinates second, double distance) {
  // Rounding is monotonic, so the exact gap exceeds the distance too.
  if (const Point gap = gap_between(first, second); gap[0] > distance || gap[1] > distance) return true;
  const Frame frame(first, second);
  return within_reach(frame, first, second) &&
         search_apart(frame, first, second, distance, first_splits(first, second));
}

}  // namespace lastbit
