// Proves that an intersection exists beside an approximate one, and rounds it.
// Derivation: docs/geometry-proofs.md, "Existence and rounding".
#pragma once

#include "intersect/condition.hpp"
#include "intersect/frame.hpp"
#include "intersect/intersect.hpp"
#include "intersect/newton_step.hpp"
#include "intersect/subdivision.hpp"

namespace lastbit {

template <int N>
class Certifier {
 public:
  Certifier(const Frame& frame, Coordinates first, Coordinates second, const Piece<N>& a, const Piece<N>& b)
      : frame_(frame), first_(first), second_(second), a_(a), b_(b) {}

  // Newton's method with the compensated residual, until a step proves the rounding.
  std::optional<Crossing> near(double s, double t) const {
    for (int attempt = 0; attempt < 3; ++attempt) {
      const Point da = a_.at(s).tangent, db = b_.at(t).tangent;
      const Value here = value_of(first_, s), there = value_of(second_, t);
      const Precise gap_x = PreciseSum().add(here.axis[0]).add(-there.axis[0]).ball();
      const Precise gap_y = PreciseSum().add(here.axis[1]).add(-there.axis[1]).ball();
      const NewtonStep newton(gap_x, gap_y, da, db, [&](double reach) {
        return tangent_slack(a_.degree(), reach) + tangent_slack(b_.degree(), reach);
      });
      if (newton.contracts && newton.reach < min(min(s, t), min(1 - s, 1 - t))) {
        const auto coordinate = [&](int axis) {
          const double radius =
              tangent_slack(a_.degree(), newton.reach) * newton.reach + 4 * a_.degree() * newton.error;
          return rounded_coordinate(
              frame_, first_, second_, axis,
              PreciseSum().add(here.axis[axis]).add(Ball<1, double>{{da[axis] * newton.step[0]}, radius}));
        };
        const auto s_rounded = newton.rounded(0, s), t_rounded = newton.rounded(1, t), x = coordinate(0),
                   y = coordinate(1);
        if (s_rounded && t_rounded && x && y) {
          const Point magnitude = here.magnitude + there.magnitude;
          const double condition =
              intersection_condition(*s_rounded, *t_rounded, da, db, newton.determinant, magnitude);
          return Crossing{*s_rounded, *t_rounded, *x, *y, condition, true};
        }
      }
      s += newton.step[0], t += newton.step[1];
      if (!(0 < s && s < 1 && 0 < t && t < 1)) break;
    }
    return std::nullopt;
  }

 private:
  struct Value {
    Precise axis[2];
    Point magnitude;
  };

  Value value_of(Coordinates curve, double t) const {
    const int n = N ? N : degree_of(curve);
    const Precise rest = exactly(two_sum(1.0, -t));
    Precise basis[Piece<N>::kRoom];
    basis[1] = precise(t);
    for (int i = 2; i <= n; ++i) basis[i] = product<2>(basis[i - 1], exactly(t));
    basis[0] = rest;
    const auto factors = binomials(n);
    for (int i = n - 1; i > 0; --i) {
      basis[i] = product<2>(product<2>(basis[i], basis[0]), exactly(factors[i].limb[0]));
      basis[0] = product<2>(basis[0], rest);
    }
    Value value{{precise(0), precise(0)}, {}};
    for (int i = 0; i <= n; ++i) {
      for (int axis = 0; axis < 2; ++axis) {
        value.axis[axis] = plus_product<2>(value.axis[axis], basis[i], exactly(frame_.exact(curve, i, axis)));
      }
      value.magnitude += sizes(point_of(curve, i) * frame_.scale) * basis[i].limb[0];
    }
    return value;
  }

  const Frame& frame_;
  const Coordinates first_, second_;
  const Piece<N>&a_, &b_;
};

}  // namespace lastbit
