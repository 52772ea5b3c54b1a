// A spline's numbers, and the tables that find a parameter's span.
#pragma once

#include <span>
#include <vector>

#include "splines/problem.hpp"

namespace lastbit {

// The knots never descend, and their range is not empty.
class OwnedAxis {
 public:
  OwnedAxis(std::span<const double> knots, int degree, Outside outside);
  OwnedAxis(OwnedAxis&&) = default;

  const SplineAxis& view() const { return view_; }
  std::int64_t coefficient_count() const { return std::ssize(knots_) - view_.degree - 1; }
  // Whether every difference of knots that a span divides by is within 2^200 of 1.
  bool is_moderate() const;

 private:
  std::vector<double> knots_, breaks_;
  std::vector<std::int32_t> first_, before_bucket_;
  SplineAxis view_;
};

class OwnedSpline {
 public:
  // One axis or two. `weights` is empty, or has one for each control point.
  OwnedSpline(std::vector<OwnedAxis> axes, std::span<const double> coefficients, int columns,
              std::span<const double> weights, bool in_powers);
  OwnedSpline(const OwnedSpline&) = delete;

  const SplineView& view() const { return view_; }

 private:
  std::vector<OwnedAxis> axes_;
  std::vector<double> points_;
  SplineView view_;
};

// The first control point that acts on a cell.
inline const double* cell_points(const SplineView& spline, std::int64_t x_span, std::int64_t y_span = 0) {
  return spline.points + spline.x.first[x_span] * spline.row + std::int64_t{spline.y.first[y_span]} * spline.width;
}

}  // namespace lastbit
