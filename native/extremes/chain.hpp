// A Bézier curve, a spline curve or a path, as a row of closed pieces in any dimension.
#pragma once

#include <algorithm>

#include "paths/segment.hpp"
#include "splines/spline.hpp"

namespace lastbit::extremes {

constexpr int kLargestLinkDegree = 50;

// Its local parameter u runs from 0 at `start` to 1 at `end`. It lies in the hull of its control points.
struct Link {
  int degree, dimension;
  const double *points, *weights;  // no weights unless it is rational
  int point_stride, weight_stride;
  const SplineAxis* axis = nullptr;  // of a spline's span
  std::int64_t span = 0;

  const double* point(int i) const { return points + std::int64_t{i} * point_stride; }
  double weight(int i) const { return weights ? weights[std::int64_t{i} * weight_stride] : 1; }
  double start() const { return axis ? axis->breaks[span] : 0; }
  double end() const { return axis ? axis->breaks[span + 1] : 1; }

  // The point at u = 0 or 1, if the knots make it a control point.
  const double* corner(int u) const {
    const bool is_clamped = !axis || degree == 0 || axis->window(span)[u * (2 * degree - 1)] == (u ? end() : start());
    return is_clamped ? point(u * degree) : nullptr;
  }

  std::pair<double, double> hull(int k) const {
    double least = points[k], most = least;
    for (int i = 1; i <= degree; ++i) least = std::min(least, point(i)[k]), most = std::max(most, point(i)[k]);
    return {least, most};
  }
};

// Refers to the numbers that it is made from.
class Chain {
 public:
  explicit Chain(const Link& curve) : dimension(curve.dimension), degree(curve.degree), size(1), curve_(curve) {}
  explicit Chain(const SplineView& spline)
      : dimension(spline.columns), degree(spline.x.degree), size(spline.x.spans), spline_(&spline) {}
  explicit Chain(Segments path) : dimension(2), degree(3), size(std::ssize(path)), path_(path) {}

  Link operator[](std::int64_t i) const {
    if (spline_) {
      const double *points = cell_points(*spline_, i), *weights = spline_->rational ? points + dimension : nullptr;
      return {degree, dimension, points, weights, spline_->width, spline_->width, &spline_->x, i};
    }
    if (path_.empty()) return curve_;
    return {path_[i].degree(), 2, path_[i].xy, path_[i].is_arc() ? path_[i].weights : nullptr, 2, 1};
  }

  // Whether link i is known to start where the one before it ends.
  bool is_joined(std::int64_t i) const {
    if (i == 0) return false;
    return spline_ ? spline_->x.first[i] - spline_->x.first[i - 1] <= degree : !path_[i].begins;
  }

  const int dimension, degree;
  const std::int64_t size;

 private:
  Link curve_{};
  const SplineView* spline_ = nullptr;
  Segments path_;
};

}  // namespace lastbit::extremes
