// Subdivides the square of parameters until the zeros of a system are all known where the curves are near.
// Derivation: docs/contact-proofs.md, "Zeros in the square".
#pragma once

#include <algorithm>

#include "intersect/predicates.hpp"
#include "intersect/zero_set.hpp"

namespace lastbit::nearness {

template <int N>
class ContactBoxes {
 public:
  ContactBoxes(const Frame& frame, Coordinates first, Coordinates second, double tolerance)
      : scale_(frame.scale),
        curves_{first, second},
        wholes_{frame.whole<N>(first), frame.whole<N>(second)},
        tolerance_(tolerance),
        clearance_(Point{tolerance, tolerance} * (1 + 0x1p-40)) {}

  // The parameters of one curve outside which an end of the other is beyond the tolerance. Empty if reversed.
  Point near_end(int curve, bool last) const {
    const Piece<N>& other = wholes_[1 - curve];
    Point range{1, 0};
    narrow(wholes_[curve], other.p[last ? other.degree() : 0], range);
    return range;
  }

  // Lists every zero of both systems in the square.
  bool find(ZeroSet<OffsetSystem> (&sides)[2]) { return offsets(wholes_[0], wholes_[1], sides, 3); }

  // The same for zeros within the tolerance whose s is in the range.
  bool find(ZeroSet<ParallelSystem>& set, Point range) { return parallels(wholes_[0], wholes_[1], set, range); }

 private:
  static Rough span(const Piece<N>& piece) { return {{(piece.low + piece.high) / 2}, (piece.high - piece.low) / 2}; }

  // The first cut keeps simple fractions off all later ones. It has 13 bits, so the boxes' ends and middles stay exact.
  static void split(const Piece<N>& piece, Piece<N>& left, Piece<N>& right) {
    piece.split(piece.depth == 0 ? 4079.0 / 8192 : 0.5, left, right);
  }

  void narrow(const Piece<N>& piece, Point point, Point& range) const {
    const Point margin = clearance_ + 2 * error_of(piece), gap = upper(piece.least - point, point - piece.most);
    if (gap[0] > margin[0] || gap[1] > margin[1]) return;
    const bool at_end = same(point, piece.p[0]) || same(point, piece.p[piece.degree()]);
    if (piece.depth == 12 || at_end || piece.degree() == 1 || piece.extent() == 0) {
      range = Point{min(range[0], piece.low), max(range[1], piece.high)};
      return;
    }
    Piece<N> left, right;
    split(piece, left, right);
    narrow(left, point, range);
    narrow(right, point, range);
  }

  // Bit i of `open` says that side i is not yet settled on this box.
  bool offsets(const Piece<N>& a, const Piece<N>& b, ZeroSet<OffsetSystem> (&sides)[2], int open) {
    if (apart(a, b, clearance_) || carries_on(a, b, tolerance_ / 4)) return true;
    const bool crosswise = never_parallel(a, b), small = a.depth + b.depth >= 10 || a.degree() == 1 || b.degree() == 1;
    if (crosswise || small) {
      const Box box{span(a), span(b)};
      const Jet there = sides[0].system.second.over(box.y);
      if (crosswise) open = cross_once(a, b, there, sides, open);
      if (!open) return true;
      if (small || touches_end(a) || touches_end(b)) {
        const Jet here = sides[0].system.first.over(box.x);
        const Vector<Rough> gap = here.point - there.point;
        if (sign_of(inner(gap, there.tangent)) || sign_of(inner(gap, gap) - exactly(tolerance_) * exactly(tolerance_)))
          return true;
        for (const int side : {0, 1}) {
          if (open >> side & 1 && sides[side].accounts_for(box, here, there)) open ^= 1 << side;
        }
        if (!open) return true;
      }
    }
    return halves(a, b, [&](const auto& c, const auto& d) { return offsets(c, d, sides, open); });
  }

