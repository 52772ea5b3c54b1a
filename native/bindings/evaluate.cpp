#include <array>
#include <optional>
#include <utility>

#include "arithmetic/scalar.hpp"
#include "bindings/rounded_call.hpp"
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

  py::object run(py::handle at, py::handle grid_y, bool with_bounds, bool with_conditions, const std::string& simd,
                 int threads, double exact_seconds) const {
    const Net& net = top_.view();
    require(grid_y.is_none() || net.tensor, "only a tensor product has a grid");
    const auto kernel = kernels_for(simd).evaluate_rounded;
    return run_rounded({at, grid_y, with_bounds, with_conditions, threads, exact_seconds},
                       {takes_pairs(top_.basis()), has_axes_, net.columns, net.terms * net.columns},
                       [&](const Points& points, const Results& results, double* seconds) {
                         const RoundedEvaluation job{&net, bottom_, points, results, seconds};
                         return [kernel, job](const Tile& tile) { return kernel(job, tile); };
                       });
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
