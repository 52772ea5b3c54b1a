// The squared distance from a point to a curve, as an exact polynomial. Derivation: docs/contact-proofs.md, "Ends".
#pragma once

#include <algorithm>

#include "intersect/power_curve.hpp"

namespace lastbit::nearness {

using ExactPolynomial = std::vector<Dyadic>;

// A root lies within `error` of `place`.
struct Root {
  Dyadic place;
  double error;

  Precise ball() const { return enclosing(place, error); }
  std::optional<double> rounded() const {
    const double low = (place - error).nearest();
    return low == (place + error).nearest() ? std::optional(low + 0.0) : std::nullopt;
  }
};

// A local minimum of the distance on [0, 1], or a local maximum inside.
struct Foot {
  Root at;
  Separation separation;
  bool least;
};

struct Passage {
  Root at;
  bool entering;
};

class PointGap {
 public:
  PointGap(const Vector<Dyadic>& point, const PowerCurve& curve, double tolerance);

  // Every foot within the tolerance, ascending. Beyond [low, high] the curve is known to be farther.
  bool find_feet(double low, double high, std::vector<Foot>& feet) const;
  // Every parameter at which the distance equals the tolerance, ascending.
  bool find_passages(const std::vector<Foot>& feet, std::vector<Passage>& passages) const;

 private:
  bool isolate(const ExactPolynomial& cell, double low, double high, double from, double to, int depth,
               std::vector<Foot>& feet) const;
  bool add_turn(const Root& at, int convex, std::vector<Foot>& feet) const;

  Dyadic limit_;
  ExactPolynomial excess_, slope_;  // the squared distance less the squared tolerance, and its derivative
};

}  // namespace lastbit::nearness
