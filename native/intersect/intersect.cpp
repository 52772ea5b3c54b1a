// Subdivides the square of parameters until each box is proven to hold no intersection, or exactly one that is known.
#include "intersect/intersect.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "intersect/algebraic.hpp"
#include "intersect/certify.hpp"
#include "intersect/predicates.hpp"

namespace lastbit {
namespace {

// The first cut keeps simple fractions off all later ones. It has 13 bits, so the boxes' ends stay exact.
constexpr double kFirstCut = 4079.0 / 8192;
constexpr int kMostDepth = 38;

int repeats(Coordinates curve, bool last) {
  const int n = degree_of(curve);
  int count = 0;
  while (count < n && same(point_of(curve, last ? n - 1 - count : count + 1), point_of(curve, last ? n : 0))) ++count;
  return count;
}

template <int N>
class Search {
 public:
  Search(const Frame& frame, Coordinates first, Coordinates second, bool itself)
      : first_(first),
        second_(second),
        itself_(itself),
        a_(frame.whole<N>(first)),
        b_(frame.whole<N>(second)),
        certifier_(frame, first, second, a_, b_),
        splits_left_(1000 + 100 * a_.degree() * b_.degree()) {}

  bool cross_all(std::vector<Crossing>& found) {
    found_ = &found;
    for (const bool a_last : {false, true}) {
      for (const bool b_last : {false, true}) {
        if (itself_ && a_last >= b_last) continue;
        if (!same(point_of(first_, a_last * a_.degree()), point_of(second_, b_last * b_.degree()))) continue;
        const std::optional<Crossing> end = certifier_.at_ends(a_last, b_last);
        if (!end) return false;
        found.push_back(*end);
        shared_[a_last][b_last] = any_shared_ = true;
      }
    }
    return itself_ ? within(a_) : between(a_, b_);
  }

  bool keep_apart(Point clearance) { return keep_apart(a_, b_, clearance); }

 private:
  bool keep_apart(const Piece<N>& a, const Piece<N>& b, Point clearance) {
    return apart(a, b, clearance) ||
           halves(a, b, [&](const auto& c, const auto& d) { return keep_apart(c, d, clearance); });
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

  // Newton's method from the crossing of the chords. Failure is harmless: the box is then split.
  bool add_crossing(const Piece<N>& a, const Piece<N>& b) {
    Point da = a.chord(), db = b.chord(), gap = a.p[0] - b.p[0], local{};
    for (int iteration = 0; iteration < 12; ++iteration) {
      const Point step = Point{cross(db, gap), cross(da, gap)} / cross(da, db);
      local += step;
      if (!(abs(local[0] - 0.5) < 0.75 && abs(local[1] - 0.5) < 0.75)) return false;
      if (taxicab(step) < 1e-7) break;
      const PointAndTangent here = a.at(local[0]), there = b.at(local[1]);
      da = here.tangent, db = there.tangent, gap = here.point - there.point;
    }
    if (!(abs(local[0] - 0.5) < 0.5 && abs(local[1] - 0.5) < 0.5)) return false;
    const auto crossing = certifier_.near(a.low + local[0] * (a.high - a.low), b.low + local[1] * (b.high - b.low));
    // Rounding is monotonic, so the exact parameters lie strictly inside too, and no other box holds them.
    if (!crossing || crossing->s <= a.low || crossing->s >= a.high || crossing->t <= b.low || crossing->t >= b.high) {
      splits_left_ -= 20;
      return false;
    }
    found_->push_back(*crossing);
    return true;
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

  const Coordinates first_, second_;
  const bool itself_;
  const Piece<N> a_, b_;
  const Certifier<N> certifier_;
  int splits_left_;
  bool shared_[2][2] = {}, any_shared_ = false;
  std::vector<Crossing>* found_ = nullptr;
};

// Runs `job` on a search, unless the curves are beyond floating point or one of them is a point.
template <class Job>
bool with_search(Coordinates first, Coordinates second, bool itself, const Job& job) {
  for (const Coordinates curve : {first, second}) {
    if (degree_of(curve) > kLargestCurveDegree || repeats(curve, false) == degree_of(curve)) return false;
  }
  const Frame frame(first, second);
  if (!frame.usable()) return false;
  if (degree_of(first) == 3 && degree_of(second) == 3) return job(Search<3>(frame, first, second, itself), frame);
  return job(Search<0>(frame, first, second, itself), frame);
}

}  // namespace

bool proven_meetings(Coordinates first, Coordinates second, Meetings& out) {
  out.clear();
  if (!with_search(first, second.empty() ? first : second, second.empty(),
                   [&](auto&& search, const Frame&) { return search.cross_all(out.points); })) {
    out.clear();
    if (!exact_meetings(first, second, out)) return out.clear(), false;
  }
  std::ranges::stable_sort(out.points, {}, [](const Crossing& c) { return std::pair(c.s, c.t); });
  std::ranges::sort(out.overlaps, {}, [](const Overlap& o) { return std::tuple(o.s[0], o.s[1], o.t[0], o.t[1]); });
  return true;
}

bool proven_apart(Coordinates first, Coordinates second, double distance) {
  return with_search(first, second, false, [&](auto&& search, const Frame& frame) {
    return search.keep_apart(frame.scale * distance * (1 + 0x1p-40));
  });
}

}  // namespace lastbit
