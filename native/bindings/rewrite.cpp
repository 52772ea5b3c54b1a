#include "bindings/rewrite.hpp"

#include "evaluate/exact_results.hpp"
#include "rewrite/areas.hpp"
#include "rewrite/coefficients.hpp"
#include "splines/spline.hpp"

namespace lastbit::bindings {
namespace {

// Steps in one task: well under a millisecond in balls.
constexpr std::int64_t kTaskSteps = 1 << 13;

// None if the time for exact arithmetic runs out.
py::object rewritten(const SplineView& spline, const AxisRewrite& x, const AxisRewrite& y, int threads,
                     double seconds) {
  const std::vector<py::ssize_t> shape{x.count, y.count, spline.width};
  Doubles values(shape), bounds(shape);
  const Rewrite job{spline, x, y, values.mutable_data(), bounds.mutable_data(), &seconds};
  const std::int64_t across = spline.x.degree + 1, along = spline.y.degree + 1, points = x.count * y.count;
  const std::int64_t each = 1 + kTaskSteps / (across * across + along * along + across * along * spline.width);
  try {
    run_released((points + each - 1) / each, threads,
                 [&](std::int64_t task) { rewrite_points(job, task * each, std::min(points, (task + 1) * each)); });
  } catch (const OutOfExactTime&) {
    return py::none();
  }
  return py::make_tuple(values, bounds);
}

py::object bezier_pieces(const OwnedSpline& owned, int threads, double seconds) {
  const SplineView& spline = owned.view();
  return rewritten(spline, AxisRewrite(spline.x, spline.in_powers), AxisRewrite(spline.y, false), threads, seconds);
}

py::object insert_knots(const OwnedSpline& owned, std::int64_t x_count, const Doubles& x, const Doubles& y, int threads,
                        double seconds) {
  const SplineView& spline = owned.view();
  const auto fits = [](const SplineAxis& axis, std::span<const double> knots) {
    return std::ranges::is_sorted(knots) &&
           std::ranges::all_of(knots, [&](double t) { return t >= axis.breaks[0] && t <= axis.breaks[axis.spans]; });
  };
  require(!spline.in_powers && fits(spline.x, span_of(x)) && fits(spline.y, span_of(y)), "inconsistent knots");
  return rewritten(spline, AxisRewrite(spline.x, x_count, span_of(x)),
                   AxisRewrite(spline.y, spline.row / spline.width, span_of(y)), threads, seconds);
}

// Each as terms (m, e) that stand for m * 2^e. None if the time runs out.
py::object area_sums(const OwnedSpline& owned, std::int64_t from, std::int64_t to, double seconds) {
  const SplineView& spline = owned.view();
  const int powers = area_sums_per_column(spline);
  require(!spline.tensor && !spline.rational && 0 <= from && from <= to && from % powers == 0 && to % powers == 0 &&
              to <= spline.x.first[spline.x.spans - 1],
          "inconsistent coefficients");
  std::vector<Dyadic> sums(std::int64_t{powers} * spline.columns);
  const std::int64_t each = powers * (1 + kTaskSteps / (powers * std::ssize(sums)));
  TimeBudget budget(&seconds);
  try {
    run_released((to - from + each - 1) / each, 1, [&](std::int64_t task) {
      add_areas(spline, from + task * each, std::min(to, from + (task + 1) * each), sums);
      if (!budget.lasts()) throw OutOfExactTime();
    });
  } catch (const OutOfExactTime&) {
    return py::none();
  }
  py::list found;
  for (Dyadic& sum : sums) {
    py::list terms;
    while (!sum.is_zero()) {
      const std::int64_t exponent = sum.highest_bit() - 52;
      const double whole = sum.nearest(-exponent);
      terms.append(py::make_tuple(static_cast<std::int64_t>(whole), exponent));
      sum -= Dyadic(whole).times_two_to(exponent);
    }
    found.append(terms);
  }
  return found;
}

}  // namespace

void bind_rewrite(py::module_& module) {
  module.def("spline_bezier_pieces", &bezier_pieces, Guarded());
  module.def("spline_insert_knots", &insert_knots, Guarded());
  module.def("spline_area_sums", &area_sums, Guarded());
}

}  // namespace lastbit::bindings
