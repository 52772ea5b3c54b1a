// A curve with a tangent that does not vanish where control points repeat at an end.
// Derivation: docs/contact-proofs.md, "Enclosures".
#pragma once

#include "intersect/power_curve.hpp"

namespace lastbit::nearness {

class DirectedCurve {
 public:
  struct Sample {
    Point point, tangent, bend;
    double pace;
  };

  DirectedCurve(const PowerCurve& curve, Coordinates points)
      : curve_(curve), first_(repeats(points, false)), last_(repeats(points, true)) {
    if (first_ + last_ > 0) heading_.emplace(curve, first_, last_);
  }

  // Without bounds.
  Sample near(double t) const {
    const PointAndTangent here = curve_.near(t);
    if (!heading_) return {here.point, here.tangent, (curve_.near(t + 0x1p-26).tangent - here.tangent) * 0x1p26, 1};
    const PointAndTangent heading = heading_->near(t);
    return {here.point, heading.point, heading.tangent, middle(pace(exactly(t)))};
  }

  Jet over(Rough t) const {
    const Jet here = curve_.over(t);
    if (!heading_) return here;
    const Jet heading = heading_->over(t);
    return {here.point, heading.point, heading.tangent, pace(t)};
  }

  template <class Parameter>
  auto at(const Parameter& t) const {
    auto motion = curve_.at(t);
    if (heading_) motion.tangent = heading_->at(t).point;
    return motion;
  }

 private:
  Rough pace(Rough t) const {
    Rough factor = exactly(1.0);
    for (int i = 0; i < first_ + last_; ++i) factor = factor * (i < first_ ? t : exactly(1.0) - t);
    return factor;
  }

  const PowerCurve& curve_;
  const int first_, last_;
  std::optional<PowerCurve> heading_;
};

}  // namespace lastbit::nearness
