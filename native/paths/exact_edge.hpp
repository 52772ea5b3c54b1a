// A segment in exact homogeneous form, and where it meets another's curve. See docs/booleans.md, "Cutting".
#pragma once

#include "exact/unit_root.hpp"
#include "paths/segment.hpp"

namespace lastbit {

struct ExactEdge {
  ExactPolynomial x, y, w;  // w is positive on [0, 1]

  explicit ExactEdge(const Segment& segment);
  const ExactPolynomial& axis(int i) const { return i ? y : x; }

  // Zero where this edge is on the other's whole algebraic curve. The other is a line, or does not lie on one.
  ExactPolynomial on_curve_of(const Segment& other) const;
  // Zero where it passes through a point.
  ExactPolynomial at_point(Point p) const;
  // Zero at its curve's node or cusp.
  ExactPolynomial at_double_point() const;
};

// Each root in [0, 1] of a polynomial that is not zero, once. Throws FillLimit::depth if two cannot be parted.
void for_each_root(const ExactPolynomial& p, const std::function<void(UnitRoot&)>& visit);

}  // namespace lastbit
