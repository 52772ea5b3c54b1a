// A tree of the links' hulls, in any dimension, that visits those which may be nearest to a point.
#pragma once

#include <numeric>

#include "extremes/ball_link.hpp"

namespace lastbit::extremes {

class LinkTree {
 public:
  // Unless it `sorts`, it groups the links as they follow one another, which is quicker to build.
  LinkTree(const Chain& chain, bool sorts)
      : d_(chain.dimension), order_(chain.size), boxes_(2 * d_ * (2 * chain.size - 1)) {
    std::iota(order_.begin(), order_.end(), 0);
    std::vector<double> middles(sorts ? d_ * chain.size : 0);
    for (std::int64_t i = 0; sorts && i < chain.size; ++i) {
      const Link link = chain[i];
      for (int k = 0; k < d_; ++k) middles[i * d_ + k] = link.point(0)[k] / 2 + link.point(link.degree)[k] / 2;
    }
    build(chain, middles, 0, 0, chain.size);
    double extent = 0;
    for (int k = 0; k < d_; ++k) extent = max(extent, boxes_[d_ + k] - boxes_[k]);
    scale = scale_for(extent);
  }

  // Calls visit(link, least), nearer ones first, unless least > limit. Both are scaled and squared distances, and a
  // visit may lower the limit.
  template <class Visit>
  void search(const double* point, const double& limit, const Visit& visit) const {
    descend(point, limit, visit, 0, 0, std::ssize(order_), least_square(0, point));
  }

  double scale;

 private:
  // A node's left child comes next after it, and its right child after all of the left one's nodes.
  void build(const Chain& chain, const std::vector<double>& middles, std::int64_t node, std::int64_t from,
             std::int64_t count) {
    double* box = &boxes_[2 * d_ * node];
    if (count == 1) {
      const Link link = chain[order_[from]];
      for (int k = 0; k < d_; ++k) std::tie(box[k], box[d_ + k]) = link.hull(k);
      return;
    }
    const std::int64_t half = count / 2;
    if (!middles.empty()) part(middles, from, count);
    build(chain, middles, node + 1, from, half), build(chain, middles, node + 2 * half, from + half, count - half);
    const double *left = box + 2 * d_, *right = box + 4 * d_ * half;
    for (int k = 0; k < d_; ++k) box[k] = min(left[k], right[k]), box[d_ + k] = max(left[d_ + k], right[d_ + k]);
  }

  // At the median of the axis on which a sample is widest.
  void part(const std::vector<double>& middles, std::int64_t from, std::int64_t count) {
    int axis = 0;
    double widest = 0;
    for (int k = 0; k < d_; ++k) {
      double low = kInfinity, high = -kInfinity;
      for (std::int64_t i = from; i < from + count; i += 1 + count / 32) {
        low = min(low, middles[order_[i] * d_ + k]), high = max(high, middles[order_[i] * d_ + k]);
      }
      if (high - low > widest) widest = high - low, axis = k;
    }
    const auto first = order_.begin() + from;
    std::nth_element(first, first + count / 2, first + count,
                     [&](std::int64_t i, std::int64_t j) { return middles[i * d_ + axis] < middles[j * d_ + axis]; });
  }

  // Each term has been rounded at most d + 3 times. An overflow counts as a large number that is surely passed.
  double least_square(std::int64_t node, const double* point) const {
    const double* box = &boxes_[2 * d_ * node];
    double sum = 0;
    for (int k = 0; k < d_; ++k) {
      const double gap = min(max(max(box[k] - point[k], point[k] - box[d_ + k]), 0.0), 0x1p1023) * scale;
      sum += gap * gap;
    }
    return min(sum, 0x1p1000) * (1 - 2 * kUnitRoundoff * (d_ + 4)) - kRadiusFloor;
  }

  template <class Visit>
  void descend(const double* point, const double& limit, const Visit& visit, std::int64_t node, std::int64_t from,
               std::int64_t count, double least) const {
    if (least > limit) return;
    if (count == 1) return visit(order_[from], least);
    const std::int64_t half = count / 2;
    const double left = least_square(node + 1, point), right = least_square(node + 2 * half, point);
    if (left <= right) descend(point, limit, visit, node + 1, from, half, left);
    descend(point, limit, visit, node + 2 * half, from + half, count - half, right);
    if (left > right) descend(point, limit, visit, node + 1, from, half, left);
  }

  const int d_;
  std::vector<std::int64_t> order_;
  std::vector<double> boxes_;
};

}  // namespace lastbit::extremes
