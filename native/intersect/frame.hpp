// Two curves, moved and scaled exactly so that their coordinates lie within (-2, 2).
#pragma once

#include <cmath>
#include <span>

#include "arithmetic/precise.hpp"
#include "intersect/intersect.hpp"
#include "intersect/piece.hpp"

namespace lastbit {

inline int degree_of(Coordinates curve) { return static_cast<int>(curve.size() / 2) - 1; }
inline Point point_of(Coordinates curve, int i) { return Point{curve[2 * i], curve[2 * i + 1]}; }
inline bool same(Point a, Point b) { return a[0] == b[0] && a[1] == b[1]; }

class Frame {
 public:
  Frame(Coordinates first, Coordinates second) {
    for (int axis = 0; axis < 2; ++axis) {
      double extent = 0, smallest = kInfinity;
      for (const Coordinates curve : {first, second}) {
        for (std::size_t i = axis; i < curve.size(); i += 2) {
          extent = max(extent, abs(curve[i] - first[axis]));
          if (curve[i] != 0) smallest = min(smallest, abs(curve[i]));
        }
      }
      if (extent == 0) extent = first[axis] == 0 ? 1 : abs(first[axis]);
      // Within these limits scaling is exact, and no product of two coordinates' parts underflows.
      usable_ = usable_ && extent > 0x1p-1000 && extent < 0x1p1000 && smallest / extent > 0x1p-400;
      scale[axis] = 1 / from_bits(bits_of(extent) & 0x7ff0000000000000);
      origin[axis] = first[axis] * scale[axis];
    }
  }

  bool usable() const { return usable_; }
  Pair<double> exact(Coordinates curve, int i, int axis) const {
    return two_sum(curve[2 * i + axis] * scale[axis], -origin[axis]);
  }

  Point rounded(Coordinates curve, int i) const { return point_of(curve, i) * scale - origin; }

  template <int N>
  Piece<N> whole(Coordinates curve) const {
    Piece<N> piece;
    piece.stored_degree = degree_of(curve);
    piece.p[0] = rounded(curve, 0);
    for (int i = 1; i <= piece.degree(); ++i) piece.p[i] = rounded(curve, i);
    piece.find_box();
    return piece;
  }

  Point scale, origin;  // the origin is scaled too

 private:
  bool usable_ = true;
};

}  // namespace lastbit
