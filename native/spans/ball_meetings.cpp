// Proves crossings inside two spans. Derivation: docs/spline-intersections.md, "Crossings in balls".
#include "intersect/condition.hpp"
#include "intersect/newton_step.hpp"
#include "intersect/predicates.hpp"
#include "intersect/subdivision.hpp"
#include "spans/ball_span.hpp"

namespace lastbit {
namespace {

template <bool Rational>
class SpanSearch {
  using Whole = BallSpan<Rational>;
  using Part = typename Whole::Part;

 public:
  SpanSearch(const Frame& frame, const BallSpan<Rational>& a, const BallSpan<Rational>& b, Kinship kinship,
             SpanMeetings& out)
      : frame_(frame), a_(a), b_(b), kinship_(kinship), out_(out) {
    const int m = a.span.degree(), n = b.span.degree();
    // Up to cubics, exact arithmetic is quicker than a long search.
    splits_left_ = max(m, n) <= 3 ? 128 : 1000 + 100 * m * n;
  }

  bool within(const Part& a) {
    if (advances(a, 0, 0)) return true;
    Part left, right;
    return split(a, left, right) && within(left) && within(right) && between(left, right);
  }

  bool between(const Part& a, const Part& b) {
    if (apart(a, b, Point{})) return true;
    const bool at_most_one = never_parallel(a, b);
    if (const bool a_last = kinship_ != Kinship::follows; share_an_end(a, b)) {
      if (at_most_one || part_at(a, {a_last, 0}, b, {!a_last, 0})) return true;
    } else if (at_most_one) {
      if (const std::optional<Point> guess = guess_crossing(a, b)) {
        if (add_crossing(a, b, (*guess)[0], (*guess)[1])) return true;
        splits_left_ -= 40;
      }
    }
    Part left, right;
    if (a.extent() >= b.extent()) return split(a, left, right) && between(left, b) && between(right, b);
    return split(b, left, right) && between(a, left) && between(a, right);
  }

  bool stay_apart(const Part& a, const Part& b, Point clearance) {
    if (apart(a, b, clearance)) return true;
    Part left, right;
    if (a.extent() < b.extent())
      return split(b, left, right) && stay_apart(a, left, clearance) && stay_apart(a, right, clearance);
    return split(a, left, right) && stay_apart(left, b, clearance) && stay_apart(right, b, clearance);
  }

 private:
  bool share_an_end(const Part& a, const Part& b) const {
    if (kinship_ == Kinship::leads) return a.high == 1 && b.low == 0;
    if (kinship_ == Kinship::follows) return a.low == 0 && b.high == 1;
    return kinship_ == Kinship::same && a.high == b.low;
  }

  bool split(const Part& part, Part& left, Part& right) {
    if (halvings(part) == kMostDepth || --splits_left_ < 0) return false;
    part.split(part.high - part.low == 1 ? kFirstCut : 0.5, left, right);
    return true;
  }

  bool add_crossing(const Part& a, const Part& b, double in_a, double in_b) {
    double s = a.low + in_a * (a.high - a.low), t = b.low + in_b * (b.high - b.low);
    for (int attempt = 0; attempt < 3 && a.low < s && s < a.high && b.low < t && t < b.high; ++attempt) {
      const Point da = a_.piece.at(s).tangent, db = b_.piece.at(t).tangent;
      const BallPoint<2> here = a_.at(s), there = b_.at(t);
      const auto gap = [&](int axis) { return PreciseSum().add(here.axis[axis]).add(-there.axis[axis]).ball(); };
      const NewtonStep newton(gap(0), gap(1), da, db, [&](double reach) { return a_.slack(reach) + b_.slack(reach); });
      // The zero is strictly inside both parts, so no other pair of parts holds it.
      if (newton.contracts && 2 * newton.reach < min(min(s - a.low, a.high - s), min(t - b.low, b.high - t))) {
        const auto coordinate = [&](int axis) {
          const double radius = a_.slack(newton.reach) * newton.reach + a_.most_speed() * newton.error;
          const Ball<1, double> move{{da[axis] * newton.step[0]}, radius};
          return rounded_coordinate(frame_, a_.span.points(), b_.span.points(), axis,
                                    PreciseSum().add(here.axis[axis]).add(move));
        };
        const auto own_s = a_.parameter({{s, newton.step[0]}, newton.error}), x = coordinate(0);
        const auto own_t = b_.parameter({{t, newton.step[1]}, newton.error}), y = coordinate(1);
        if (own_s && own_t && x && y) {
          const Point va = da / a_.span.width(), vb = db / b_.span.width();
          const double condition =
              intersection_condition(*own_s, *own_t, va, vb, cross(va, vb), here.magnitude + there.magnitude);
          out_.points.push_back(
              {{double(a_.span.index), s, *own_s}, {double(b_.span.index), t, *own_t}, *x, *y, 1, condition});
          return true;
        }
      }
      s += newton.step[0], t += newton.step[1];
    }
    return false;
  }

  const Frame& frame_;
  const Whole &a_, &b_;
  const Kinship kinship_;
  SpanMeetings& out_;
  int splits_left_;
};

bool within_reach(const Span& span) {
  return span.degree() >= 1 && span.degree() <= kLargestCurveDegree && span.is_moderate() &&
         span.weight_ratio() < kLargestWeightRatio;
}

template <bool Rational>
bool meetings(const Frame& frame, const Span& first, const Span& second, Kinship kinship, SpanMeetings& out) {
  const BallSpan<Rational> a(frame, first);
  if (!a.is_sharp) return false;
  if (kinship == Kinship::same) return SpanSearch(frame, a, a, kinship, out).within(a.piece);
  if (kinship == Kinship::copy) {
    // A span that never meets itself meets its copy only where s = t.
    const std::size_t known = out.points.size();
    if (!SpanSearch(frame, a, a, Kinship::same, out).within(a.piece) || out.points.size() > known) return false;
    const double i = first.index, j = second.index;
    out.stretches.push_back({{i, 0, first.start() + 0.0},
                             {j, 0, second.start() + 0.0},
                             {i, 1, first.end() + 0.0},
                             {j, 1, second.end() + 0.0},
                             1,
                             1});
    return true;
  }
  const BallSpan<Rational> b(frame, second);
  return b.is_sharp && SpanSearch(frame, a, b, kinship, out).between(a.piece, b.piece);
}

}  // namespace

bool meetings_in_balls(const Span& first, const Span& second, Kinship kinship, SpanMeetings& out) {
  const Frame frame(first.points(), second.points());
  if (!frame.usable() || !within_reach(first) || !within_reach(second)) return false;
  const bool is_rational = first.is_rational() || second.is_rational();
  return (is_rational ? meetings<true> : meetings<false>)(frame, first, second, kinship, out);
}

bool spans_apart(const Span& first, const Span& second, double distance) {
  if (first.gap_to(second) > distance) return true;
  const Frame frame(first.points(), second.points());
  if (!frame.usable() || !within_reach(first) || !within_reach(second)) return false;
  const BallSpan<true> a(frame, first), b(frame, second);
  SpanMeetings none;
  // The surplus pays for the roundings of the tests' sums with the clearance.
  const Point clearance = frame.scale * distance * (1 + 0x1p-40);
  return a.is_sharp && b.is_sharp &&
         SpanSearch(frame, a, b, Kinship::none, none).stay_apart(a.piece, b.piece, clearance);
}

}  // namespace lastbit
