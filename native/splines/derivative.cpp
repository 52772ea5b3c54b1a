#include "splines/derivative.hpp"

#include <algorithm>

namespace lastbit {
namespace {

// Above this, Taylor coefficients cancel too much for the condition numbers.
constexpr int kMostTableDegree = 7;
constexpr std::int64_t kMostTableNumbers = 1 << 23, kPointsPerRow = 16;

}  // namespace

const TaylorTable* SplineDerivative::table_for(std::int64_t points, bool with_conditions,
                                               const SplineKernels& kernels) const {
  const int terms = spline.x.degree + 1 - x_order;
  if (spline.tensor || terms < 1 || spline.x.degree > kMostTableDegree) return nullptr;
  if (x_order > 0 && (spline.rational || with_conditions)) return nullptr;
  const int column_length = 2 + 3 * terms + terms % 2;
  const std::int64_t row_length = 2 + std::int64_t{spline.width} * column_length;
  if (spline.x.spans * row_length > kMostTableNumbers || (points_ += points) < kPointsPerRow * (spline.x.spans + 16))
    return nullptr;
  return &table_
              .get([&] {
                Table table{std::vector<double>(spline.x.spans * row_length), {}};
                table.view = {table.rows.data(), terms, column_length, static_cast<int>(row_length)};
                kernels.fill_table(spline, x_order, table.view, table.rows.data());
                return table;
              })
              .view;
}

const Lattices& SplineDerivative::lattices() const {
  return lattices_.get([&] { return Lattices(spline); });
}

Gaps gaps_at(const SplineDerivative& owner, int column, const PlaceInSpan& x, const PlaceInSpan& y) {
  return owner.lattices().gaps(owner.x_order, owner.y_order, column, x, y);
}

}  // namespace lastbit
