// Any spline, derivative and parameter in balls of K doubles. Derivation: docs/spline-bounds.md, "Balls".
#pragma once

#include "arithmetic/ball_quotient.hpp"
#include "evaluate/enclosure.hpp"
#include "splines/cell.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// A sum, and that of its terms' sizes to within the ball's radius and a relative 1e-10.
template <int K>
struct SizedBall {
  using Sum = SizedBall;
  Ball<K> ball;
  Lanes size;

  static Sum zero() { return {widened<K>(exactly<Lanes>(0.0)), 0.0}; }
  static Sum of(const Ball<K>& term) {
    const Ball<K> ball = leading_first(term);
    return {ball, abs(ball.limb[0])};
  }

  static void add(Sum& sum, const Sum& function, Lanes c) {
    sum = {plus_product(sum.ball, function.ball, exactly(c)), mul_add(function.size, abs(c), sum.size)};
  }
  // The floor covers a product that underflowed.
  static void add(Sum& sum, const Sum& function, const Pair<Lanes>& c) {
    const Ball<2> factor{{c.hi, c.lo}, kRadiusFloor};
    sum = {plus_product(sum.ball, function.ball, factor), mul_add(function.size, abs(c.hi), sum.size)};
  }
  [[gnu::noinline]] static void add(Sum& sum, const Sum& a, const Sum& b) {
    sum = {plus_product(sum.ball, a.ball, b.ball), mul_add(a.size, b.size, sum.size)};
    sum.ball.radius = mul_add(a.size, b.ball.radius, mul_add(b.size, a.ball.radius, sum.ball.radius));
  }

  // Its own size stands for the divisor's.
  [[gnu::noinline]] Sum over(const Ball<K>& divisor) const {
    const Ball<K> below = leading_first(divisor);
    const Lanes below_size = abs(below.limb[0]);
    Sum result{ball_quotient<K>(ball, below), size / below_size};
    result.ball.radius = mul_add(result.size, 2.0 * below.radius / below_size, result.ball.radius);
    return result;
  }
};

// The derivatives of the homogeneous form, of every order from `least` to `most` on each axis.
template <int K>
class BallDerivatives {
  using Sum = SizedBall<K>;

 public:
  struct Orders {
    int least, most;
    int count() const { return most - least + 1; }
  };

  BallDerivatives(const SplineView& spline, Orders x, Orders y)
      : spline_(spline),
        x_(x),
        y_(y),
        runs_(spline),
        knots_(2 * (spline.x.degree + spline.y.degree + 1)),
        offsets_(2 * (spline.x.degree + spline.y.degree + 1)),
        shares_(spline.x.degree + spline.y.degree + 1),
        in_x_(x.count() * (spline.x.degree + 1)),
        in_y_(y.count() * (spline.y.degree + 1)),
        sums_(std::int64_t{x.count()} * y.count() * spline.width) {}

  // Counted from the least orders.
  Sum& at(int i, int j, int column) const { return sums_[(std::int64_t{column} * x_.count() + i) * y_.count() + j]; }
  const Sum* functions(int i) const { return &in_x_[i * (spline_.x.degree + 1)]; }

  void compute(const Cell& cell) {
    fill(cell.x, x_, in_x_.data());
    if (spline_.tensor) fill(cell.y, y_, in_y_.data());
    const Offsets corners = cell.corners();
    for (int run = 0; run < runs_.count; ++run) {
      runs_.gather(corners, run);
      for (int column = 0; column < spline_.width; ++column) {
        for (int i = 0; !spline_.tensor && i < x_.count(); ++i) at(i, 0, column) = dot(functions(i), column);
        for (int j = 0; spline_.tensor && j < y_.count(); ++j) {
          const Sum along = dot(&in_y_[j * runs_.length], column);
          for (int i = 0; i < x_.count(); ++i) {
            if (run == 0) at(i, j, column) = Sum::zero();
            Sum::add(at(i, j, column), functions(i)[run], along);
          }
        }
      }
    }
  }

 private:
  [[gnu::noinline]] Sum dot(const Sum* basis, int column) const { return runs_.dot<Sum>(basis, column); }

