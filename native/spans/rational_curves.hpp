// Intersections of rational Bézier curves, each solved as a spline of one span.
#pragma once

#include "intersect/intersect.hpp"

namespace lastbit {

struct WeightedCurve {
  Coordinates points;
  const double* weights;  // positive, one for each point; null for none

  // Equal weights cancel.
  bool is_rational() const {
    for (std::size_t i = 1; weights && 2 * i < points.size(); ++i) {
      if (weights[i] != weights[0]) return true;
    }
    return false;
  }
};

// As `proven_meetings` and `proven_apart`.
bool rational_meetings(const WeightedCurve& first, const WeightedCurve& second, Meetings& out);
bool rational_apart(const WeightedCurve& first, const WeightedCurve& second, double distance);

}  // namespace lastbit
