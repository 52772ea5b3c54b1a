// What a spline kernel is asked. Plain data only: these types are shared between targets.
#pragma once

#include "evaluate/problem.hpp"

namespace lastbit {

enum class Outside { extend, periodic, refuse };

// Spans are the knot intervals of the range that are not empty.
struct SplineAxis {
  int degree;
  Outside outside;
  std::int64_t spans;
  const double* breaks;       // the spans' ends, rising
  const std::int32_t* first;  // by span: the first of the degree + 1 coefficients that act on it
  const double* knots;
  double bucket_scale;  // a parameter x is in bucket (x - breaks[0]) * bucket_scale, cut to [0, last_bucket]
  double last_bucket;
  const std::int32_t* before_bucket;  // how many inner breaks lie in earlier buckets; one more than there are buckets

  // The 2 * degree knots that shape a span, which lies between the middle two.
  [[gnu::always_inline]] const double* window(std::int64_t span) const { return knots + first[span] + 1; }
};

// With one variable, y is one span of degree 0.
struct SplineView {
  SplineAxis x, y;
  bool tensor, rational;
  bool in_powers;  // each span has coefficients of its own, of the powers of x less its start
  int columns;
  int width;             // the numbers of a control point: its columns, then its weight if it has one
  std::int64_t row;      // the numbers from one control point to the next in x
  const double* points;  // followed by one spare number
  double pair_floor;     // covers underflow in pairs; infinite if the knots are too wide or narrow for them
};

// A row for each span: its start and width, then for each of a control point's numbers the radius, the least trusted
// magnitude, the Taylor coefficients as pairs, and those of the magnitude, padded to an even count.
struct TaylorTable {
  const double* rows;
  int terms;
  int column_length, row_length;
};

// Within one cell, a column's exact value is 0, or is at least 2^zero from it; and it is any given multiple of a power
// of two h, or is at least min(2^zero, 2^tie h) from that. A rational one is so after multiplying by its denominator.
struct Gaps {
  int zero, tie;
  bool is_ratio;
};

class SplineDerivative;

struct SplineEvaluation {
  const SplineView* spline;
  int x_order, y_order;
  const SplineDerivative* owner;
  const TaylorTable* table;  // or null
  Points points;
  Results results;
  double* exact_seconds_left;
};

// A parameter's span, and the lowest bit of its value there. `at_start` if it is the span's first point.
struct PlaceInSpan {
  std::int64_t span;
  int lowest_bit;
  bool at_start;
};

Gaps gaps_at(const SplineDerivative& owner, int column, const PlaceInSpan& x, const PlaceInSpan& y);

// Returns how many stay open: those that are refused, poles, overflows, and any after the time is up.
std::int64_t settle_exactly(const SplineEvaluation& job, const std::int64_t* points, std::int64_t count);

struct SplineKernels {
  OpenPoints (*evaluate)(const SplineEvaluation&, const Tile&);
  void (*fill_table)(const SplineView&, int order, const TaylorTable&, double* rows);
};

extern const SplineKernels baseline_spline_kernels, avx2_spline_kernels, avx512_spline_kernels;

}  // namespace lastbit
