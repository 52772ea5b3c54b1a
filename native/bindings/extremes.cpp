#include "bindings/extremes.hpp"

#include "bindings/segment_tables.hpp"
#include "extremes/extremes.hpp"

namespace lastbit::bindings {
namespace {

constexpr std::int64_t kPointsPerTask = 32;

// A spline if there is one; else a path's table if there are no weights; else a Bézier curve, whose weights may be
// empty.
extremes::Chain chain_of(const OwnedSpline* spline, const Doubles& numbers, const std::optional<Doubles>& weights) {
  if (spline) {
    require(!spline->view().tensor && !spline->view().in_powers, "not a curve");
    return extremes::Chain(spline->view());
  }
  if (!weights) return extremes::Chain(segments_of(numbers));
  require(numbers.ndim() == 2 && numbers.size() > 0, "inconsistent curve");
  require(weights->size() == 0 || weights->size() == numbers.shape(0), "inconsistent weights");
  const int degree = static_cast<int>(numbers.shape(0)) - 1, dimension = static_cast<int>(numbers.shape(1));
  return extremes::Chain(
      extremes::Link{degree, dimension, numbers.data(), weights->size() ? weights->data() : nullptr, dimension, 1});
}

void check_signals() {
  const py::gil_scoped_acquire gil;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

// Each reply starts with the number of a `Refusal`.
py::tuple box(const OwnedSpline* spline, const Doubles& numbers, const std::optional<Doubles>& weights,
              double seconds) {
  const extremes::Chain chain = chain_of(spline, numbers, weights);
  require(chain.size > 0 && chain.degree <= extremes::kLargestLinkDegree, "inconsistent curve");
  Doubles found(std::vector<py::ssize_t>{2, chain.dimension});
  double* to = found.mutable_data();
  extremes::Effort effort(seconds, check_signals);
  run_released(1, 1, [&](std::int64_t) { effort.attempt([&] { extremes::find_box(chain, effort, to); }); });
  return py::make_tuple(static_cast<int>(effort.refusal()), found);
}

py::tuple nearest(const OwnedSpline* spline, const Doubles& numbers, const std::optional<Doubles>& weights,
                  const Doubles& points, double seconds, int threads) {
  const extremes::Chain chain = chain_of(spline, numbers, weights);
  require(chain.size > 0 && chain.degree <= extremes::kLargestLinkDegree, "inconsistent curve");
  require(points.ndim() >= 1 && points.shape(points.ndim() - 1) == chain.dimension, "inconsistent points");
  const std::vector<py::ssize_t> shape(points.shape(), points.shape() + points.ndim() - 1);
  Array<std::int64_t> links(shape);
  Doubles t(shape), distances(shape);
  const std::int64_t count = t.size();
  std::int64_t* to_links = links.mutable_data();
  double *to_t = t.mutable_data(), *to_distances = distances.mutable_data();
  const double* from = points.data();

  extremes::Effort effort(seconds, check_signals);
  std::unique_ptr<extremes::NearestSearch> search;
  run_released(1, 1, [&](std::int64_t) { search = extremes::nearest_search(chain, count, effort); });
  run_released((count + kPointsPerTask - 1) / kPointsPerTask, threads, [&](std::int64_t task) {
    const std::int64_t i = task * kPointsPerTask, some = std::min(kPointsPerTask, count - i);
    effort.attempt([&] { search->find(from + i * chain.dimension, some, to_links + i, to_t + i, to_distances + i); });
  });
  return py::make_tuple(static_cast<int>(effort.refusal()), links, t, distances);
}

}  // namespace

void bind_extremes(py::module_& module) {
  module.def("curve_box", &box, Guarded());
  module.def("nearest_points", &nearest, Guarded());
}

}  // namespace lastbit::bindings
