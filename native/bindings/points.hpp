// Parameters and result arrays, as the evaluation kernels see them.
#pragma once

#include <optional>

#include "bindings/common.hpp"
#include "evaluate/net.hpp"

namespace lastbit::bindings {

using Output = std::optional<py::array_t<double, py::array::c_style>>;

inline bool takes_pairs(const Basis& basis) { return basis.tensor || basis.family == Family::triangle; }

inline Points points_of(bool pairs, const Doubles& at, const std::optional<Doubles>& grid_y) {
  require(pairs || !grid_y, "a grid has two variables");
  if (grid_y) return {at.data(), grid_y->data(), 1, at.size() * grid_y->size(), grid_y->size()};
  if (pairs) return {at.data(), at.data() + 1, 2, at.size() / 2, 0};
  return {at.data(), nullptr, 1, at.size(), 0};
}

inline Points points_of(const Basis& basis, const Doubles& at, const std::optional<Doubles>& grid_y) {
  require(basis.tensor || !grid_y, "only a tensor product has a grid");
  return points_of(takes_pairs(basis), at, grid_y);
}

inline double* output_of(Output& array, std::int64_t size) {
  require(!array || array->size() == size, "an output array has the wrong size");
  return array ? array->mutable_data() : nullptr;
}

}  // namespace lastbit::bindings
