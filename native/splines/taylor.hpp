// The first stage where points far outnumber spans: Horner's scheme in pairs, on each span's Taylor coefficients.
// Derivation: docs/spline-bounds.md, "The table of Taylor coefficients".
#pragma once

#include "splines/balls.hpp"
#include "splines/pairs.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

class TaylorKernel : public HomogeneousSums {
 public:
  explicit TaylorKernel(const SplineEvaluation& job)
      : HomogeneousSums(*job.spline), table_(*job.table), with_magnitudes_(job.results.condition_numbers) {}

  LASTBIT_INLINE void compute(const Cell& cell) {
    Offsets rows;
    rows.are_equal = cell.x.spans.are_equal;
    for (int lane = 0; lane < (rows.are_equal ? 1 : kLanes); ++lane)
      rows.lane[lane] = cell.x.spans.lane[lane] * table_.row_length;
    const auto [start, width] = rows.neighbours(table_.rows);
    const Pair<Lanes> t = cell.x.less_knot(start);
    const Lanes outside = if_less(max(-t.hi, t.hi - width), 0x1p-1074, 0.0, kInfinity);
    for (int column = 0; column < spline_.width; ++column) {
      const double* numbers = table_.rows + 2 + column * table_.column_length;
      auto [radius, least_magnitude] = rows.neighbours(numbers);
      Pair<Lanes> sum = rows.neighbours(numbers + 2 * table_.terms);
      for (int k = table_.terms - 1; k > 0; --k) sum = pair_sum(multiply(sum, t), rows.neighbours(numbers + 2 * k));
      Lanes magnitude = 1.0;
      if (with_magnitudes_) {
        magnitude = 0.0;
        for (int k = (table_.terms - 1) & ~1; k >= 0; k -= 2) {
          const auto [even, odd] = rows.neighbours(numbers + 2 + 2 * table_.terms + k);
          magnitude = mul_add(mul_add(magnitude, t.hi, odd), t.hi, even);
        }
        radius = if_less(magnitude, least_magnitude, kInfinity, radius);
      }
      sums_[column] = {sum.hi, sum.lo, radius + outside, magnitude};
    }
  }

 private:
  const TaylorTable table_;
  const bool with_magnitudes_;
};

// Of the derivative of this order. The magnitudes are those of order 0.
inline void fill_taylor_table(const SplineView& spline, int order, const TaylorTable& table, double* rows) {
  using Sum = SizedBall<2>;
  const SplineAxis& axis = spline.x;
  Cell cell(spline);
  BallDerivatives<2> derivatives(spline, {order, order + table.terms - 1}, {0, 0});
  Buffer<Lanes> points((axis.degree + 1) * spline.width + 1);
  for (std::int64_t first = 0; first < axis.spans; first += kLanes) {
    const int count = lanes_for(axis.spans - first);
    const auto store = [&](int place, Lanes numbers) {
      const Unpacked each(numbers);
      for (int lane = 0; lane < count; ++lane) rows[(first + lane) * table.row_length + place] = each.lane[lane];
    };
    Offsets& spans = cell.x.spans;
    spans.are_equal = false;
    for (int lane = 0; lane < kLanes; ++lane) spans.lane[lane] = first + (lane < count ? lane : 0);
    const auto [start, end] = spans.neighbours(axis.breaks);
    const Lanes width = end - start;
    cell.x.at = {start, 0.0};
    derivatives.compute(cell);
    cell.corners().gather(spline.points, (axis.degree + 1) * spline.width, points.data());
    store(0, start), store(1, width);
    for (int column = 0; column < spline.width; ++column) {
      const int place = 2 + column * table.column_length;
      double factorial = 1;
      for (int k = 2; k < table.terms; ++k) factorial *= k;
      Lanes size = 0.0, radius = 0.0, magnitude_size = 0.0;
      store(place + table.column_length - 1, 0.0);
      for (int k = table.terms - 1; k >= 0; factorial /= k--) {
        const Sum& derivative = derivatives.at(k, 0, column);
        const Ball<2> term = distilled(ball_quotient<2>(derivative.ball, exactly<Lanes>(factorial)));
        store(place + 2 + 2 * k, term.limb[0]), store(place + 3 + 2 * k, term.limb[1]);
        size = mul_add(size, width, abs(term.limb[0]));
        radius = mul_add(radius, width, term.radius);

        Lanes magnitude = 0.0;
        for (int i = 0; i <= axis.degree; ++i) {
          const Lanes* point = &points[i * spline.width];
          const Lanes c =
              spline.rational && column < spline.columns ? point[column] * point[spline.columns] : point[column];
          magnitude = mul_add(abs(c), derivatives.functions(k)[i].ball.limb[0], magnitude);
        }
        store(place + 2 + 2 * table.terms + k, magnitude / factorial);
        magnitude_size = mul_add(magnitude_size, width, derivative.size / factorial);
      }
      radius = mul_add<Lanes>(size, error_of_weight(4 * table.terms), radius * (2 * kRadiusMargin));
      store(place, radius + (magnitude_size - magnitude_size));
      store(place + 1, magnitude_size * ((4 * axis.degree + 8) * kUnitRoundoff * 1e10));
    }
  }
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
