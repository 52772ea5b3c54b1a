// The zeros, span by span, of a spline less a level or of its slope. Derivation: docs/spline-roots.md, "Proofs".
#pragma once

#include <vector>

#include "roots/form.hpp"
#include "splines/spline.hpp"

namespace lastbit {

// The spline has one variable, one column and no weights.
struct SpanQuestion {
  const SplineView& spline;
  bool of_slope;
  double level;  // 0 for the slope
};

// These three are rows of arrays, so they hold doubles only.
struct SpanEnd {
  double sign;          // just inside the span; 0 if it is zero throughout
  double multiplicity;  // 0 unless the end is a zero
  double condition;
};

struct SpanEnds {
  SpanEnd start, end;
};

// Strictly inside its span.
struct SpanZero {
  double span, at, multiplicity;
  double figure;     // a root's condition, or the spline's value where its slope is zero
  double is_origin;  // whether `at` is 0 before rounding too
};

// Each stage returns false, having appended nothing, if it cannot prove its answer.
bool solve_by_coefficients(const SpanQuestion& question, std::int64_t span, SpanEnds& ends);
bool solve_in_balls(const SpanQuestion& question, std::int64_t span, SpanEnds& ends, std::vector<SpanZero>& zeros);
bool solve_exactly(const SpanQuestion& question, std::int64_t span, SpanEnds& ends, std::vector<SpanZero>& zeros);

// For a piece in powers: its limit at its end, and the step from there to the next piece, which is 0 only if it is so.
Pair<double> limit_and_step(const SplineView& spline, std::int64_t span);

}  // namespace lastbit
