// Intersections at rational parameters, where a coordinate may be zero or a tie, in exact arithmetic.
// Derivation: docs/geometry-proofs.md, "Rational parameters".
#pragma once

#include <optional>

#include "arithmetic/dyadic.hpp"
#include "intersect/frame.hpp"

namespace lastbit {

// The parameter at / (at + rest). Neither is negative, and one is positive.
struct Ratio {
  Dyadic at, rest;
};

// Where on a line a curve's point lies, given that it is on the line's extension. Nothing if it is beyond an end.
std::optional<Ratio> ratio_on_line(Coordinates line, Coordinates curve, const Ratio& parameter);

// Nothing unless the curves meet exactly there.
std::optional<Crossing> crossing_at(const Frame& frame, Coordinates first, Coordinates second, const Ratio& s,
                                    const Ratio& t);

// Tries the simple fractions beside s and t.
std::optional<Crossing> rational_crossing_near(const Frame& frame, Coordinates first, Coordinates second, double s,
                                               double t);

}  // namespace lastbit
