// One derivative of a spline, with what its evaluations have found worth keeping.
#pragma once

#include <vector>

#include "runtime/lazy.hpp"
#include "splines/lattices.hpp"

namespace lastbit {

class SplineDerivative {
 public:
  SplineDerivative(const SplineView& of, int in_x, int in_y) : spline(of), x_order(in_x), y_order(in_y) {}

  const SplineView& spline;
  const int x_order, y_order;

  // Null until the points of all calls, these included, have paid for it.
  const TaylorTable* table_for(std::int64_t points, bool with_conditions, const SplineKernels& kernels) const;
  const Lattices& lattices() const;

 private:
  struct Table {
    std::vector<double> rows;
    TaylorTable view;
  };

  mutable std::atomic<std::int64_t> points_ = 0;
  Lazy<Table> table_;
  Lazy<Lattices> lattices_;
};

}  // namespace lastbit
