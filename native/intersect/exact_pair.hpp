// Two curves with exact coefficients, and the solvers that record where they meet. False always means undecided.
// Derivation: docs/exact-intersections.md.
#pragma once

#include <functional>

#include "arithmetic/point.hpp"
#include "exact/implicit.hpp"
#include "exact/unit_root.hpp"
#include "intersect/intersect.hpp"

namespace lastbit {

struct ExactBezier : ExactCurve {
  Coordinates points;

  explicit ExactBezier(Coordinates coordinates);
};

// A parameter in [0, 1]: the value of top / bottom at a root.
struct ExactParameter {
  UnitRoot& root;
  const ExactPolynomial &top = ExactPolynomial::identity(), &bottom = ExactPolynomial::one();
};

struct ExactPair {
  const ExactBezier &first, &second;
  Point scale;  // a power of two for each axis, which brings its coordinates near 1
  Meetings& out;

  // `determinant` gives the tangents' cross product times a factor, and is asked only where plain arithmetic fails.
  bool add(UnitRoot& s, const ExactParameter& t, bool transversal,
           const std::function<double(const Dyadic& factor)>& determinant = {}) const;
};

// The second curve is invertible, and the first is not a point.
bool eliminated_meetings(const ExactPair& pair);

// Both are one invertible curve, with t affine in s. Each branch of the first through the node crosses the other branch
// of the second. With `itself`, only s < t counts.
bool node_crossings(const ExactPair& pair, bool rising, bool itself);

// Both are straight.
bool straight_meetings(const ExactPair& pair, bool itself);

// At least one is a point.
bool point_meetings(const ExactPair& pair);

}  // namespace lastbit
