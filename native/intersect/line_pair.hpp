// A line and another curve, decided from the heights of the curve's control points above the line.
// Derivation: docs/geometry-proofs.md, "Lines, copies and points".
#pragma once

#include "intersect/ends.hpp"
#include "intersect/rational.hpp"

namespace lastbit {

// Where a point of a line's extension lies on the line. Nothing if it is beyond an end.
std::optional<Place> place_on_line(Coordinates line, Point point);

// One of the curves has degree 1, and neither is a point. On false, `out` may hold a part of the answer.
class LinePair {
 public:
  LinePair(const Frame& frame, Coordinates first, Coordinates second);

  // Decides the pairs that subdivision is bad at, or not needed for.
  bool special_meetings(Meetings& out) const;
  // Decides the pairs in which the curve meets the line's extension at rational parameters that a formula gives.
  bool rational_meetings(Meetings& out) const;

 private:
  bool add_ends(Meetings& out) const;
  bool add_shared_stretch(Meetings& out) const;
  bool add_root(Dyadic at, Dyadic rest, Meetings& out) const;
  bool may_touch() const;

  const Frame& frame_;
  const Coordinates first_, second_;
  const bool line_is_first_;
  const Coordinates line_, curve_;
  double heights_[kLargestCurveDegree + 1];  // with exact signs
  int low_ = 0, high_;                       // the first and the last that is not zero
  bool signs_known_ = true;
};

}  // namespace lastbit
