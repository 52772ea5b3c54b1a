// The speed along one piece of a curve, as polynomials in balls. Derivation: docs/lengths.md, "The speed".
#pragma once

#include <optional>
#include <vector>

#include "lengths/problem.hpp"

namespace lastbit {

// A Bézier curve, a span of a spline or a segment of a path.
struct CurvePiece {
  const double* points;
  std::int64_t axes, stride;
  int degree;
  const double* weights = nullptr;
  std::int64_t weight_stride = 1;
  const double* knots = nullptr;  // the 2 * degree that shape a span
  double start = 0, end = 1;
};

// u runs from -1 to 1 along the piece, whose length is 2^exponent times the speed's integral.
struct Speed {
  std::vector<Bounded> velocity, weight;
  int terms = 0;  // of each axis; none if the piece stands still
  std::int64_t exponent = 0;
  bool rests_at_start = false, rests_at_end = false;

  SpeedView view() const {
    return {velocity.data(), std::ssize(velocity) / terms,    terms,
            weight.data(),   static_cast<int>(weight.size()), rests_at_start,
            rests_at_end};
  }
};

// Nothing if the degree is too high for balls, or the points' differences overflow.
std::optional<Speed> speed_of(const CurvePiece& piece);

}  // namespace lastbit
