// One span of a spline as a polynomial of balls. Derivation: docs/spline-roots.md, "Proofs".
#pragma once

#include <algorithm>
#include <cmath>

#include "arithmetic/ball_quotient.hpp"
#include "roots/spans.hpp"
#include "splines/bezier_form.hpp"

namespace lastbit {

class SpanInBalls {
 public:
  SpanInBalls(const SpanQuestion& question, std::int64_t span)
      : question_(question),
        n_(question.spline.x.degree),
        knots_(question.spline.x.window(span)),
        c_(cell_points(question.spline, span)),
        start_(question.spline.x.breaks[span]),
        end_(question.spline.x.breaks[span + 1]),
        width_(difference(end_, start_)) {}

  // The spline less the level, in Bernstein form in t = (x - start) / width.
  Form form() const {
    Form p{true, std::vector<Precise>(n_ + 1)};
    std::vector<Precise>& d = p.d;
    if (question_.spline.in_powers) {
      d[0] = difference(c_[0], question_.level);
      Precise power = width_;
      for (int k = 1; k <= n_; ++k, power = scaled(power, width_)) {
        // Multiply by t + (1 - t), and add the next term.
        d[k] = scaled(precise(c_[k]), power);
        for (int i = k; i > 0; --i) d[i] = distilled(PreciseSum().add(d[i]).add(d[i - 1]).ball());
      }
      return p;
    }
    for (int i = 0; i <= n_; ++i) d[i] = difference(c_[i], question_.level);
    to_bezier_form(knots_, n_, d.data());
    for (int i = 1; i < n_; ++i) d[i] = scaled(d[i], binomials(n_)[i]);
    return p;
  }

  // A coefficient of the form, or of its derivative, is zero or at least this large.
  double gap() const {
    std::int64_t unit = std::min(lowest_bit(start_), lowest_bit(end_)), lowest = lowest_bit(question_.level);
    const bool in_powers = question_.spline.in_powers;
    for (int i = 0; i <= n_; ++i) lowest = std::min(lowest, lowest_bit(c_[i]) + in_powers * i * unit);
    if (in_powers) return power_of_two(lowest);
    for (int i = 0; i < 2 * n_; ++i) unit = std::min<std::int64_t>(unit, lowest_bit(knots_[i]));
    for_each_insertion(knots_, n_,
                       [&](const Insertion& step) { lowest -= std::ilogb(step.high - step.low) - unit + 1; });
    return power_of_two(lowest);
  }

  // At t = 0 or 1, where the form has a simple root with this slope.
  std::optional<double> end_condition(int t, double slope) const {
    const double x = t ? end_ : start_;
    if (x == 0) return kInfinity;
    // Each copy of the knot leaves one function fewer that is not zero there.
    const int acting = n_ + 1 - static_cast<int>(std::count(knots_, knots_ + 2 * n_, x));
    const int count = question_.spline.in_powers && t ? n_ + 1 : acting;
    const double* first = t ? c_ + n_ + 1 - count : c_;
    if (question_.level == 0 && std::count(first, first + count, 0.0) == count) return 0;
    return condition(precise(t), x, slope);
  }

  std::optional<double> place(const Precise& t) const {
    return proven_nearest(plus_product(precise(start_), t, width_));
  }

  // `slope` is in t.
  std::optional<double> condition(const Precise& t, double x, double slope) const {
    const double size = term_sizes(t.limb[0], (1 - t.limb[0]) - t.limb[1]) + abs(question_.level);
    const double ratio = size / abs(slope), reach = width_.limb[0] / abs(x);
    const auto is_moderate = [](double y) { return y > 0x1p-500 && y < 0x1p500; };
    const bool is_normal = min(size, abs(slope)) > 0x1p-900 && width_.limb[0] > 0x1p-200;
    return is_normal && is_moderate(ratio) && is_moderate(reach) ? std::optional(ratio * reach) : std::nullopt;
  }

 private:
  // Without a radius, unless it overflows.
  static Precise difference(double a, double b) { return exactly(two_sum(a, -b)); }

  static bool is_zero(const Precise& x) { return x.limb[0] == 0 && x.limb[1] == 0 && x.radius == 0; }

  // A zero stays exact, which a product's radius would spoil.
  static Precise scaled(const Precise& x, const Precise& factor) {
    return is_zero(x) ? x : distilled(product<2>(x, factor));
  }

  // By Horner or de Boor, on positive numbers only.
  double term_sizes(double t, double rest) const {
    const double behind = t * width_.limb[0], ahead = rest * width_.limb[0];
    double b[kLargestPreciseDegree + 1];
    for (int i = 0; i <= n_; ++i) b[i] = abs(c_[i]);
    for (int r = 1; r <= n_; ++r) {
      if (question_.spline.in_powers) {
        b[n_ - r] += behind * b[n_ - r + 1];
        continue;
      }
      for (int i = 0; i <= n_ - r; ++i) {
        const double low = knots_[i + r - 1], high = knots_[i + n_];
        b[i] = (high - end_ + ahead) / (high - low) * b[i] + (start_ - low + behind) / (high - low) * b[i + 1];
      }
    }
    return b[0];
  }

  const SpanQuestion& question_;
  const int n_;
  const double *const knots_, *const c_;
  const double start_, end_;
  const Precise width_;
};

}  // namespace lastbit
