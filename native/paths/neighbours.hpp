// What a segment's control points show about it and the next. Derivation: docs/path-intersections.md, "Pairs".
#pragma once

#include "paths/segment.hpp"

namespace lastbit {

// It never turns back along some axis, and so cannot meet itself.
inline bool is_monotonic(const Segment& s) {
  for (const int axis : {0, 1}) {
    const double a = s.xy[axis], b = s.xy[2 + axis], c = s.xy[4 + axis], d = s.xy[6 + axis];
    if (a != d && ((a <= b && b <= c && c <= d) || (a >= b && b >= c && c >= d))) return true;
  }
  return false;
}

// They lie on opposite sides of a line along an axis, and so meet only where `before` ends and `after` starts.
inline bool only_joined(const Segment& before, const Segment& after) {
  const Box a = before.box(), b = after.box();
  for (const int axis : {0, 1}) {
    const double level = after.start()[axis];
    const bool comes = before.start()[axis] != level, goes = after.end()[axis] != level;
    if ((a.most[axis] <= b.least[axis] || b.most[axis] <= a.least[axis]) &&
        (comes ? goes || after.degree() == 1 : goes && before.degree() == 1)) {
      return true;
    }
  }
  return false;
}

// Every leg is within 76 degrees of one direction, so they come within a distance only five times that from the joint.
inline bool runs_on(const Segment& before, const Segment& after) {
  const Point chord = after.end() - before.start();
  for (const Segment* s : {&before, &after}) {
    for (int i = 0; i < s->degree(); ++i) {
      const Point leg = s->point(i + 1) - s->point(i);
      if (taxicab(leg) != 0 && !(4 * dot(leg, chord) > abs(cross(leg, chord)) + 0x1p-1000)) return false;
    }
  }
  return true;
}

}  // namespace lastbit
