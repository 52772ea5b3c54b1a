// A part of a segment as a segment of its own.
#pragma once

#include "arithmetic/ball_quotient.hpp"
#include "arithmetic/precise.hpp"
#include "paths/cuts.hpp"

namespace lastbit {

// It runs backwards if `from` has the greater parameter. The inner control points are blossoms, rounded once.
inline Segment piece_between(const Segment& whole, const Stop& from, const Stop& to) {
  const int degree = whole.degree();
  Segment piece = whole;
  piece.begins = 0;
  const auto blossom = [&](int axis, int at_to) {
    Precise c[4];
    for (int i = 0; i <= degree; ++i) c[i] = exactly(two_prod(axis < 2 ? whole.point(i)[axis] : 1.0, whole.weight(i)));
    for (int k = degree; k > 0; --k) {
      const double t = k <= at_to ? to.s : from.s;
      for (int i = 0; i < k; ++i)
        c[i] = PreciseSum().add_product(exactly(two_sum(1.0, -t)), c[i]).add_product(exactly(t), c[i + 1]).ball();
    }
    return c[0];
  };
  const bool forward = from.s == 0 && to.s == 1, backward = from.s == 1 && to.s == 0;
  for (int i = 1; i < degree; ++i) {
    const auto coordinate = [&](int axis) {
      return centre(whole.is_arc() ? ball_quotient<2>(blossom(axis, i), blossom(2, i)) : blossom(axis, i));
    };
    piece.set_point(i,
                    forward || backward ? whole.point(forward ? i : degree - i) : Point{coordinate(0), coordinate(1)});
  }
  for (int i = 0; whole.is_arc() && i < 3; ++i) piece.weights[i] = centre(blossom(2, i));
  piece.set_point(0, from.point), piece.set_point(degree, to.point);
  return piece;
}

}  // namespace lastbit
