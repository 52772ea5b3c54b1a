// Two curves with exact coefficients, and the solvers that record where they meet. False always means undecided.
// Derivation: docs/exact-intersections.md.
#pragma once

#include <functional>

#include "exact/implicit.hpp"
#include "exact/unit_root.hpp"
#include "intersect/meeting_condition.hpp"

namespace lastbit {

// A parameter in [0, 1]: the value of top / bottom at a root.
struct ExactParameter {
  UnitRoot& root;
  const ExactPolynomial &top = ExactPolynomial::identity(), &bottom = ExactPolynomial::one();
};

// Nothing if it is so near an end that a condition number's terms could underflow.
std::optional<Parameter> rounded(const ExactParameter& t);

// The tangents' cross product times a factor. It may be empty, and is slow.
using Determinant = std::function<double(const Dyadic& factor)>;

// Rounds and keeps what the solvers find.
class ExactRecord {
 public:
  // With `swapped`, s belongs to the second curve and t to the first.
  virtual bool point(bool swapped, UnitRoot& s, const ExactParameter& t, bool transversal, const Determinant&) = 0;
  // From (s0, t0) to (s1, t1). s does not descend.
  virtual bool stretch(UnitRoot s0, UnitRoot t0, UnitRoot s1, UnitRoot t1) = 0;

 protected:
  ~ExactRecord() = default;
};

struct ExactPair {
  const ExactCurve &first, &second;
  ExactRecord& out;
  bool swapped = false;

  bool add(UnitRoot& s, const ExactParameter& t, bool transversal, const Determinant& determinant = {}) const {
    return out.point(swapped, s, t, transversal, determinant);
  }
};

// Chooses among the solvers below. With `itself` both are one curve, and only s < t counts.
bool solve_exactly(const ExactPair& pair, bool itself);

// The second curve is invertible, and the first is not a point.
bool eliminated_meetings(const ExactPair& pair);

// Both are one invertible curve, with t affine in s. Each branch of the first through the node crosses the other branch
// of the second. With `itself`, only s < t counts.
bool node_crossings(const ExactPair& pair, bool rising, bool itself);

// Both are straight and polynomial, and neither is a point.
bool straight_meetings(const ExactPair& pair, bool itself);

// At least one is a point.
bool point_meetings(const ExactPair& pair);

}  // namespace lastbit
