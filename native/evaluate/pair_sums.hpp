// First stage in two variables, for bases that are products of powers: basis values as pairs, and dot products summed
// on top of an offset, which makes the rounding errors cheap to catch. Derivation: docs/bounds.md, "Offset sums".
#pragma once

#include "evaluate/enclosure.hpp"
#include "evaluate/problem.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

class PairSums {
 public:
  struct Entry {
    Lanes hi, lo, size;
  };

  using BasisValue = Entry;

  explicit PairSums(const Net& net) : net_(net), relative_(error_of_weight(total_weight(net))) {}

  // Fills `out` with the basis functions' values. Returns the factor by which these parameters raise the floor.
  Lanes basis(const Axis& axis, Lanes x, Lanes y, Entry* out, Entry* spare) const {
    Lanes size = abs(x);
    if (net_.family == Family::monomial) {
      powers(x, axis.degree, out);
    } else if (net_.family == Family::bernstein) {
      const Pair<Lanes> rest = two_sum<Lanes>(1.0, -x);
      size += abs(rest.hi);
      bernstein(axis, x, rest, out);
    } else {
      const Pair<Lanes> rest = third_coordinate(x, y);
      size += abs(y) + abs(rest.hi);
      // With the degree known, the usual triangles' powers stay in registers.
      if (axis.degree == 2) {
        triangle<2>(axis, x, y, rest, out, spare);
      } else if (axis.degree == 3) {
        triangle<3>(axis, x, y, rest, out, spare);
      } else {
        triangle<0>(axis, x, y, rest, out, spare);
      }
    }
    return growth_beyond(size, net_.reach, axis.degree);
  }

  LASTBIT_INLINE Entry dot_coefficients(std::int64_t first, const Entry* basis, std::int64_t count) const {
    return net_.limbs == 1 ? dot<false>(net_.leading + first, basis, count)
                           : dot<true>(net_.leading + first, basis, count);
  }

  LASTBIT_INLINE Entry dot_rows(const Entry* rows, const Entry* basis, std::int64_t count) const {
    return dot<true>(rows, basis, count);
  }

  LASTBIT_INLINE Enclosure enclosure(const Entry& sum, Lanes growth) const {
    return {sum.hi, sum.lo, mul_add<Lanes>(sum.size, relative_, growth * net_.floor), sum.size};
  }

 private:
  static double total_weight(const Net& net) {
    if (net.family == Family::triangle) return 7.0 * static_cast<double>(net.terms) + 3.0 * net.x.degree + 8;
    return 9.0 * (net.x.degree + net.y.degree) + 24;
  }

  template <bool has_lo, class Coefficient>
  LASTBIT_INLINE static Entry dot(const Coefficient* c, const Entry* basis, std::int64_t count) {
    Lanes size = c[0].size * basis[0].size;
    for (std::int64_t i = 1; i < count; ++i) size = mul_add<Lanes>(c[i].size, basis[i].size, size);
    // Partial sums stay between 2.9 and 5.1 times `size`, so any two of them subtract exactly.
    const Lanes offset = size * 4.0;
    Lanes sum = offset, lo = 0.0;
    for (std::int64_t i = 0; i < count; ++i) {
      const Lanes next = mul_add<Lanes>(c[i].hi, basis[i].hi, sum);
      Lanes error = mul_add<Lanes>(c[i].hi, basis[i].lo, residual<Lanes>(c[i].hi, basis[i].hi, sum - next));
      if constexpr (has_lo) error = mul_add<Lanes>(c[i].lo, basis[i].hi, error);
      lo += error;
      sum = next;
    }
    return {sum - offset, lo, size};
  }

  LASTBIT_INLINE static Entry entry(Pair<Lanes> x) { return {x.hi, x.lo, abs(x.hi)}; }
  LASTBIT_INLINE static Pair<Lanes> pair(const Entry& x) { return {x.hi, x.lo}; }
  LASTBIT_INLINE static Pair<Lanes> pair(Lanes x) { return {x, 0.0}; }
  LASTBIT_INLINE static Pair<Lanes> pair(Pair<Lanes> x) { return x; }

  LASTBIT_INLINE static Entry times_constant(Pair<Lanes> x, const double* constant) {
    if (constant[0] == 1) return entry(x);
    return entry(constant[1] == 0 ? multiply<Lanes>(x, constant[0]) : multiply(x, {constant[0], constant[1]}));
  }

  template <class Base>
  LASTBIT_INLINE static void powers(Base base, int degree, Entry* out) {
    out[0] = {1.0, 0.0, 1.0};
    Pair<Lanes> power = pair(base);
    for (int i = 1; i <= degree; ++i) {
      out[i] = entry(power);
      if (i < degree) power = multiply(power, base);
    }
  }

  LASTBIT_INLINE static void bernstein(const Axis& axis, Lanes t, Pair<Lanes> rest, Entry* out) {
    powers(t, axis.degree, out);
    Pair<Lanes> power = rest;
    for (int i = axis.degree - 1; i > 0; --i) {
      out[i] = times_constant(multiply(pair(out[i]), power), axis.constants + i * kLimbs);
      power = multiply(power, rest);
    }
    if (axis.degree > 0) out[0] = entry(power);
  }

  // N = 0 stands for a degree known only at run time.
  template <int N>
  LASTBIT_INLINE static void triangle(const Axis& axis, Lanes s, Lanes t, Pair<Lanes> rest, Entry* out, Entry* spare) {
    const int n = N ? N : axis.degree;
    Entry local[2 * N + 2];
    Entry *of_rest = N ? local : spare, *of_s = of_rest + n + 1;
    powers(rest, n, of_rest);
    powers(s, n, of_s);
    const double* constant = axis.constants;
    _Pragma("GCC unroll 4") for (int k = 0; k <= n; ++k) {
      _Pragma("GCC unroll 4") for (int j = 0; j <= n - k; ++j, constant += kLimbs) {
        // of_s[j] holds s^j t^k by now.
        const bool is_one = j == 0 && k == 0;
        const Pair<Lanes> own = pair(of_s[j]), other = pair(of_rest[n - k - j]);
        *out++ = times_constant(j == n - k ? own : is_one ? other : multiply(own, other), constant);
        if (j < n - k) of_s[j] = entry(is_one ? pair(t) : multiply(own, t));
      }
    }
  }

  const Net& net_;
  const double relative_;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
