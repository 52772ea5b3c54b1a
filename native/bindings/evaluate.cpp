#include <array>
#include <atomic>
#include <optional>
#include <utility>

#include "arithmetic/scalar.hpp"
#include "bindings/arrays.hpp"
#include "bindings/points.hpp"
#include "evaluate/tiling.hpp"
#include "targets/dispatch.hpp"

namespace lastbit::bindings {
namespace {

AxisTables make_axis(int degree, const Doubles& constants, const Array<std::uint8_t>& cuts) {
  AxisTables axis{degree, vector_of(constants), {}};
  for (const std::uint8_t cut : span_of(cuts)) axis.cuts.push_back(static_cast<Cut>(cut));
  return axis;
}

Basis make_basis(Family family, const AxisTables& x, const std::optional<AxisTables>& y) {
  return {family, y.has_value(), x, y.value_or(AxisTables{})};
}

auto net_of_doubles(const Basis& basis, const Doubles& coefficients, int columns) {
  return std::make_unique<OwnedNet>(basis, span_of(coefficients), columns);
}

auto net_of_limbs(const Basis& basis, const Doubles& limbs, const std::vector<std::pair<int, int>>& scales) {
  std::vector<Column> columns;
  for (const auto& [exponent, grain] : scales) columns.push_back({exponent, grain});
  return std::make_unique<OwnedNet>(basis, vector_of(limbs), std::move(columns));
}

void set_map(OwnedNet& net, const Doubles& limbs) {
  require(limbs.size() == 3 * kLimbs && !takes_pairs(net.basis()), "a map is three numbers, for one variable");
  Mapping map;
  const double* from = limbs.data();
  for (double* to : {map.zero, map.one, map.scale}) std::copy_n(std::exchange(from, from + kLimbs), kLimbs, to);
  net.set_map(map);
}

void set_powers(OwnedNet& net, std::vector<std::vector<double>> numerators, std::vector<double> divisor, int exponent) {
  net.given_powers = GivenPowers{std::move(numerators), std::move(divisor), exponent};
}

// Up to this many terms in all, a call ends too soon for other threads to gain from the GIL.
constexpr std::int64_t kBriefWork = 1 << 13;

OpenPoints run_tiles(const RoundedEvaluation& job, const Kernels& kernels, int threads) {
  const std::int64_t cost = job.numerator->terms * job.numerator->columns;
  const Tiling tiles(job.points, cost);
  if (tiles.count() == 1 && job.points.count * cost <= kBriefWork) return kernels.evaluate_rounded(job, tiles[0]);
  std::atomic<std::int64_t> open[kNativeStages] = {};
  run_released(tiles.count(), threads, [&](std::int64_t tile) {
    const OpenPoints left = kernels.evaluate_rounded(job, tiles[tile]);
    for (int stage = 0; stage < kNativeStages; ++stage) open[stage] += left.after[stage];
  });
  OpenPoints total{};
  std::copy(open, open + kNativeStages, total.after);
  return total;
}

// How many points each stage settled. The last counts those that it leaves to Python too.
py::tuple settled_by_stage(std::int64_t count, const OpenPoints& open) {
  py::tuple settled(kNativeStages);
  for (int stage = 0; stage < kNativeStages; ++stage) {
    const std::int64_t left = stage + 1 < kNativeStages ? open.after[stage] : 0;
    PyTuple_SET_ITEM(settled.ptr(), stage, py::int_(count - left).release().ptr());
    count = left;
  }
  return settled;
}

// A net, or a ratio of two, from users' parameters to shaped results in one call.
class Evaluator {
 public:
  Evaluator(py::object numerator, py::object denominator, bool has_axes)
      : top_(numerator.cast<const OwnedNet&>()),
        bottom_(denominator.is_none() ? nullptr : &denominator.cast<const OwnedNet&>().view()),
        has_axes_(has_axes),
        owners_{std::move(numerator), std::move(denominator)} {
    const Net& net = top_.view();
    require(!bottom_ || (bottom_->family == net.family && bottom_->tensor == net.tensor), "the bases differ");
    require(has_axes || net.columns == 1, "several columns need an axis");
  }