  [[gnu::noinline]] void fill(const Places& places, Orders orders, Sum* out) {
    const int degree = places.axis().degree;
    Cell::gather_knots(places, knots_.data());
    for (int i = 0; i < 2 * degree; ++i)
      offsets_[i] = BallSum<K>().add(exactly(two_sum(places.at.hi, -knots_[i]))).add(exactly(places.at.lo)).ball();
    for (int order = orders.least; order <= orders.most; ++order, out += degree + 1) {
      for (int i = 0; i <= degree; ++i) out[i] = Sum::zero();
      if (order <= degree) spline_.in_powers ? powers(degree, order, out) : recurrence(degree, order, out);
      // A parameter that is not finite has no value, even where the spline does not depend on it.
      out[0].ball.radius += places.at.hi - places.at.hi;
      for (int i = 0; i <= degree; ++i) out[i] = Sum::of(out[i].ball);
    }
  }

  // The last `order` levels differentiate.
  void recurrence(int degree, int order, Sum* basis) {
    basis[0].ball.limb[0] = 1.0;
    for (int level = 1; level <= degree; ++level) {
      for (int j = 0; j < level; ++j)
        shares_[j] = ball_quotient<K>(basis[j].ball, exactly(two_sum(knots_[degree + j], -knots_[degree - level + j])));
      const Ball<K> slope = widened<K>(exactly<Lanes>(level));
      const bool differentiates = level > degree - order;
      for (int j = 0; j <= level; ++j) {
        Ball<K>& sum = basis[j].ball = Sum::zero().ball;
        if (j > 0) add_product(sum, shares_[j - 1], differentiates ? slope : offsets_[degree - level + j - 1]);
        if (j < level) add_product(sum, shares_[j], -(differentiates ? slope : offsets_[degree + j]));
      }
    }
  }

  void powers(int degree, int order, Sum* basis) {
    basis[order].ball.limb[0] = 1.0;
    for (int i = order + 1; i <= degree; ++i) add_product(basis[i].ball, basis[i - 1].ball, offsets_[degree - 1]);
    for (int i = order; i <= degree; ++i) {
      for (int factor = i; factor > i - order; --factor)
        basis[i].ball = product<K>(basis[i].ball, exactly<Lanes>(factor));
    }
  }

  [[gnu::noinline]] static void add_product(Ball<K>& sum, const Ball<K>& a, const Ball<K>& b) {
    sum = plus_product(sum, a, b);
  }

  const SplineView& spline_;
  const Orders x_, y_;
  Runs runs_;
  Buffer<Lanes> knots_;
  Buffer<Ball<K>> offsets_, shares_;
  Buffer<Sum> in_x_, in_y_, sums_;
};

template <int K>
class BallKernel {
  using Sum = SizedBall<K>;

 public:
  explicit BallKernel(const SplineEvaluation& job)
      : spline_(*job.spline),
        x_last_(spline_.rational ? job.x_order : 0),
        y_last_(spline_.rational ? job.y_order : 0),
        sums_(spline_, {job.x_order - x_last_, job.x_order}, {job.y_order - y_last_, job.y_order}) {}

  void compute(const Cell& cell) {
    sums_.compute(cell);
    for (int column = 0; spline_.rational && column < spline_.columns; ++column) {
      for (int i = 0; i <= x_last_; ++i) {
        for (int j = 0; j <= y_last_; ++j) divide_out(i, j, column);
      }
    }
  }

  Enclosure value(int column) const {
    const Sum& sum = sums_.at(x_last_, y_last_, column);
    return enclosure_of(sum.ball, sum.size);
  }

  Lanes denominator_size() const { return 2.0 * distilled(sums_.at(0, 0, spline_.columns).ball).limb_sizes(); }

 private:
  // Leibniz's rule for numerator = ratio * weight, solved for the ratio's highest derivative.
  void divide_out(int i, int j, int column) {
    Sum& sum = sums_.at(i, j, column);
    double ways_in_x = 1;
    for (int a = 0; a <= i; ways_in_x = ways_in_x * (i - a) / (a + 1), ++a) {
      double ways = ways_in_x;
      for (int b = 0; b <= j; ways = ways * (j - b) / (b + 1), ++b) {
        if (a + b == 0) continue;
        Sum weight = Sum::zero();
        Sum::add(weight, sums_.at(a, b, spline_.columns), Lanes(-ways));
        Sum::add(sum, weight, sums_.at(i - a, j - b, column));
      }
    }
    sum = sum.over(sums_.at(0, 0, spline_.columns).ball);
  }

  const SplineView& spline_;
  const int x_last_, y_last_;
  BallDerivatives<K> sums_;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
