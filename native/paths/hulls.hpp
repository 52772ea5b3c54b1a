// What control polygons alone prove about two segments. Each test may fail to prove a true thing.
#pragma once

#include <cmath>

#include "paths/edges.hpp"

namespace lastbit {

// The sign of direction . (p - origin), or 0 if rounding leaves it in doubt.
inline int proven_side(Point direction, Point p, Point origin) {
  const double height = dot(direction, p - origin),
               doubt = 0x1p-50 * dot(sizes(direction), sizes(p - origin)) + 0x1p-900;
  return (height > doubt) - (height < -doubt);
}

// `b` starts where `a` ends. They leave that joint on opposite sides of a line, and so meet nowhere else.
inline bool part_at_joint(const Segment& a, const Segment& b) {
  const Point joint = b.start(), back = a.start() - joint, on = b.end() - joint;
  const Point direction = back / std::sqrt(dot(back, back)) - on / std::sqrt(dot(on, on));
  const auto leaves = [&](const Segment& segment, int side) {
    for (int i = 0; i <= segment.degree(); ++i) {
      if (!is_same(segment.point(i), joint) && proven_side(direction, segment.point(i), joint) != side) return false;
    }
    return !is_same(segment.start(), segment.end());
  };
  return leaves(a, 1) && leaves(b, -1);
}

// A line parallel to a side of the first's control polygon runs between the two.
inline bool lies_beside(const Segment& a, const Segment& b) {
  for (int i = 0; i <= a.degree(); ++i) {
    const Point direction = normal_to(a.point(i) - a.point(i < a.degree() ? i + 1 : 0));
    const int side = proven_side(direction, b.start(), a.start());
    bool apart = side != 0;
    for (int k = 0; k < 16 && apart; ++k) apart = proven_side(direction, b.point(k / 4), a.point(k % 4)) == side;
    if (apart) return true;
  }
  return false;
}

}  // namespace lastbit
