// Subdivides the square of parameters until each box is proven to hold no intersection, or exactly one that is known.
#include "intersect/search.hpp"

#include "intersect/certify.hpp"
#include "intersect/ends.hpp"
#include "intersect/predicates.hpp"
#include "intersect/rational.hpp"
#include "intersect/subdivision.hpp"

namespace lastbit {
namespace {

// On this axis one curve lies at or below a value and the other at or above it, and neither is constant. Each can then
// reach the value only at its ends.
bool only_ends_touch(Coordinates first, Coordinates second, int axis) {
  const auto range = [axis](Coordinates curve) {
    Point ends{curve[axis], curve[axis]};
    for (std::size_t i = axis + 2; i < curve.size(); i += 2)
      ends = Point{min(ends[0], curve[i]), max(ends[1], curve[i])};
    return ends;
  };
  const Point a = range(first), b = range(second);
  return a[0] < a[1] && b[0] < b[1] && (a[1] <= b[0] || b[1] <= a[0]);
}

template <int N>
class Search {
 public:
  Search(const Frame& frame, Coordinates first, Coordinates second, bool itself, int& splits)
      : frame_(frame),
        first_(first),
        second_(second),
        itself_(itself),
        a_(frame.whole<N>(first)),
        b_(frame.whole<N>(second)),
        certifier_(frame, first, second, a_, b_),
        splits_left_(splits) {}

  bool cross_all(std::vector<Crossing>& found) {
    found_ = &found;
    for (const bool a_last : {false, true}) {
      for (const bool b_last : {false, true}) {
        if (itself_ && a_last >= b_last) continue;
        const Point point = end_point(first_, a_last);
        if (!same(point, end_point(second_, b_last))) continue;
        const auto end = crossing_at_end(frame_, first_, second_, Place::end(a_last), Place::end(b_last), point);
        if (!end) return false;
        found.push_back(*end);
        shared_[a_last][b_last] = any_shared_ = true;
      }
    }
    if (itself_) return within(a_);
    return only_ends_touch(first_, second_, 0) || only_ends_touch(first_, second_, 1) || between(a_, b_);
  }

  bool keep_apart(Point clearance) { return keep_apart(a_, b_, clearance); }

 private:
  bool keep_apart(const Piece<N>& a, const Piece<N>& b, Point clearance) {
    if (apart(a, b, clearance)) return true;
    // No split would part two points that are this close.
    if (const Point gap = sizes(a.p[0] - b.p[0]); gap[0] <= clearance[0] && gap[1] <= clearance[1]) return false;
    return halves(a, b, [&](const auto& c, const auto& d) { return keep_apart(c, d, clearance); });
  }

  bool within(const Piece<N>& a) {
    if (advances(a, end_of(a, first_, false).repeats, end_of(a, first_, true).repeats)) return true;
    Piece<N> left, right;
    return split(a, left, right) && within(left) && within(right) && between(left, right);
  }

  bool between(const Piece<N>& a, const Piece<N>& b) {
    if (apart(a, b, Point{})) return true;
    const bool at_most_one = never_parallel(a, b);
    if (any_shared_ || itself_) {
      for (const bool a_last : {false, true}) {
        for (const bool b_last : {false, true}) {
          if (!coincide(a_last ? a.high : a.low, b_last ? b.high : b.low)) continue;
          if (at_most_one || part_at(a, end_of(a, first_, a_last), b, end_of(b, second_, b_last))) return true;
        }
      }
    }
    if (at_most_one && add_crossing(a, b)) return true;
    return halves(a, b, [this](const auto& c, const auto& d) { return between(c, d); });
  }

  bool coincide(double s, double t) const {
    return (itself_ && s == t) || ((s == 0 || s == 1) && (t == 0 || t == 1) && shared_[s == 1][t == 1]);
  }

  static End end_of(const Piece<N>& piece, Coordinates curve, bool last) {
    return {last, (last ? piece.high == 1 : piece.low == 0) ? repeats(curve, last) : 0};
  }

  // Failure is harmless: the box is then split.
  bool add_crossing(const Piece<N>& a, const Piece<N>& b) {
    const std::optional<Point> guess = guess_crossing(a, b);
    if (!guess) return false;
    const Point local = *guess;
    const double outside = max(abs(local[0] - 0.5), abs(local[1] - 0.5)) - 0.5;
    const double s = a.low + local[0] * (a.high - a.low), t = b.low + local[1] * (b.high - b.low);
    std::optional<Crossing> crossing = outside < 0 ? certifier_.near(s, t) : std::nullopt;
    if (!crossing) crossing = rational_crossing_near(frame_, first_, second_, s, t);
    if (!crossing || !owns(a, crossing->s) || !owns(b, crossing->t)) {
      splits_left_ -= 20;
      return false;
    }
    found_->push_back(*crossing);
    return true;
  }

  // Rounding is monotonic, so the exact parameter is off the cuts too, and no other piece holds it.
  static bool owns(const Piece<N>& piece, double rounded) {
    return (piece.low == 0 || rounded > piece.low) && (piece.high == 1 || rounded < piece.high);
  }

  template <class Visit>
  bool halves(const Piece<N>& a, const Piece<N>& b, const Visit& visit) {
    Piece<N> left, right;
    if (a.extent() >= b.extent()) return split(a, left, right) && visit(left, b) && visit(right, b);
    return split(b, left, right) && visit(a, left) && visit(a, right);
  }

  bool split(const Piece<N>& piece, Piece<N>& left, Piece<N>& right) {
    if (piece.depth == kMostDepth || --splits_left_ < 0) return false;
    piece.split(piece.depth == 0 ? kFirstCut : 0.5, left, right);
    return true;
  }

  const Frame& frame_;
  const Coordinates first_, second_;
  const bool itself_;
  const Piece<N> a_, b_;
  const Certifier<N> certifier_;
  int& splits_left_;
  bool shared_[2][2] = {}, any_shared_ = false;
  std::vector<Crossing>* found_ = nullptr;
};

template <class Job>
bool with_search(const Frame& frame, Coordinates first, Coordinates second, bool itself, int& splits, const Job& job) {
  const int degree = degree_of(first) == degree_of(second) ? degree_of(first) : 0;
  if (degree == 2) return job(Search<2>(frame, first, second, itself, splits));
  if (degree == 3) return job(Search<3>(frame, first, second, itself, splits));
  return job(Search<0>(frame, first, second, itself, splits));
}

}  // namespace

bool search_crossings(const Frame& frame, Coordinates first, Coordinates second, bool itself, int& splits,
                      std::vector<Crossing>& found) {
  return with_search(frame, first, second, itself, splits, [&](auto&& search) { return search.cross_all(found); });
}

bool search_apart(const Frame& frame, Coordinates first, Coordinates second, double distance, int splits) {
  return with_search(frame, first, second, false, splits,
                     [&](auto&& search) { return search.keep_apart(frame.scale * distance * (1 + 0x1p-40)); });
}

}  // namespace lastbit
