// What exact arithmetic finds out about a net, once and only when asked. Plain data, shared between targets.
// Derivations: docs/structure.md.
#pragma once

#include "evaluate/problem.hpp"

namespace lastbit {

// A polynomial's true degrees, and a power of two that divides its coefficients of powers: infinite if all are zero.
struct Lattice {
  double unit;
  int x_degree, y_degree, total_degree;
};

// The values of one column, everywhere or on a line. `bottom` counts only if the ratio is no polynomial.
struct Grain {
  Lattice top, bottom;
  bool is_ratio;
};

// y = offset + slope x, or the same with x and y exchanged.
struct Line {
  bool gives_x;
  double offset, slope;
};

struct SimplerLine {
  Line line;
  Grain grain;
};

constexpr int kMostLines = 12;

struct ColumnGrains {
  Grain everywhere;
  double share;  // a constant divisor leaves this much of every grain
  int line_count;
  SimplerLine lines[kMostLines];
};

// One per column.
const ColumnGrains* grains_of(const RoundedEvaluation& job);

// A coefficient of a power: offset + coefficient = raised + rest.
struct RaisedTerm {
  double raised, rest;
};

// A column in powers of x and y, not scaled: for each power of y from the highest, those of x from the highest.
struct PowerColumn {
  const RaisedTerm* terms;
  const int* row_lengths;
  int rows;
  double offset, radius;
  Lattice lattice;
  const double* sizes;  // of the net's own coefficients, times their binomials
};

constexpr int kMostPowerTerms = 128;

// One per column, or null where powers would be too inaccurate.
const PowerColumn* powers_of(const Net& net);

// Whether every column's true degree is so far below the net's that exact arithmetic beats the balls.
bool is_short(const RoundedEvaluation& job);

// Settles what it can of these points in exact numbers, and returns how many stay open.
std::int64_t settle_exactly(const RoundedEvaluation& job, const std::int64_t* points, std::int64_t count,
                            bool balls_failed);

}  // namespace lastbit
