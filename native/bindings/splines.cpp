#include "bindings/splines.hpp"

#include "bindings/rounded_call.hpp"
#include "splines/derivative.hpp"
#include "splines/exact_values.hpp"
#include "splines/spline.hpp"
#include "targets/dispatch.hpp"

namespace lastbit::bindings {
namespace {

// Products of two binomials stay exact in a double.
constexpr int kMostRationalOrder = 24;

const SplineKernels& spline_kernels_for(const std::string& simd) { return LASTBIT_FOR_TARGET(simd, spline_kernels); }

auto make_spline(const std::vector<std::tuple<Doubles, int, Outside>>& given, const Doubles& coefficients, int columns,
                 const Doubles& weights, bool in_powers) {
  std::vector<OwnedAxis> axes;
  std::int64_t points = 1;
  for (const auto& [array, degree, outside] : given) {
    const std::span<const double> knots = span_of(array);
    const std::int64_t count = std::ssize(knots) - degree - 1;
    require(degree >= 0 && count > degree && count < INT32_MAX && std::ranges::is_sorted(knots) &&
                knots[degree] < knots[count],
            "inconsistent knots");
    axes.emplace_back(knots, degree, outside);
    points *= count;
  }
  require((axes.size() == 1 || (axes.size() == 2 && !in_powers)) && columns > 0 &&
              coefficients.size() == points * columns && (weights.size() == 0 || weights.size() == points),
          "inconsistent spline");
  return std::make_unique<OwnedSpline>(std::move(axes), span_of(coefficients), columns, span_of(weights), in_powers);
}

class SplineEvaluator {
 public:
  SplineEvaluator(py::object spline, int x_order, int y_order, bool has_axes)
      : derivative_(spline.cast<const OwnedSpline&>().view(), x_order, y_order),
        has_axes_(has_axes),
        owner_(std::move(spline)) {
    require(x_order >= 0 && y_order >= 0 && (!derivative_.spline.rational || x_order + y_order <= kMostRationalOrder),
            "inconsistent orders");
    require(has_axes || derivative_.spline.columns == 1, "several columns need an axis");
  }

  py::object run(py::handle at, py::handle grid_y, bool with_bounds, bool with_conditions, const std::string& simd,
                 int threads, double exact_seconds) const {
    const SplineView& spline = derivative_.spline;
    const SplineKernels& kernels = spline_kernels_for(simd);
    const std::int64_t across = spline.x.degree + 1, along = spline.y.degree + 1;
    const std::int64_t orders = spline.rational ? (derivative_.x_order + 1) * (derivative_.y_order + 1) : 1;
    const std::int64_t cost = (across * across + along * along + (across * along + orders) * spline.width) * orders;
    return run_rounded({at, grid_y, with_bounds, with_conditions, threads, exact_seconds},
                       {spline.tensor, has_axes_, spline.columns, cost},
                       [&](const Points& points, const Results& results, double* seconds) {
                         const TaylorTable* table = derivative_.table_for(points.count, with_conditions, kernels);
                         const SplineEvaluation job{
                             &spline, derivative_.x_order, derivative_.y_order, &derivative_, table, points, results,
                             seconds};
                         return [&kernels, job](const Tile& tile) { return kernels.evaluate(job, tile); };
                       });
  }

  // Why the kernels left a point open, and its (value, bound, condition) for each column if it has them.
  py::tuple exactly(double x, double y, double seconds) const {
    TimeBudget budget(&seconds);
    std::vector<RoundedValue> columns;
    const Verdict verdict =
        exact_values(derivative_.spline, derivative_.x_order, derivative_.y_order, x, y, budget, columns);
    py::list found;
    for (const RoundedValue& column : columns)
      found.append(py::make_tuple(column.value, column.bound, column.condition));
    return py::make_tuple(verdict, found);
  }

 private:
  const SplineDerivative derivative_;
  const bool has_axes_;
  const py::object owner_;
};

}  // namespace

void bind_splines(py::module_& module) {
  module.attr("MOST_RATIONAL_ORDER") = kMostRationalOrder;
  py::enum_<Outside>(module, "Outside")
      .value("extend", Outside::extend)
      .value("periodic", Outside::periodic)
      .value("refuse", Outside::refuse);
  py::enum_<Verdict>(module, "Verdict")
      .value("settled", Verdict::settled)
      .value("outside", Verdict::outside)
      .value("pole", Verdict::pole)
      .value("out_of_time", Verdict::out_of_time);
  py::class_<OwnedSpline>(module, "Spline").def(py::init(&make_spline), Guarded());
  py::class_<SplineEvaluator>(module, "SplineEvaluator")
      .def(py::init<py::object, int, int, bool>())
      .def("run", &SplineEvaluator::run, Guarded())
      .def("exactly", &SplineEvaluator::exactly, Guarded());
}

}  // namespace lastbit::bindings
