#include "bindings/layers.hpp"

#include <algorithm>

#include "mesh/clip.hpp"
#include "mesh/element_frame.hpp"
#include "mesh/layer_quadrature.hpp"

namespace lastbit::bindings {
namespace {

// Nodes, one element for each pair, corners, and the order and coefficients of the geometry and of the functions.
using Packed = std::tuple<Doubles, Array<std::int64_t>, int, int, Doubles, int, Doubles>;

struct Side {
  const double* coordinates;
  const std::int64_t* indices;
  std::int64_t count;
  ReferenceFunctions geometry, functions;

  explicit Side(const Packed& packed) {
    const auto& [nodes, elements, corners, order, table, function_order, function_table] = packed;
    coordinates = nodes.data(), indices = elements.data(), count = elements.shape(0);
    geometry = {table.data(), static_cast<int>(table.size() / 16), order, corners};
    functions = {function_table.data(), static_cast<int>(function_table.size() / 16), function_order, corners};
    const auto in_range = [most = nodes.size() / 2](std::int64_t index) { return 0 <= index && index < most; };
    require(elements.size() == count * geometry.count && std::max(order, function_order) <= 3 &&
                std::max(geometry.count, functions.count) <= kMostNodes &&
                std::ranges::all_of(span_of(elements), in_range),
            "inconsistent mesh");
  }

  Nodes nodes(std::int64_t pair) const {
    Nodes result{};
    for (int i = 0; i < geometry.count; ++i) {
      const double* xy = coordinates + 2 * indices[pair * geometry.count + i];
      result[i] = Point{xy[0], xy[1]};
    }
    return result;
  }

  ElementType type() const { return {geometry.corners, geometry.order, geometry.count}; }

  Chain<3> boundary(const Nodes& all) const {
    Chain<3> chain;
    trace_boundary(control_points(all, type()), type(), chain);
    return chain;
  }
};

// Returns the estimated error, as a share of the smaller element.
double integrate_pair(const Side& target, const Side& donor, std::int64_t pair, bool own, double* out) {
  Nodes first = target.nodes(pair), second = donor.nodes(pair);
  const bool same = target.type() == donor.type() &&
                    std::ranges::equal(first, second, [](Point a, Point b) { return taxicab(a - b) == 0; });
  const ElementFrame frame = std::ranges::min(ElementFrame(first, target.type()), ElementFrame(second, donor.type()),
                                              {}, &ElementFrame::unit_area);
  for (int i = 0; i < target.geometry.count; ++i) first[i] = frame.local(first[i]);
  for (int i = 0; i < donor.geometry.count; ++i) second[i] = frame.local(second[i]);
  const MappedFunctions rows{{target.geometry, first.data()}, target.functions};
  const MappedFunctions other{{donor.geometry, second.data()}, donor.functions}, &columns = own ? rows : other;
  const auto write = [&](const Products& products, double scale) {
    for (int i = 0; i < rows.functions.count * columns.functions.count; ++i) out[i] = products.of[i] * scale;
  };
  if (same) {
    write(products_within(rows.map, target.geometry, rows.functions, columns.functions), frame.unit_area());
    return 0;
  }
  Chain<3> common;
  Clipper<3>().clip(target.boundary(first), donor.boundary(second), 2 * kUnitRoundoff, common);
  const double a = rows.map.rough_area(), b = other.map.rough_area();
  LayerQuadrature quadrature(rows, columns, min(abs(a), abs(b)));
  quadrature.add_region(common);
  write(quadrature.products(), std::copysign(frame.unit_area(), a * b));
  return quadrature.doubt();
}

py::tuple layer_products(const Packed& targets, const Packed& donors, bool own, int threads) {
  constexpr std::int64_t kRun = 32;
  const Side target(targets), donor(donors);
  require(target.count == donor.count, "inconsistent pairs");
  const py::ssize_t rows = target.functions.count, columns = (own ? target : donor).functions.count;
  Doubles blocks(std::vector<py::ssize_t>{target.count, rows, columns}), doubts(target.count);
  double *to = blocks.mutable_data(), *doubt = doubts.mutable_data();
  run_released((target.count + kRun - 1) / kRun, threads, [&](std::int64_t task) {
    for (std::int64_t i = task * kRun; i < std::min(target.count, (task + 1) * kRun); ++i)
      doubt[i] = integrate_pair(target, donor, i, own, to + i * rows * columns);
  });
  return py::make_tuple(blocks, doubts);
}

}  // namespace

void bind_layers(py::module_& module) { module.def("layer_products", layer_products, Guarded()); }

}  // namespace lastbit::bindings
