// The intersection of two convex polygons of three or four corners, by Sutherland and Hodgman's method.
#pragma once

#include "mesh/arc.hpp"

namespace lastbit {

// The result runs the way that `cut` does if `knife` runs anticlockwise, and else the other way.
inline void clip_polygons(const Nodes& cut, int count, const Nodes& knife, int sides, int knife_orientation,
                          Chain<1>& result) {
  // Rounding may leave a polygon not quite convex. Even so, a cut adds at most half as many again.
  Point polygons[2][20];
  const Point* from = cut.data();
  result.clear();
  for (int side = 0; side < sides; ++side) {
    const Point start = knife[side], end = knife[side + 1 < sides ? side + 1 : 0];
    // From the nearer end, which a shared corner is.
    const Point base = taxicab(start) < taxicab(end) ? start : end, along = (end - start) * double(knife_orientation);
    Point *to = polygons[side % 2], before = from[count - 1];
    double last = cross(along, before - base);
    int kept = 0;
    for (int i = 0; i < count; ++i) {
      const double height = cross(along, from[i] - base);
      if (height * last < 0) to[kept++] = before + last / (last - height) * (from[i] - before);
      if (height >= 0) to[kept++] = from[i];
      before = from[i], last = height;
    }
    if (kept < 3) return;
    from = to, count = kept;
  }
  for (int i = 0; i < count; ++i)
    add_arc(Arc<1>{{from[i], from[i + 1 < count ? i + 1 : 0]}}, knife_orientation, result);
}

}  // namespace lastbit
