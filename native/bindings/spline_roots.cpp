#include "bindings/spline_roots.hpp"

#include <cmath>

#include "evaluate/exact_results.hpp"
#include "roots/spans.hpp"

namespace lastbit::bindings {
namespace {

template <class Row>
Doubles rows_of(std::int64_t count) {
  return Doubles(std::vector<py::ssize_t>{count, sizeof(Row) / sizeof(double)});
}

const SplineView& scalar_view(const OwnedSpline& spline) {
  require(!spline.view().tensor && spline.view().width == 1, "not a scalar spline in one variable");
  return spline.view();
}

// Tasks are short enough to stop between, and small problems start no threads.
struct SpanTasks {
  std::int64_t spans, length, count;

  explicit SpanTasks(const SplineAxis& axis)
      : spans(axis.spans), length(axis.degree <= 5 ? 1024 : 16), count((spans + length - 1) / length) {}

  template <class Work>
  void run(int threads, const Work& work) const {
    run_released(count, count < 4 ? 1 : threads, [&](std::int64_t task) {
      for (std::int64_t span = task * length; span < std::min(spans, (task + 1) * length); ++span) work(task, span);
    });
  }
};

// A span that stays open has NaN for its first sign. Also returns the seconds that are left.
py::tuple solve_spans(const OwnedSpline& spline, int order, double level, int threads, double seconds) {
  require(std::isfinite(level) && (order == 0 || (order == 1 && level == 0)), "inconsistent question");
  const SpanQuestion question{scalar_view(spline), order == 1, level};
  const SpanTasks tasks(question.spline.x);
  Doubles all_ends = rows_of<SpanEnds>(tasks.spans);
  SpanEnds* ends = reinterpret_cast<SpanEnds*>(all_ends.mutable_data());
  std::vector<std::vector<SpanZero>> zeros(tasks.count);
  tasks.run(threads, [&](std::int64_t task, std::int64_t span) {
    if (solve_by_coefficients(question, span, ends[span]) || solve_in_balls(question, span, ends[span], zeros[task]))
      return;
    TimeBudget budget(&seconds);
    if (!budget.lasts() || !solve_exactly(question, span, ends[span], zeros[task])) ends[span] = {{NAN, 0, 0}, {}};
    budget.lasts();
  });
  std::int64_t count = 0;
  for (const auto& part : zeros) count += std::ssize(part);
  Doubles all_zeros = rows_of<SpanZero>(count);
  SpanZero* next = reinterpret_cast<SpanZero*>(all_zeros.mutable_data());
  for (const auto& part : zeros) next = std::ranges::copy(part, next).out;
  return py::make_tuple(all_ends, all_zeros, seconds);
}

Doubles piece_ends(const OwnedSpline& spline) {
  const SplineView& view = scalar_view(spline);
  require(view.in_powers, "not in powers");
  Doubles found = rows_of<Pair<double>>(view.x.spans);
  auto* rows = reinterpret_cast<Pair<double>*>(found.mutable_data());
  SpanTasks(view.x).run(1, [&](std::int64_t, std::int64_t span) { rows[span] = limit_and_step(view, span); });
  return found;
}

}  // namespace

void bind_spline_roots(py::module_& module) {
  module.def("solve_spans", solve_spans, Guarded());
  module.def("piece_ends", piece_ends, Guarded());
}

}  // namespace lastbit::bindings
