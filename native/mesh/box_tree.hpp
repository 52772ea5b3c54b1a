// A binary tree of boxes, halved at medians: it suits graded meshes, holes and separate pieces alike.
#pragma once

#include <algorithm>
#include <vector>

#include "mesh/mesh.hpp"

namespace lastbit {

struct Box {
  Point least, most;

  bool overlaps(const Box& other) const {
    const auto inside = (least < other.most) & (other.least < most);
    return inside[0] & inside[1];
  }
};

inline Box box_of(const MeshView& mesh, std::int64_t element) {
  const ElementType type = mesh.geometry(element);
  const Point origin = mesh.node(element, 0);
  if (type.order == 1) {
    Box box{origin, origin};
    for (int i = 1; i < type.corners; ++i)
      box = {lower(box.least, mesh.node(element, i)), upper(box.most, mesh.node(element, i))};
    return box;
  }
  Nodes points = mesh.nodes(element);
  for (int i = 0; i < type.width; ++i) points[i] -= origin;
  points = control_points(points, type);
  Box box{};
  for (int i = 1; i < type.boundary_width(); ++i) box = {lower(box.least, points[i]), upper(box.most, points[i])};
  const Point margin = (sizes(origin) + (box.most - box.least) * 64) * 0x1p-51;
  return {box.least + origin - margin, box.most + origin + margin};
}

class BoxTree {
 public:
  explicit BoxTree(const MeshView& mesh) {
    items_.reserve(mesh.count);
    for (std::int64_t i = 0; i < mesh.count; ++i) items_.push_back({box_of(mesh, i), i});
    if (mesh.count > 0) build(0, mesh.count);
  }

  template <class Visit>
  void overlapping(const Box& box, const Visit& visit) const {
    for (std::size_t i = 0; i < branches_.size();) {
      const Branch& branch = branches_[i];
      if (!branch.box.overlaps(box)) {
        i = branch.after;
        continue;
      }
      if (branch.after == ++i) {
        for (std::int64_t j = branch.first; j < branch.first + branch.count; ++j) {
          if (items_[j].box.overlaps(box)) visit(items_[j].element);
        }
      }
    }
  }

 private:
  static constexpr std::int64_t kLeafSize = 8;

  struct Item {
    Box box;
    std::int64_t element;
  };

  // In depth-first order. `after` is the branch that follows all of this one's.
  struct Branch {
    Box box;
    std::int64_t first, count;
    std::size_t after;
  };

  void build(std::int64_t first, std::int64_t count) {
    const auto begin = items_.begin() + first, end = begin + count;
    Box box = begin->box, middles{box.least + box.most, box.least + box.most};
    Point total{};
    for (auto item = begin; item != end; ++item) {
      const Point middle = item->box.least + item->box.most;
      box = {lower(box.least, item->box.least), upper(box.most, item->box.most)};
      middles = {lower(middles.least, middle), upper(middles.most, middle)};
      total += item->box.most - item->box.least;
    }
    const std::size_t index = branches_.size();
    branches_.push_back({box, first, count, 0});
    if (count > kLeafSize) {
      // The axis along which more elements lie side by side.
      const Point spread = (middles.most - middles.least) / total;
      const int axis = spread[1] > spread[0];
      std::ranges::nth_element(begin, begin + count / 2, end, {},
                               [axis](const Item& item) { return item.box.least[axis] + item.box.most[axis]; });
      build(first, count / 2);
      build(first + count / 2, count - count / 2);
    }
    branches_[index].after = branches_.size();
  }

  std::vector<Item> items_;
  std::vector<Branch> branches_;
};

}  // namespace lastbit