  // ((values, bounds, conditions, settled), points left open, seconds left for exact arithmetic), or None for
  // parameters that Python must first convert or refuse.
  py::object run(py::handle given, py::handle given_y, bool with_bounds, bool with_conditions, const std::string& simd,
                 int threads, double exact_seconds) const {
    const std::optional<Doubles> at = plain_doubles(given);
    const std::optional<Doubles> grid_y = given_y.is_none() ? std::nullopt : plain_doubles(given_y);
    require(given_y.is_none() || grid_y, "a grid's axes are arrays of doubles");
    if (!at) return py::none();
    std::vector<py::ssize_t> shape(at->shape(), at->shape() + at->ndim());
    if (grid_y) {
      shape = {at->size(), grid_y->size()};
    } else if (takes_pairs(top_.basis())) {
      if (shape.empty() || shape.back() != 2) return py::none();
      shape.pop_back();
    }
    if (has_axes_) shape.push_back(top_.view().columns);

    std::optional<Doubles> values = result_array(shape), bounds, conditions;
    if (with_bounds) bounds = result_array(shape);
    if (with_conditions) conditions = result_array(shape);
    const auto data = [](std::optional<Doubles>& array) { return array ? array->mutable_data() : nullptr; };
    const RoundedEvaluation job{&top_.view(),
                                bottom_,
                                points_of(top_.basis(), *at, grid_y),
                                {data(values), data(bounds), data(conditions)},
                                &exact_seconds};
    const OpenPoints open = run_tiles(job, kernels_for(simd), threads);

    // Python writes the points that are still open into the arrays, which it could not do to a scalar.
    const auto result = [&](std::optional<Doubles>& array) -> py::object {
      if (!array) return py::none();
      if (open.after[kNativeStages - 1] > 0) return std::move(*array);
      return scalar_or_array(std::move(*array));
    };
    return py::make_tuple(
        py::make_tuple(result(values), result(bounds), result(conditions), settled_by_stage(job.points.count, open)),
        open.after[kNativeStages - 1], exact_seconds);
  }

 private:
  const OwnedNet& top_;
  const Net* bottom_;
  bool has_axes_;
  std::array<py::object, 2> owners_;
};

}  // namespace

void bind_evaluate(py::module_& module) {
  module.attr("LIMBS") = kLimbs;
  module.attr("LARGEST_UNSCALED_DEGREE") = kLargestUnscaledDegree;
  module.attr("NO_BITS") = kNoBits;
  py::enum_<Family>(module, "Family")
      .value("bernstein", Family::bernstein)
      .value("monomial", Family::monomial)
      .value("chebyshev", Family::chebyshev)
      .value("legendre", Family::legendre)
      .value("three_term", Family::three_term)
      .value("corner_cutting", Family::corner_cutting)
      .value("triangle", Family::triangle);
  py::class_<AxisTables>(module, "Axis").def(py::init(&make_axis), "degree"_a, "constants"_a, "cuts"_a);
  py::class_<Basis>(module, "Basis").def(py::init(&make_basis), "family"_a, "x"_a, "y"_a = py::none());
  py::class_<OwnedNet>(module, "Net")
      .def_static("of_doubles", net_of_doubles, "basis"_a, "coefficients"_a, "columns"_a, Guarded())
      .def_static("of_limbs", net_of_limbs, "basis"_a, "limbs"_a, "scales"_a, Guarded())
      .def("set_map", set_map)
      .def("set_powers", set_powers);
  py::class_<Evaluator>(module, "Evaluator")
      .def(py::init<py::object, py::object, bool>())
      .def("run", &Evaluator::run, Guarded());
}

}  // namespace lastbit::bindings