  // An offset that never turns back has the piece's own tangents, so it too is crossed at most once.
  int cross_once(const Piece<N>& a, const Piece<N>& b, const Jet& there, ZeroSet<OffsetSystem> (&sides)[2],
                 int open) const {
    const Box box{span(a), span(b)};
    const Point gap = a.p[0] - b.p[0], da = a.chord(), db = b.chord();
    const Point local = Point{cross(db, gap), cross(da, gap)} / cross(da, db);
    if (!(abs(local[0] - 0.5) < 0.7 && abs(local[1] - 0.5) < 0.7)) return open;
    Point guess = Point{a.low, b.low} + local * Point{a.high - a.low, b.high - b.low};
    for (const int side : {0, 1}) {
      if (!(open >> side & 1)) continue;
      if (!sign_of(sides[side].system.stretch(there))) break;
      const auto inside = [&](const Zero& zero) { return holds(box, zero.box()); };
      if (std::ranges::none_of(sides[side].zeros, inside)) {
        const std::optional<Zero> zero = sides[side].add_near(box, guess);
        if (!zero || !inside(*zero)) break;
      }
      open ^= 1 << side;
    }
    return open;
  }

  bool parallels(const Piece<N>& a, const Piece<N>& b, ZeroSet<ParallelSystem>& set, Point range) {
    if (a.high < range[0] || a.low > range[1]) return true;
    if (apart(a, b, clearance_) || never_parallel(a, b) || carries_on(a, b, 0)) return true;
    const Box box{span(a), span(b)};
    return set.accounts_for(box, set.system.first.over(box.x), set.system.second.over(box.y)) ||
           halves(a, b, [&](const auto& c, const auto& d) { return parallels(c, d, set, range); });
  }

  static bool touches_end(const Piece<N>& piece) { return piece.low == 0 || piece.high == 1; }

  // The pieces leave ends of their curves in nearly opposite directions, and the ends are within `miss` of each other
  // or face each other across a gap. The first piece is then on a normal of the second only within 3 * miss of it.
  bool carries_on(const Piece<N>& a, const Piece<N>& b, double miss) const {
    for (const bool a_last : {false, true}) {
      if (a_last ? a.high < 1 : a.low > 0) continue;
      for (const bool b_last : {false, true}) {
        if (b_last ? b.high < 1 : b.low > 0) continue;
        const Point gap =
            (point_of(curves_[0], a_last * a.degree()) - point_of(curves_[1], b_last * b.degree())) * scale_;
        const Point heading = a_last ? -a.chord() : a.chord();
        if ((taxicab(gap) <= miss || in_cone(heading, gap, 8 * kUnitRoundoff * taxicab(gap))) &&
            leaves_along(heading, a, 0, a_last) && leaves_along(-heading, b, 1, b_last)) {
          return true;
        }
      }
    }
    return false;
  }

  static bool in_cone(Point heading, Point leg, double error) {
    return dot(heading, leg) - 2 * abs(cross(heading, leg)) > 3 * error * taxicab(heading) + 0x1p-1000;
  }

  bool leaves_along(Point heading, const Piece<N>& piece, int curve, bool last) const {
    const int n = piece.degree();
    for (int i = repeats(curves_[curve], last); i < n; ++i) {
      const Point leg = last ? piece.p[n - i - 1] - piece.p[n - i] : piece.p[i + 1] - piece.p[i];
      if (!in_cone(heading, leg, 2 * error_of(piece))) return false;
    }
    return true;
  }

  template <class Visit>
  bool halves(const Piece<N>& a, const Piece<N>& b, const Visit& visit) {
    // A piece that hardly moves may still turn, so neither is left far behind the other.
    const bool cut_first = a.depth > b.depth + 6 ? false : b.depth > a.depth + 6 || a.extent() >= b.extent();
    if ((cut_first ? a : b).depth == 38 || --splits_left_ < 0) return false;
    Piece<N> left, right;
    split(cut_first ? a : b, left, right);
    return cut_first ? visit(left, b) && visit(right, b) : visit(a, left) && visit(a, right);
  }

  const Point scale_;
  const Coordinates curves_[2];
  const Piece<N> wholes_[2];
  const double tolerance_;
  const Point clearance_;
  int splits_left_ = 2500;
};

}  // namespace lastbit::nearness
