#include "splines/exact_values.hpp"

#include <cmath>

#include "evaluate/batch.hpp"
#include "splines/exact_basis.hpp"
#include "splines/periodic.hpp"
#include "splines/spline.hpp"

namespace lastbit {
namespace {

// A sum, and that of its terms' sizes.
struct Sized {
  Dyadic value, size;

  void add_product(const Sized& a, const Sized& b) { value += a.value * b.value, size += a.size * b.size; }
};

Sized sized(const Dyadic& x) { return {x, magnitude(x)}; }

// The basis functions' derivatives on one axis, of the orders that are needed.
struct AxisValues {
  std::int64_t span;
  std::vector<ExactBasis<Dyadic>> orders;

  AxisValues(const SplineView& spline, const SplineAxis& axis, double given, int order, TimeBudget& budget) {
    const Dyadic x = axis.outside == Outside::periodic ? reduced(axis, given) : Dyadic(given);
    span = span_of(axis, x);
    for (int k = spline.rational ? 0 : order; k <= order && budget.lasts(); ++k)
      orders.push_back(exact_basis<Dyadic>(axis, spline.in_powers, span, x, 1.0, k, &budget));
  }
};

using Derivatives = std::vector<std::vector<Sized>>;

// Of one of the homogeneous columns, times both axes' denominators.
Derivatives derivatives_of(const SplineView& spline, const AxisValues& x, const AxisValues& y, int column,
                           TimeBudget& budget) {
  Derivatives sums(x.orders.size(), std::vector<Sized>(y.orders.size()));
  for (int a = 0; a <= spline.x.degree; ++a) {
    for (std::size_t j = 0; j < y.orders.size() && (!spline.tensor || budget.lasts()); ++j) {
      const double* point = cell_points(spline, x.span, y.span) + a * spline.row;
      Sized along;
      for (const Dyadic& function : y.orders[j].numerators) {
        const bool weighted = spline.rational && column < spline.columns;
        const Dyadic term = Dyadic(point[column]) * (weighted ? point[spline.columns] : 1) * function;
        along.value += term, along.size += magnitude(term);
        point += spline.width;
      }
      for (std::size_t i = 0; i < x.orders.size(); ++i) sums[i][j].add_product(sized(x.orders[i].numerators[a]), along);
    }
  }
  return sums;
}

// Leibniz's rule without division: entry (i, j) becomes that derivative of the ratio, times powers[i + j + 1].
void divide_out(Derivatives& sums, const Derivatives& weights, const std::vector<Dyadic>& powers, TimeBudget& budget) {
  for (int i = 0; i < std::ssize(sums); ++i) {
    for (int j = 0; j < std::ssize(sums[i]); ++j) {
      Sized sum;
      sum.add_product(sums[i][j], sized(powers[i + j]));
      for (int a = 0; a <= i; ++a) {
        for (int b = !a; b <= j && budget.lasts(); ++b) {
          Sized factor;
          factor.add_product(weights[a][b],
                             sized(powers[a + b - 1] * -(binomials(i)[a].limb[0] * binomials(j)[b].limb[0])));
          sum.add_product(factor, sums[i - a][j - b]);
        }
      }
      sums[i][j] = sum;
    }
  }
}

bool is_refused(const SplineAxis& axis, double x) {
  return axis.outside == Outside::refuse && (x < axis.breaks[0] || x > axis.breaks[axis.spans]);
}

}  // namespace

Verdict exact_values(const SplineView& spline, int x_order, int y_order, double x, double y, TimeBudget& budget,
                     std::vector<RoundedValue>& columns) {
  if (is_refused(spline.x, x) || is_refused(spline.y, y)) return Verdict::outside;
  const AxisValues in_x(spline, spline.x, x, x_order, budget), in_y(spline, spline.y, y, y_order, budget);
  if (!budget.lasts()) return Verdict::out_of_time;
  Derivatives weights;
  std::vector<Dyadic> powers{1.0};
  if (spline.rational) {
    weights = derivatives_of(spline, in_x, in_y, spline.columns, budget);
    for (int k = 0; k <= x_order + y_order && budget.lasts(); ++k)
      powers.push_back(powers.back() * weights[0][0].value);
    if (!budget.lasts()) return Verdict::out_of_time;
    if (powers.back().is_zero()) return Verdict::pole;
  }
  const Dyadic divisor = spline.rational ? powers.back() : in_x.orders[0].denominator * in_y.orders[0].denominator;
  columns.clear();
  for (int column = 0; column < spline.columns; ++column) {
    Derivatives sums = derivatives_of(spline, in_x, in_y, column, budget);
    if (spline.rational) divide_out(sums, weights, powers, budget);
    // The loops above stop short when the time is up, and a spent budget stays spent.
    if (!budget.lasts()) return Verdict::out_of_time;
    const Sized& sum = sums.back().back();
    if (sum.value.is_zero()) {
      columns.push_back({0, 0, kInfinity});
    } else {
      const double value = nearest_ratio(sum.value, divisor);
      columns.push_back({value, rounding_bound(value), nearest_ratio(sum.size, magnitude(sum.value))});
    }
  }
  return Verdict::settled;
}

std::int64_t settle_exactly(const SplineEvaluation& job, const std::int64_t* points, std::int64_t count) {
  TimeBudget budget(job.exact_seconds_left);
  std::vector<RoundedValue> columns;
  std::int64_t open = count;
  for (std::int64_t i = 0; i < count; ++i) {
    const double x = x_of(job.points, points[i]), y = y_of(job.points, points[i]);
    if (!std::isfinite(x) || !std::isfinite(y)) continue;
    const Verdict verdict = exact_values(*job.spline, job.x_order, job.y_order, x, y, budget, columns);
    if (verdict == Verdict::out_of_time) break;
    if (verdict != Verdict::settled || std::ranges::any_of(columns, [](const auto& c) { return std::isinf(c.value); }))
      continue;
    const Results& to = job.results;
    for (std::int64_t place = points[i] * job.spline->columns; const RoundedValue& column : columns) {
      to.values[place] = column.value;
      if (to.error_bounds) to.error_bounds[place] = column.bound;
      if (to.condition_numbers) to.condition_numbers[place] = column.condition;
      ++place;
    }
    --open;
  }
  return open;
}

}  // namespace lastbit
