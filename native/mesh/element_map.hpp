// An element's map from its reference coordinates, which here run from -1 to 1, and the inverse of that map.
#pragma once

#include <algorithm>
#include <optional>

#include "mesh/element_type.hpp"

namespace lastbit {

// Lagrange functions on a reference element.
struct ReferenceFunctions {
  const double* c;  // [power of t][power of s][function], with four powers of each
  int count, order, corners;

  int most_of_s(int of_t) const { return corners == 3 ? order - of_t : order; }
  const double* term(int of_t, int of_s) const { return c + (4 * of_t + of_s) * count; }

  void fill(Point at, double* values) const {
    std::fill_n(values, count, 0.0);
    double t = 1;
    for (int b = 0; b <= order; ++b, t *= at[1]) {
      double monomial = t;
      for (int a = 0; a <= most_of_s(b); ++a, monomial *= at[0]) {
        for (int i = 0; i < count; ++i) values[i] += monomial * term(b, a)[i];
      }
    }
  }
};

class ElementMap {
 public:
  struct Image {
    Point at, along_s, along_t;
    double jacobian() const { return cross(along_s, along_t); }
  };

  ElementMap(const ReferenceFunctions& geometry, const Point* nodes) : geometry_(geometry) {
    for (int i = 0; i < geometry.count; ++i) {
      for (int m = 0; m < 16; ++m) c_[m / 4][m % 4] += geometry.term(m / 4, m % 4)[i] * nodes[i];
      extent_ = max(extent_, taxicab(nodes[i]));
    }
  }

  Image operator()(Point p) const {
    Image image{};
    for (int b = geometry_.order; b >= 0; --b) {
      Point row{}, slope{};
      for (int a = geometry_.most_of_s(b); a >= 0; --a) slope = slope * p[0] + row, row = row * p[0] + c_[b][a];
      image.along_t = image.along_t * p[1] + image.at;
      image.at = image.at * p[1] + row, image.along_s = image.along_s * p[1] + slope;
    }
    return image;
  }

  Point centre() const { return geometry_.corners == 3 ? Point{-1, -1} / 3 : Point{}; }

  // Negative if the element is clockwise.
  double rough_area() const { return (*this)(centre()).jacobian() * (geometry_.corners == 3 ? 2 : 4); }

  // About how far rounding moves the reference coordinates of a point.
  double noise() const {
    const Image image = (*this)(centre());
    return 4 * kUnitRoundoff * extent_ * (taxicab(image.along_s) + taxicab(image.along_t)) / abs(image.jacobian());
  }

  // Of a point in the element or just outside it.
  std::optional<Point> inverse(Point point, Point guess) const {
    for (const Point start : {guess, centre(), Point{-0.9, -0.9}, Point{0.8, -0.9}, Point{-0.9, 0.8}}) {
      if (const auto found = search(point, start)) return found;
    }
    return std::nullopt;
  }

 private:
  static constexpr double kMargin = 0.25;

  // Newton's method. A thin bent element is a narrow valley, and a start far along it would be thrown far across it.
  // So a long step gives way to steepest descent, for as long as that gains.
  std::optional<Point> search(Point point, Point p) const {
    for (int iteration = 0; iteration < 40; ++iteration) {
      const Image image = (*this)(p);
      const Point miss = point - image.at;
      Point step = Point{cross(miss, image.along_t), cross(image.along_s, miss)} / image.jacobian();
      // A last step along the valley leaves its square, times the bend, as an error across it.
      if (taxicab(step) < 1e-9 || taxicab(miss) < 16 * kUnitRoundoff * extent_) {
        p += step;
        const double most = geometry_.corners == 3 ? 1 + p[0] + p[1] : max(p[0], p[1]);
        return max(most, -min(p[0], p[1])) < 1 + kMargin ? std::optional(p) : std::nullopt;
      }
      if (!(taxicab(step) < 1)) {
        const Point down{dot(image.along_s, miss), dot(image.along_t, miss)};
        const Point moved = down[0] * image.along_s + down[1] * image.along_t;
        const double length = dot(down, down) / dot(moved, moved);
        if (length * dot(down, down) > 0.1 * dot(miss, miss)) step = length * down;
        step /= max(1.0, taxicab(step));
      }
      p += step;
    }
    return std::nullopt;
  }

  ReferenceFunctions geometry_;
  Point c_[4][4] = {};
  double extent_ = 0;
};

}  // namespace lastbit
