// A mesh as the kernels see it. Its indices are in range.
#pragma once

#include <algorithm>
#include <cstdint>

#include "mesh/element_type.hpp"

namespace lastbit {

// Elements of one type.
struct Block {
  const std::int64_t* indices;
  std::int64_t count;
  ElementType geometry, functions;
};

// Elements are numbered through the triangles and then the quadrilaterals.
struct MeshView {
  const double* coordinates;
  Block triangles, quadrilaterals;
  std::int64_t count = triangles.count + quadrilaterals.count;

  const Block& block(std::int64_t element) const { return element < triangles.count ? triangles : quadrilaterals; }
  ElementType geometry(std::int64_t element) const { return block(element).geometry; }
  ElementType functions(std::int64_t element) const { return block(element).functions; }

  // Over the blocks that have elements.
  template <class Measure>
  int most(const Measure& of) const {
    return std::max(triangles.count || !count ? of(triangles) : 0, quadrilaterals.count ? of(quadrilaterals) : 0);
  }
  int order() const {
    return most([](const Block& each) { return each.geometry.order; });
  }
  // The most functions that an element has.
  int width() const {
    return most([](const Block& each) { return each.functions.width; });
  }

  Point node(std::int64_t element, int i) const {
    const Block& own = block(element);
    const std::int64_t row = element < triangles.count ? element : element - triangles.count;
    const double* xy = coordinates + 2 * own.indices[row * own.geometry.width + i];
    return Point{xy[0], xy[1]};
  }
  // Only the element's own are set.
  Nodes nodes(std::int64_t element) const {
    Nodes result;
    for (int i = 0, n = geometry(element).width; i < n; ++i) result[i] = node(element, i);
    return result;
  }
};

// Turns the inner nodes of a curve of order 2 or 3 into control points. With one inner node, `far` is not used.
inline void to_control_points(int order, Point from, Point& near, Point& far, Point to) {
  if (order == 2) near = 2 * near - (from + to) / 2;
  if (order != 3) return;
  const Point first = (18 * near - 9 * far - 5 * from + 2 * to) / 6;
  far = (18 * far - 9 * near - 5 * to + 2 * from) / 6;
  near = first;
}

// The edges' control points, in the nodes' own order. The element lies in their hull.
inline Nodes control_points(Nodes p, ElementType type) {
  for (int edge = 0; edge < type.corners && type.order > 1; ++edge) {
    const int first = type.corners + (type.order - 1) * edge;
    to_control_points(type.order, p[edge], p[first], p[first + 1], p[edge + 1 < type.corners ? edge + 1 : 0]);
  }
  return p;
}

// 1 or -1 if the Jacobian's determinant is proven to keep that sign, else 0.
int orientation(const MeshView& mesh, std::int64_t element);

}  // namespace lastbit
