// The two systems in (s, t) whose zeros shape the contacts. Derivation: docs/contact-proofs.md, "Zeros in the square".
#pragma once

#include "intersect/directed_curve.hpp"

namespace lastbit::nearness {

struct Jacobian {
  Vector<Rough> by_s, by_t;

  Rough determinant() const { return outer(by_s, by_t); }
};

// A system's value and derivatives at a point, without bounds.
struct Estimate {
  Point value, by_s, by_t;
};

// first(s) = second(t) + offset * (the left unit normal at t).
struct OffsetSystem {
  const PowerCurve& first;
  const DirectedCurve& second;
  double offset;

  // The derivative of the offset curve, as a multiple of the tangent.
  Rough stretch(const Jet& b) const {
    const Rough slowness = inverse(square_root(inner(b.tangent, b.tangent)));
    return b.pace - exactly(offset) * outer(b.tangent, b.bend) * slowness * slowness * slowness;
  }

  Jacobian jacobian(const Jet& a, const Jet& b) const { return {a.tangent, b.tangent * -stretch(b)}; }

  Vector<Rough> value(const Jet& a, const Jet& b) const {
    const Rough factor = exactly(offset) * inverse(square_root(inner(b.tangent, b.tangent)));
    return a.point - b.point - Vector<Rough>{-b.tangent.y, b.tangent.x} * factor;
  }

  // The parts along and across the tangent. The square root is kept out of the difference that cancels.
  template <class Number>
  Vector<Rough> value(const Motion<Number>& a, const Motion<Number>& b) const {
    const Vector<Number> gap = a.point - b.point;
    const Number height = outer(b.tangent, gap), speed_squared = inner(b.tangent, b.tangent), radius = lifted(height);
    const Rough wanted = exactly(offset) * square_root(rough(speed_squared)), got = rough(height);
    const Rough across = middle(got) * offset > 0 && got.radius < abs(middle(wanted)) / 2
                             ? rough(height * height - radius * radius * speed_squared) * inverse(got + wanted)
                             : got - wanted;
    const Rough along = rough(inner(gap, b.tangent)), x = rough(b.tangent.x), y = rough(b.tangent.y);
    return Vector<Rough>{along * x - across * y, along * y + across * x} * inverse(rough(speed_squared));
  }

  Estimate estimate(Point at) const {
    const PointAndTangent a = first.near(at[0]);
    const DirectedCurve::Sample b = second.near(at[1]);
    const double slowness = 1 / std::sqrt(dot(b.tangent, b.tangent));
    return {a.point - b.point - normal_to(b.tangent) * (offset * slowness), a.tangent,
            b.tangent * (offset * cross(b.tangent, b.bend) * slowness * slowness * slowness - b.pace)};
  }

 private:
  Precise lifted(const Precise&) const { return precise(offset); }
  Dyadic lifted(const Dyadic&) const { return offset; }
};

// The tangents are parallel, and the gap is normal to them.
struct ParallelSystem {
  const DirectedCurve &first, &second;

  Jacobian jacobian(const Jet& a, const Jet& b) const {
    return {{inner(a.tangent, b.tangent) * a.pace, outer(a.bend, b.tangent)},
            {inner(a.point - b.point, b.bend) - inner(b.tangent, b.tangent) * b.pace, outer(a.tangent, b.bend)}};
  }

  Vector<Rough> value(const Jet& a, const Jet& b) const {
    return {inner(a.point - b.point, b.tangent), outer(a.tangent, b.tangent)};
  }

  template <class Number>
  Vector<Rough> value(const Motion<Number>& a, const Motion<Number>& b) const {
    return {rough(inner(a.point - b.point, b.tangent)), rough(outer(a.tangent, b.tangent))};
  }

  Estimate estimate(Point at) const {
    const Jet a = first.over(exactly(at[0])), b = second.over(exactly(at[1]));
    const Jacobian slopes = jacobian(a, b);
    return {middle(value(a, b)), middle(slopes.by_s), middle(slopes.by_t)};
  }
};

}  // namespace lastbit::nearness
