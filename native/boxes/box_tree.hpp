// A binary tree of boxes, halved at medians: it suits graded meshes, holes and separate pieces alike.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "arithmetic/point.hpp"

namespace lastbit {

struct Box {
  Point least, most;

  bool overlaps(const Box& other) const {
    const auto inside = (least < other.most) & (other.least < most);
    return inside[0] & inside[1];
  }

  // Edges and corners count, so a box may be flat.
  bool touches(const Box& other) const {
    const auto inside = (least <= other.most) & (other.least <= most);
    return inside[0] & inside[1];
  }
};

class BoxTree {
 public:
  // `box_at(i)` is the box of item i.
  template <class BoxAt>
  BoxTree(std::int64_t count, const BoxAt& box_at) {
    items_.reserve(count);
    for (std::int64_t i = 0; i < count; ++i) items_.push_back({box_at(i), i});
    if (count > 0) build(0, count);
  }

  template <class Visit>
  void overlapping(const Box& box, const Visit& visit) const {
    find([&](const Box& own) { return own.overlaps(box); }, visit);
  }

  template <class Visit>
  void touching(const Box& box, const Visit& visit) const {
    find([&](const Box& own) { return own.touches(box); }, visit);
  }

 private:
  template <class Test, class Visit>
  void find(const Test& passes, const Visit& visit) const {
    for (std::size_t i = 0; i < branches_.size();) {
      const Branch& branch = branches_[i];
      if (!passes(branch.box)) {
        i = branch.after;
        continue;
      }
      if (branch.after == ++i) {
        for (std::int64_t j = branch.first; j < branch.first + branch.count; ++j) {
          if (passes(items_[j].box)) visit(items_[j].index);
        }
      }
    }
  }

  static constexpr std::int64_t kLeafSize = 8;

  struct Item {
    Box box;
    std::int64_t index;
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
      // The axis along which more items lie side by side.
      const Point spread = (middles.most - middles.least) / total;
      const int axis = spread[1] > spread[0] || middles.most[0] == middles.least[0];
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
