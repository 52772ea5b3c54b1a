// One row of a path's table; app/lastbit/core/segments.py says what it holds.
#pragma once

#include <span>

#include "boxes/box_tree.hpp"

namespace lastbit {

struct Segment {
  static constexpr double kOpen = 1, kClosed = 2;

  double xy[8], weights[3], ellipse[3], stored_degree, begins;

  int degree() const { return static_cast<int>(stored_degree); }
  bool is_arc() const { return ellipse[0] != 0; }
  Point point(int i) const { return Point{xy[2 * i], xy[2 * i + 1]}; }
  Point start() const { return point(0); }
  Point end() const { return point(3); }
  double weight(int i) const { return is_arc() ? weights[i] : 1; }
  std::span<const double> coordinates() const { return {xy, 2 * static_cast<std::size_t>(degree() + 1)}; }

  // Of the control points.
  Box box() const {
    return {lower(lower(point(0), point(1)), lower(point(2), point(3))),
            upper(upper(point(0), point(1)), upper(point(2), point(3)))};
  }

  // The end also fills the places that the degree leaves unused.
  void set_point(int i, Point p) {
    for (int k = i; k <= (i == degree() ? 3 : i); ++k) xy[2 * k] = p[0], xy[2 * k + 1] = p[1];
  }

  static Segment line(Point from, Point to) {
    return {{from[0], from[1], to[0], to[1], to[0], to[1], to[0], to[1]}, {1, 1, 1}, {}, 1, 0};
  }
};

using Segments = std::span<const Segment>;

}  // namespace lastbit
