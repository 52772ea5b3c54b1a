// Coordinates in which an element fills [-1, 1]^2 well, however small, thin, turned or far off it is.
#pragma once

#include "arithmetic/eft.hpp"
#include "mesh/mesh.hpp"

namespace lastbit {

// row . (p - origin), off by an ulp of the result and 8u^2 of the terms' sizes.
inline double accurate_dot(Point row, Point p, Point origin) {
  const Pair<double> dx = two_sum(p[0], -origin[0]), dy = two_sum(p[1], -origin[1]);
  const Pair<double> first = two_prod(row[0], dx.hi), second = two_prod(row[1], dy.hi);
  return (first.hi + second.hi) + ((first.lo + second.lo) + (row[0] * dx.lo + row[1] * dy.lo));
}

struct ElementFrame {
  Point origin, rows[2];  // the map is exactly that of these doubles, and keeps orientation

  ElementFrame() = default;
  // The first axis runs along the longest side.
  ElementFrame(const Nodes& nodes, ElementType type) {
    const int count = type.width;
    Point side = nodes[0] - nodes[type.corners - 1], sum{};
    for (int i = 0; i + 1 < type.corners; ++i) {
      if (taxicab(nodes[i + 1] - nodes[i]) > taxicab(side)) side = nodes[i + 1] - nodes[i];
    }
    for (int i = 1; i < count; ++i) sum += nodes[i] - nodes[0];
    origin = nodes[0] + sum / double(count);
    rows[0] = side / taxicab(side);
    rows[1] = normal_to(rows[0]);
    Point extent{};
    for (int i = 0; i < count; ++i) extent = upper(extent, sizes(local(nodes[i])));
    // Powers of two, so that the rows stay at right angles.
    for (int axis = 0; axis < 2; ++axis) rows[axis] /= from_bits(bits_of(extent[axis] * 1.4) & 0x7ff0000000000000);
  }

  Point local(Point p) const { return Point{accurate_dot(rows[0], p, origin), accurate_dot(rows[1], p, origin)}; }
  Nodes local(const Nodes& nodes, int count) const {
    Nodes result;
    for (int i = 0; i < count; ++i) result[i] = local(nodes[i]);
    return result;
  }

  // The area of the frame's unit square.
  double unit_area() const { return 1 / cross(rows[0], rows[1]); }
};

}  // namespace lastbit
