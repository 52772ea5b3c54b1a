#include "bindings/lengths.hpp"

#include "bindings/segment_tables.hpp"
#include "lengths/ruler.hpp"
#include "splines/spline.hpp"
#include "targets/dispatch.hpp"

namespace lastbit::bindings {
namespace {

// About the steps of one panel. Tasks are kept short enough to stop between.
std::int64_t cost_of(const CurvePiece& piece) { return piece.axes * (piece.degree + 1) * (piece.degree + 1); }

bool is_small(const CurvePiece& piece) { return cost_of(piece) < 1024; }

std::int64_t task_length(const Ruler& ruler) { return std::max<std::int64_t>(1, 8192 / cost_of(ruler.piece(0))); }

Ruler measured(std::int64_t count, Ruler::Pieces pieces, const std::string& simd, int threads) {
  Ruler ruler(count, std::move(pieces), LASTBIT_FOR_TARGET(simd, length_kernels));
  if (count == 1 && is_small(ruler.piece(0))) {
    ruler.measure(0);
  } else if (count) {
    const std::int64_t length = task_length(ruler);
    run_released((count + length - 1) / length, threads, [&](std::int64_t task) {
      for (std::int64_t i = task * length; i < std::min(count, (task + 1) * length); ++i) ruler.measure(i);
    });
  }
  return ruler;
}

py::tuple add_up(Ruler& ruler) {
  const Pair<double> total = ruler.add_up();
  return py::make_tuple(total.hi, total.lo);
}

CurvePiece piece_of(const Doubles& points, const std::optional<Doubles>& weights) {
  require(points.ndim() == 2 && points.size() && (!weights || weights->size() == points.shape(0)), "inconsistent net");
  return {points.data(), points.shape(1), points.shape(1), static_cast<int>(points.shape(0)) - 1,
          weights ? weights->data() : nullptr};
}

// In another basis than Bernstein's the curve stays open.
Ruler curve_ruler(const Doubles& points, const std::optional<Doubles>& weights, bool is_bezier,
                  const std::string& simd) {
  // The piece points into both arrays, so the ruler keeps them alive.
  const auto whole = [points, kept = weights ? *weights : points, piece = piece_of(points, weights)](std::int64_t) {
    return piece;
  };
  return is_bezier ? measured(1, whole, simd, 1) : Ruler(1, whole, LASTBIT_FOR_TARGET(simd, length_kernels));
}

// The length and its bound in one call, or None if the curve is large or stays open.
py::object small_bezier_length(const Doubles& points, const std::optional<Doubles>& weights, const std::string& simd) {
  const CurvePiece whole = piece_of(points, weights);
  if (!is_small(whole)) return py::none();
  Ruler ruler = measured(1, [&whole](std::int64_t) { return whole; }, simd, 1);
  return ruler.open_pieces().empty() ? py::object(add_up(ruler)) : py::none();
}

Ruler spline_ruler(const py::object& owner, const std::string& simd, int threads) {
  const SplineView& spline = owner.cast<const OwnedSpline&>().view();
  require(!spline.tensor && !spline.in_powers, "not a spline curve");
  const auto span = [owner, &spline](std::int64_t i) {
    const double *points = cell_points(spline, i), *weights = spline.rational ? points + spline.columns : nullptr;
    return CurvePiece{points,       spline.columns,     spline.width,       spline.x.degree,       weights,
                      spline.width, spline.x.window(i), spline.x.breaks[i], spline.x.breaks[i + 1]};
  };
  return measured(spline.x.spans, span, simd, threads);
}

Ruler path_ruler(const Doubles& table, const std::string& simd, int threads) {
  const Segments path = segments_of(table);
  const auto segment = [table, path](std::int64_t i) {
    return CurvePiece{path[i].xy, 2, 2, path[i].degree(), path[i].is_arc() ? path[i].weights : nullptr};
  };
  return measured(std::ssize(path), segment, simd, threads);
}

// Each coefficient is a ball (high, low, radius): `velocity[axis][power]` and `weight[power]`.
bool add_part(Ruler& ruler, std::int64_t piece, const std::vector<bool>& halves, const Doubles& velocity,
              const Doubles& weight, std::int64_t exponent) {
  require(piece >= 0 && piece < ruler.count() && velocity.ndim() == 3 && velocity.shape(2) == 3, "inconsistent part");
  const auto balls = [](const Doubles& array) {
    const auto* first = reinterpret_cast<const Bounded*>(array.data());
    return std::vector(first, first + array.size() / 3);
  };
  return ruler.add_part(piece, halves, {balls(velocity), balls(weight), static_cast<int>(velocity.shape(1)), exponent});
}

// `order` sorts the lengths.
py::tuple find(const Ruler& ruler, const Doubles& lengths, const Array<std::int64_t>& order, int threads) {
  const std::int64_t count = lengths.size();
  const auto is_index = [count](std::int64_t i) { return i >= 0 && i < count; };
  require(ruler.count() && order.size() == count && std::ranges::all_of(span_of(order), is_index),
          "inconsistent order");
  std::vector<Ruler::Place> places(count);
  const std::int64_t length = std::max<std::int64_t>(64, task_length(ruler));
  run_released((count + length - 1) / length, threads, [&](std::int64_t task) {
    ruler.find(span_of(order).subspan(task * length, std::min(length, count - task * length)), lengths.data(),
               places.data());
  });
  Array<std::int64_t> pieces(count);
  Doubles t(count);
  std::ranges::transform(places, pieces.mutable_data(), &Ruler::Place::piece);
  std::ranges::transform(places, t.mutable_data(), &Ruler::Place::t);
  return py::make_tuple(pieces, t);
}

}  // namespace

void bind_lengths(py::module_& module) {
  py::class_<Ruler>(module, "Ruler")
      .def("open_pieces", &Ruler::open_pieces)
      .def("add_part", add_part, Guarded())
      .def("add_up", add_up, Guarded())
      .def("find", find, Guarded());
  module.def("curve_ruler", curve_ruler, Guarded());
  module.def("small_bezier_length", small_bezier_length, Guarded());
  module.def("spline_ruler", spline_ruler, Guarded());
  module.def("path_ruler", path_ruler, Guarded());
}

}  // namespace lastbit::bindings
