// Paths as they are filled: closed contours of edges, with the trees that find those on a ray.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "paths/segment.hpp"

namespace lastbit {

struct Edge {
  Segment shape;
  Box box;
  const Segment* straightened;  // the curve for which this line stands, or null
  std::int64_t next;            // in its contour
  int operand;
};

class Edges {
 public:
  // With `straighten`, a curve that lies on a line becomes its chord, and a chord of no length is dropped. That keeps
  // every winding number, and leaves no edge that runs over itself.
  Edges(std::span<const Segments> operands, bool straighten);

  std::int64_t count() const { return std::ssize(edges_); }
  const Edge& operator[](std::int64_t i) const { return edges_[i]; }

  // The axis along which a ray meets fewer edges, on average.
  int clearer_axis() const;

  // Every edge that may touch a ray from within `origin` along an axis, of the contours that may wind round its start.
  template <class Visit>
  void along_ray(const Box& origin, int axis, const Visit& visit) const {
    Box ray = origin;
    ray.most[axis] = kInfinity;
    tree_->touching(origin, [&](std::int64_t index) {
      const Contour& contour = contours_[index];
      if (contour.tree) return contour.tree->touching(ray, [&](std::int64_t i) { visit(contour.first + i); });
      for (std::int64_t i = contour.first; i < contour.end; ++i) {
        if (boxes_[i].touches(ray)) visit(i);
      }
    });
  }

 private:
  struct Contour {
    std::int64_t first, end;
    Box box;
    std::unique_ptr<BoxTree> tree;  // null for a short one
  };

  void add(const Segment& segment, int operand, bool straighten);
  void close_contour(std::int64_t first);

  std::vector<Edge> edges_;
  std::vector<Box> boxes_;
  std::vector<Contour> contours_;
  std::optional<BoxTree> tree_;
};

inline bool is_same(Point a, Point b) { return a[0] == b[0] && a[1] == b[1]; }

// 1 or -1 if the control points rise or fall along an axis, not all being level; else 0.
inline int monotonic_direction(const Segment& segment, int axis) {
  const double a = segment.xy[axis], b = segment.xy[2 + axis], c = segment.xy[4 + axis], d = segment.xy[6 + axis];
  return (a <= b && b <= c && c <= d) - (a >= b && b >= c && c >= d);
}

}  // namespace lastbit
