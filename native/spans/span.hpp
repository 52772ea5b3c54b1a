// One span of a planar spline curve, and what two spans have in common. Derivation: docs/spline-intersections.md.
#pragma once

#include <algorithm>
#include <vector>

#include "boxes/box_tree.hpp"
#include "intersect/frame.hpp"
#include "splines/spline.hpp"

namespace lastbit {

// Its local parameter runs from 0 at `start` to 1 at `end`.
struct Span {
  const SplineView& spline;  // of points alone
  std::int64_t index;
  const double* all_weights = nullptr;  // one for each of the spline's points, if it is rational

  int degree() const { return spline.x.degree; }
  double start() const { return spline.x.breaks[index]; }
  double end() const { return spline.x.breaks[index + 1]; }
  double width() const { return end() - start(); }
  // The control points that act on it. It lies in their hull.
  Coordinates points() const { return {cell_points(spline, index), 2 * static_cast<std::size_t>(degree() + 1)}; }

  // Those of its points. None if they are equal, and so cancel.
  std::span<const double> weights() const {
    if (!all_weights) return {};
    const std::span<const double> own(all_weights + spline.x.first[index], degree() + 1);
    return std::ranges::all_of(own, [&](double w) { return w == own[0]; }) ? std::span<const double>() : own;
  }
  bool is_rational() const { return !weights().empty(); }
  // The largest weight over the least.
  double weight_ratio() const { return is_rational() ? std::ranges::max(weights()) / std::ranges::min(weights()) : 1; }

  Box box() const {
    Box box{point_of(points(), 0), point_of(points(), 0)};
    for (int i = 1; i <= degree(); ++i) {
      box = {lower(box.least, point_of(points(), i)), upper(box.most, point_of(points(), i))};
    }
    return box;
  }

  // The larger gap between their boxes. Rounding is monotonic, so the exact gap exceeds any double that this does.
  double gap_to(const Span& other) const {
    const Box a = box(), b = other.box();
    const Point gap = upper(a.least - b.most, b.least - a.most);
    return max(gap[0], gap[1]);
  }

  // Within these widths no term of a condition number overflows.
  bool is_moderate() const { return width() > 0x1p-200 && width() < 0x1p200; }
  // Whether there is a next span, and the knots alone prove that it starts where this one ends.
  bool runs_on() const {
    return index + 1 < spline.x.spans && spline.x.first[index + 1] - spline.x.first[index] <= degree();
  }

  bool is_copy_of(const Span& other) const {
    const double* knots = spline.x.window(index);
    return std::ranges::equal(points(), other.points()) && std::ranges::equal(weights(), other.weights()) &&
           std::equal(knots, knots + 2 * degree(), other.spline.x.window(other.index));
  }

  // Whether the numbers alone prove that it ends where `other` starts, at a knot that the next span owns.
  bool leads_to(const Span& other) const {
    if (!runs_on() || other.index == 0) return false;
    const Span before{other.spline, other.index - 1, other.all_weights};
    return is_copy_of(before) && before.runs_on();
  }
};

// How the spans of a pair are related. With `same`, only s < t counts, and with `copy` all do. With `leads` the first
// leads to the second, and with `follows` the second to the first. That common end may be left out.
enum class Kinship { none, same, copy, leads, follows };

inline Kinship kinship_of(const Span& first, const Span& second, bool on_one_curve) {
  if (on_one_curve && first.index == second.index) return Kinship::same;
  if (first.is_copy_of(second)) return Kinship::copy;
  return first.leads_to(second) ? Kinship::leads : second.leads_to(first) ? Kinship::follows : Kinship::none;
}

// One parameter of a meeting. `local` is rounded, but is 0 or 1 only if it is so exactly.
struct SpanPlace {
  double span, local, value;
};

// These two are rows of arrays.
struct SpanPoint {
  SpanPlace s, t;
  double x, y, transversal, condition;
};

struct SpanStretch {
  SpanPlace s0, t0, s1, t1;
  double s_direction, t_direction;  // 1, -1, or 0 where it stands still
};

struct SpanMeetings {
  std::vector<SpanPoint> points;
  std::vector<SpanStretch> stretches;
};

// Each appends all meetings of the closed spans, or returns false and may leave a part of them.
bool meetings_in_balls(const Span& first, const Span& second, Kinship kinship, SpanMeetings& out);
bool exact_span_meetings(const Span& first, const Span& second, Kinship kinship, SpanMeetings& out);

// True only if the spans stay farther apart than `distance`.
bool spans_apart(const Span& first, const Span& second, double distance);

}  // namespace lastbit
