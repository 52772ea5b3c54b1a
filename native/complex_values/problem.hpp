// What the kernels for complex values are asked. Plain data only: these types are shared between targets.
// The bounds are derived in docs/complex-values.md.
#pragma once

#include "evaluate/problem.hpp"

namespace lastbit {

// The parts of the value that are zero on a whole line.
struct ZeroParts {
  bool on_real_axis[2];
  bool on_vertical[2];
  double vertical;  // the real part of z on that line
};

// Coefficients are stored divided by 2^exponent, so that no part exceeds 2.
struct Scaling {
  int degree, exponent;
  ZeroParts zeros;
};

// A coefficient of a power: each part as a pair, and the modulus.
struct PowerTerm {
  double re_hi, re_lo, im_hi, im_lo, size;
};

// The polynomial in powers of w = (z - centre) * stretch, where `stretch` is a power of two.
struct PowerForm : Scaling {
  const PowerTerm* terms;
  double centre, stretch;
  double unit;  // a power of two that divides every coefficient of a power of z - centre, or 0
};

// A number as kLimbs doubles, each the rounded remainder of those before it.
struct Stored {
  double limb[kLimbs];
};

struct StoredComplex {
  Stored re, im;
};

// f[k + 1] = (a t + b) f[k] - c f[k - 1]
struct RecurrenceStep {
  Stored a, b, c;
};

// t = scale * (z - zero), and 1 - t = scale * (one - z).
struct AffineMap {
  Stored scale, zero, one;
};

// The k-th function is t^k, t^k (1 - t)^(n - k), the k-th of a recurrence, or that of a corner-cutting system.
enum class Functions { powers, products, recurrence, cuts };

// The polynomial in its own basis.
struct BasisForm : Scaling {
  Functions functions;
  const StoredComplex* coefficients;
  const double* sizes;  // their moduli
  const AffineMap* map;
  const RecurrenceStep* steps;
  const Cut* cuts;
};

// All but `conditions` hold pairs. A kernel writes NaN where it has no proof, and returns the number of such points.
struct ComplexPoints {
  const double* z;
  double* values;
  double* bounds;
  double* conditions;
  std::int64_t count;
};

// Those for condition numbers read the finished values and bounds.
struct ComplexKernels {
  std::int64_t (*compensated_values)(const PowerForm&, const ComplexPoints&);
  std::int64_t (*ball_values)(const BasisForm&, int limbs, const ComplexPoints&);
  std::int64_t (*plain_conditions)(const BasisForm&, const ComplexPoints&);
  std::int64_t (*ball_conditions)(const BasisForm&, const ComplexPoints&);
};

extern const ComplexKernels baseline_complex_kernels, avx2_complex_kernels, avx512_complex_kernels;

}  // namespace lastbit
