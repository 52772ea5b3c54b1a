// A piece of a rational Bézier curve, in plain arithmetic. Derivation: docs/rational-intersections.md, "Pieces".
#pragma once

#include "intersect/piece.hpp"

namespace lastbit {

// Its base holds the control points, to which the tests on pieces apply as they are.
struct RationalPiece : Piece<0> {
  Piece<0> products, weights;  // the points times their weights; the weights, on both axes

  void project() {
    stored_degree = products.stored_degree, low = products.low, high = products.high;
    // The tests allow 4nu for each level, and a quotient needs twice that.
    depth = 2 * products.depth + 2;
    for (int i = 0; i <= degree(); ++i) p[i] = products.p[i] / weights.p[i];
    find_box();
  }

  void split(double ratio, RationalPiece& left, RationalPiece& right) const {
    products.split(ratio, left.products, right.products);
    weights.split(ratio, left.weights, right.weights);
    left.project(), right.project();
  }

  PointAndTangent at(double t) const {
    const PointAndTangent top = products.at(t), bottom = weights.at(t);
    const Point point = top.point / bottom.point;
    return {point, (top.tangent - point * bottom.tangent) / bottom.point};
  }
};

inline int halvings(const Piece<0>& piece) { return piece.depth; }
inline int halvings(const RationalPiece& piece) { return piece.products.depth; }

}  // namespace lastbit
