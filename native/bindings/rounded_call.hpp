// One correctly rounded evaluation, from users' parameters to shaped results.
#pragma once

#include <atomic>
#include <optional>

#include "bindings/arrays.hpp"
#include "bindings/points.hpp"
#include "evaluate/tiling.hpp"

namespace lastbit::bindings {

struct RoundedCall {
  py::handle at, grid_y;
  bool with_bounds, with_conditions;
  int threads;
  double exact_seconds;
};

struct ResultLayout {
  bool takes_pairs, has_axes;
  int columns;
  std::int64_t cost;  // of a point, as `Tiling` counts it
};

// Up to this many terms in all, a call ends too soon for other threads to gain from the GIL.
constexpr std::int64_t kBriefWork = 1 << 13;

template <class Kernel>
OpenPoints run_tiles(const Points& points, std::int64_t cost, int threads, const Kernel& kernel) {
  const Tiling tiles(points, cost);
  if (tiles.count() == 1 && points.count * cost <= kBriefWork) return kernel(tiles[0]);
  std::atomic<std::int64_t> open[kNativeStages] = {};
  run_released(tiles.count(), threads, [&](std::int64_t tile) {
    const OpenPoints left = kernel(tiles[tile]);
    for (int stage = 0; stage < kNativeStages; ++stage) open[stage] += left.after[stage];
  });
  OpenPoints total{};
  std::copy(open, open + kNativeStages, total.after);
  return total;
}

// How many points each stage settled. The last counts those that it leaves to Python too.
inline py::tuple settled_by_stage(std::int64_t count, const OpenPoints& open) {
  py::tuple settled(kNativeStages);
  for (int stage = 0; stage < kNativeStages; ++stage) {
    const std::int64_t left = stage + 1 < kNativeStages ? open.after[stage] : 0;
    PyTuple_SET_ITEM(settled.ptr(), stage, py::int_(count - left).release().ptr());
    count = left;
  }
  return settled;
}

// ((values, bounds, conditions, settled), points left open, seconds left for exact arithmetic), or None for
// parameters that Python must first convert or refuse. `prepare(points, results, seconds)` gives the kernel for a tile.
template <class Prepare>
py::object run_rounded(RoundedCall call, const ResultLayout& layout, const Prepare& prepare) {
  const std::optional<Doubles> at = plain_doubles(call.at);
  const std::optional<Doubles> grid_y = call.grid_y.is_none() ? std::nullopt : plain_doubles(call.grid_y);
  require(call.grid_y.is_none() || grid_y, "a grid's axes are arrays of doubles");
  if (!at) return py::none();
  std::vector<py::ssize_t> shape(at->shape(), at->shape() + at->ndim());
  if (grid_y) {
    shape = {at->size(), grid_y->size()};
  } else if (layout.takes_pairs) {
    if (shape.empty() || shape.back() != 2) return py::none();
    shape.pop_back();
  }
  if (layout.has_axes) shape.push_back(layout.columns);

  std::optional<Doubles> values = result_array(shape), bounds, conditions;
  if (call.with_bounds) bounds = result_array(shape);
  if (call.with_conditions) conditions = result_array(shape);
  const auto data = [](std::optional<Doubles>& array) { return array ? array->mutable_data() : nullptr; };
  const Points points = points_of(layout.takes_pairs, *at, grid_y);
  const auto kernel = prepare(points, Results{data(values), data(bounds), data(conditions)}, &call.exact_seconds);
  const OpenPoints open = run_tiles(points, layout.cost, call.threads, kernel);

  // Python writes the points that are still open into the arrays, which it could not do to a scalar.
  const auto result = [&](std::optional<Doubles>& array) -> py::object {
    if (!array) return py::none();
    if (open.after[kNativeStages - 1] > 0) return std::move(*array);
    return scalar_or_array(std::move(*array));
  };
  return py::make_tuple(
      py::make_tuple(result(values), result(bounds), result(conditions), settled_by_stage(points.count, open)),
      open.after[kNativeStages - 1], call.exact_seconds);
}

}  // namespace lastbit::bindings
