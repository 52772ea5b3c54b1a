// One span of a planar spline curve, and what two spans have in common. Derivation: docs/spline-intersections.md.
#pragma once

#include <vector>

#include "boxes/box_tree.hpp"
#include "intersect/frame.hpp"
#include "splines/spline.hpp"

namespace lastbit {

// Its local parameter runs from 0 at `start` to 1 at `end`.
struct Span {
  const SplineView& spline;
  std::int64_t index;

  int degree() const { return spline.x.degree; }
  double start() const { return spline.x.breaks[index]; }
  double end() const { return spline.x.breaks[index + 1]; }
  double width() const { return end() - start(); }
  // The control points that act on it. It lies in their hull.
  Coordinates points() const { return {cell_points(spline, index), 2 * static_cast<std::size_t>(degree() + 1)}; }

  Box box() const {
    Box box{point_of(points(), 0), point_of(points(), 0)};
    for (int i = 1; i <= degree(); ++i) {
      box = {lower(box.least, point_of(points(), i)), upper(box.most, point_of(points(), i))};
    }
    return box;
  }

  // Within these widths no term of a condition number overflows.
  bool is_moderate() const { return width() > 0x1p-200 && width() < 0x1p200; }
  // Whether the knots alone prove that the next span starts where this one ends.
  bool runs_on() const { return spline.x.first[index + 1] - spline.x.first[index] <= degree(); }
};

// How the two spans of a pair are related. With `same`, only s < t counts. With `joined`, the first ends where the
// second starts on one curve, which is no meeting and may be left out.
enum class Kinship { none, same, joined };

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

}  // namespace lastbit
