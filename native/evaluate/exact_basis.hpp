// The bases that are no products of powers, exactly: at a number, or as polynomials.
#pragma once

#include <valarray>
#include <vector>

#include "arithmetic/dyadic.hpp"
#include "evaluate/problem.hpp"

namespace lastbit {

using DyadicRow = std::valarray<Dyadic>;

inline DyadicRow exact_quotient(DyadicRow row, const Dyadic& divisor) {
  for (Dyadic& x : row) x = exact_quotient(x, divisor);
  return row;
}

// T is Dyadic or DyadicRow. `times_t` multiplies one by the parameter.
template <class T, class TimesT>
std::vector<T> recursive_basis(Family family, const Axis& axis, const T& one, const TimesT& times_t) {
  const T zero = one - one;
  std::vector<T> out(axis.degree + 1, zero);
  out[0] = one;
  const Cut* cuts = axis.cuts;
  for (int i = 1; i <= axis.degree; ++i) {
    if (family == Family::corner_cutting) {
      for (int j = i - 1; j >= 0; --j) {
        if (cuts[j] == Cut::zero) continue;
        const T passed = cuts[j] == Cut::one    ? out[j]
                         : cuts[j] == Cut::half ? T(out[j] * Dyadic(0.5))
                                                : times_t(out[j]);
        out[j + 1] += passed, out[j] -= passed;
      }
      cuts += i;
    } else if (i == 1) {
      out[1] = times_t(one);
    } else if (family == Family::chebyshev) {
      out[i] = times_t(out[i - 1]) * Dyadic(2) - out[i - 2];
    } else {
      out[i] = exact_quotient(T(times_t(out[i - 1]) * Dyadic(2 * i - 1) - out[i - 2] * Dyadic(i - 1)), Dyadic(i));
    }
  }
  return out;
}

inline bool is_recursive(Family family) {
  return family == Family::chebyshev || family == Family::legendre || family == Family::corner_cutting;
}

// The Bernstein family holds the VS basis too, whose constants are all alike.
inline bool has_binomials(Family family, const Axis& axis) {
  return family == Family::triangle ||
         (family == Family::bernstein && (axis.degree < 2 || axis.constants[0] != axis.constants[kLimbs]));
}

inline std::vector<Dyadic> exact_binomials(int n, int last) {
  std::vector<Dyadic> row(last + 1, 1.0);
  for (int i = 1; i <= last; ++i) row[i] = exact_quotient(row[i - 1] * (n - i + 1), i);
  return row;
}

}  // namespace lastbit
