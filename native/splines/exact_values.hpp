// A spline's values in exact arithmetic: the last stage.
#pragma once

#include <vector>

#include "evaluate/exact_results.hpp"
#include "splines/problem.hpp"

namespace lastbit {

enum class Verdict { settled, outside, pole, out_of_time };

struct RoundedValue {
  double value, bound, condition;  // the value is infinite if it overflows
};

// Fills `columns` if the verdict is `settled`. The parameters are finite.
Verdict exact_values(const SplineView& spline, int x_order, int y_order, double x, double y, TimeBudget& budget,
                     std::vector<RoundedValue>& columns);

}  // namespace lastbit
