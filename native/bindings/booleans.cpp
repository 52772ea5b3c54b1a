#include "bindings/booleans.hpp"

#include <atomic>

#include "bindings/segment_tables.hpp"
#include "paths/boolean.hpp"
#include "paths/ray.hpp"
#include "paths/snapping.hpp"

namespace lastbit::bindings {
namespace {

std::vector<Segment> with_tolerance(std::span<const Segments> operands, Operation operation, FillRule rule,
                                    double tolerance, FillEffort& effort) {
  const auto moved = snapped(operands, tolerance, effort);
  return combine(std::vector<Segments>(moved.begin(), moved.end()), operation, rule, effort);
}

// A table, or the number of the `FillLimit` that stopped the work.
py::object combine_tables(const std::vector<Doubles>& tables, int operation, bool even_odd, double tolerance,
                          std::int64_t pairs, std::int64_t crossings, double exact_seconds) {
  std::vector<Segments> operands;
  for (const Doubles& table : tables) operands.push_back(segments_of(table));
  FillEffort effort(pairs, crossings, exact_seconds, [] {
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  });
  const FillRule rule = even_odd ? FillRule::even_odd : FillRule::nonzero;
  std::vector<Segment> result;
  try {
    const py::gil_scoped_release released;
    for (const Segments segments : operands) {
      const auto is_huge = [](const Segment& s) {
        return std::ranges::any_of(s.xy, [](double x) { return abs(x) > 1e150; });
      };
      if (std::ranges::any_of(segments, is_huge)) throw FillLimit::coordinate;
    }
    if (tolerance == 0) {
      result = combine(operands, static_cast<Operation>(operation), rule, effort);
    } else {
      // Crossings make new slivers. One that snapping turns inside out winds negatively, and goes too.
      const std::vector<Segment> first =
          with_tolerance(operands, static_cast<Operation>(operation), rule, tolerance, effort);
      const Segments again[] = {first};
      result = with_tolerance(again, Operation::any, FillRule::positive, tolerance, effort);
    }
  } catch (FillLimit limit) {
    return py::int_(static_cast<int>(limit));
  }
  return table_of(result);
}

// (winding numbers, on the path), or the number of a `FillLimit`.
py::object winding_numbers(const Doubles& table, const Doubles& points, double exact_seconds, int threads) {
  constexpr std::int64_t kRun = 512;
  const Segments operands[] = {segments_of(table)};
  const Edges edges(operands, false);
  const std::int64_t count = points.size() / 2;
  Array<std::int64_t> turns(count);
  Array<bool> on_path(count);
  std::int64_t* to_turns = turns.mutable_data();
  bool* to_on_path = on_path.mutable_data();
  const double* xy = points.data();
  std::atomic<double> seconds_left = exact_seconds;
  try {
    run_released((count + kRun - 1) / kRun, threads, [&](std::int64_t task) {
      const double allowed = seconds_left;
      FillEffort effort(INT64_MAX, 0, allowed, [] {});
      for (std::int64_t i = task * kRun; i < std::min(count, (task + 1) * kRun); ++i) {
        const WindingNumber found = winding_number(edges, Point{xy[2 * i], xy[2 * i + 1]}, effort);
        to_turns[i] = found.turns, to_on_path[i] = found.on_path;
      }
      const double spent = allowed - effort.seconds_left();
      for (double left = seconds_left; !seconds_left.compare_exchange_weak(left, left - spent);) continue;
    });
  } catch (FillLimit limit) {
    return py::int_(static_cast<int>(limit));
  }
  return py::make_tuple(turns, on_path);
}

}  // namespace

void bind_booleans(py::module_& module) {
  module.def("combine_tables", combine_tables, Guarded());
  module.def("winding_numbers", winding_numbers, Guarded());
}

}  // namespace lastbit::bindings
