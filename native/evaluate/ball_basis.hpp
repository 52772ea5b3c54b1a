// The values of every family's basis functions, as K-fold balls.
#pragma once

#include "arithmetic/ball.hpp"
#include "evaluate/mapping.hpp"
#include "evaluate/recurrence.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

template <int K>
class BallBasis {
  using Number = Ball<K>;

 public:
  static void fill(const Net& net, const Axis& axis, Lanes x, Lanes y, Number* out, Number* spare) {
    if (net.family == Family::triangle) return triangle(axis, x, y, out, spare);
    if (!net.map) return fill(net.family, axis, exactly(x), exactly(two_sum<Lanes>(1.0, -x)), out);
    const Number t = leading_first(mapped_ball<K>(x, net.map->zero, net.map->scale));
    const bool has_rest = net.family == Family::bernstein || net.family == Family::corner_cutting;
    fill(net.family, axis, t, has_rest ? -leading_first(mapped_ball<K>(x, net.map->one, net.map->scale)) : t, out);
  }

 private:
  template <int T, int R>
  static void fill(Family family, const Axis& axis, const Ball<T>& t, const Ball<R>& rest, Number* out) {
    if (family == Family::monomial) return powers(t, axis.degree, out);
    if (family == Family::bernstein) return bernstein(axis, t, rest, out);
    if (family == Family::corner_cutting) return corner_cutting(axis, t, rest, out);
    return family == Family::chebyshev ? chebyshev(axis, t, out) : three_term(axis, t, out);
  }

  static Number one() { return widened<K>(exactly<Lanes>(1.0)); }

  static Number times_constant(const Number& x, const double* constant) {
    if (constant[0] == 1 && constant[1] == 0) return x;
    return constant[1] == 0 ? product<K>(x, exactly<Lanes>(constant[0])) : product<K>(x, stored_ball<K>(constant));
  }

  template <int B>
  static void powers(const Ball<B>& base, int degree, Number* out) {
    out[0] = one();
    if (degree > 0) out[1] = widened<K>(base);
    for (int i = 2; i <= degree; ++i) out[i] = product<K>(out[i - 1], base);
  }

  template <int T, int R>
  static void bernstein(const Axis& axis, const Ball<T>& t, const Ball<R>& rest, Number* out) {
    powers(t, axis.degree, out);
    Number power = widened<K>(rest);
    for (int i = axis.degree - 1; i > 0; --i) {
      out[i] = times_constant(product<K>(out[i], power), axis.constants + i * kLimbs);
      power = product<K>(power, rest);
    }
    if (axis.degree > 0) out[0] = power;
  }

  static void triangle(const Axis& axis, Lanes s, Lanes t, Number* out, Number* spare) {
    const int n = axis.degree;
    Number *of_rest = spare, *of_s = spare + n + 1;
    powers(leading_first(BallSum<K>().add(exactly(two_sum<Lanes>(1.0, -s))).add(exactly(-t)).ball()), n, of_rest);
    powers(exactly(s), n, of_s);
    const double* constant = axis.constants;
    for (int k = 0; k <= n; ++k) {
      for (int j = 0; j <= n - k; ++j, constant += kLimbs) {
        *out++ = times_constant(product<K>(of_s[j], of_rest[n - k - j]), constant);
        if (j < n - k) of_s[j] = product<K>(of_s[j], exactly(t));
      }
    }
  }

  // Stage by stage, each function passes the share that its cut names on to its right neighbour.
  template <int T, int R>
  static void corner_cutting(const Axis& axis, const Ball<T>& t, const Ball<R>& rest, Number* out) {
    const Number zero = widened<K>(exactly<Lanes>(0.0));
    const Cut* cuts = axis.cuts;
    out[0] = one();
    for (int stage = 1; stage <= axis.degree; cuts += stage++) {
      bool right_is_empty = true;
      for (int j = stage - 1; j >= 0; --j) {
        if (cuts[j] == Cut::zero) {
          if (right_is_empty) out[j + 1] = zero;
        } else {
          const Number passed = cuts[j] == Cut::one    ? out[j]
                                : cuts[j] == Cut::half ? product<K>(out[j], exactly<Lanes>(0.5))
                                                       : product<K>(out[j], t);
          out[j + 1] = right_is_empty ? passed : BallSum<K>().add(out[j + 1]).add(passed).ball();
          if (cuts[j] != Cut::one) out[j] = cuts[j] == Cut::half ? passed : product<K>(out[j], rest);
        }
        right_is_empty = cuts[j] == Cut::one;
      }
      if (right_is_empty) out[0] = zero;
    }
    for (int i = 0; i <= axis.degree; ++i) out[i] = leading_first(out[i]);
  }

  // Plain radii would grow like (1 + sqrt 2)^n in the three-term recurrence. Each step runs on the centres instead,
  // and the steps' own errors are spread by the recurrence's true growth.
  template <int T>
  static void chebyshev(const Axis& axis, const Ball<T>& t, Number* out) {
    Ball<T> twice = t;
    LASTBIT_UNROLL for (int i = 0; i < T; ++i) twice.limb[i] += t.limb[i];
    twice.radius += t.radius;
    Number before = one(), last = widened<K>(t);
    RecurrenceError error(T == 1 ? t.limb[0] : t.limb_sizes() * (1 + 8 * kUnitRoundoff) + 2.0 * t.radius);
    out[0] = before;
    for (int i = 1; i <= axis.degree; ++i) {
      last.radius = error.after_step(last.radius);
      out[i] = last;
      if (i == axis.degree) break;
      before.radius = last.radius = 0.0;
      const Number next = BallSum<K>().add(-before).add_product(last, twice).ball();
      before = last;
      last = leading_first(next);
    }
  }

  template <int T>
  static void three_term(const Axis& axis, const Ball<T>& t, Number* out) {
    // Radii are squared in this unit, which keeps the squares within the range of doubles.
    const double unit = power_of_two(250 - 53 * K), per_unit = 1 / unit;
    const Lanes t_size = abs(t.limb[0]) + t.radius * 0x1p45;
    Number before = widened<K>(exactly<Lanes>(0.0)), last = one();
    ErrorEllipse errors;
    out[0] = last;
    for (int i = 1; i <= axis.degree; ++i) {
      const double *a = axis.constants + 3 * (i - 1) * kLimbs, *b = a + kLimbs, *c = b + kLimbs;
      before.radius = last.radius = 0.0;
      Number factor = times_constant(widened<K>(t), a);
      if (b[0] != 0) factor = BallSum<K>().add(factor).add(stored_ball<K>(b)).ball();
      const Number next = plus_product(times_constant(-before, c), factor, last);
      before = last;
      last = leading_first(next);
      const Lanes own = last.radius * per_unit;
      errors.step(t.limb[0] * a[0] + b[0], t_size * abs(a[0]) + abs(b[0]), c[0], 0.0, own * own + 0x1p-1000);
      last.radius = sqrt(errors.square() * (3.0 * i)) * unit;
      out[i] = last;
    }
  }
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
