// What the quadrature of a speed is asked. Plain data only: these types are shared between targets.
#pragma once

#include <cstdint>

namespace lastbit {

// A ball of two limbs.
struct Bounded {
  double hi, lo, radius;
};

// The speed |V(u)| / w(u)^2, by the coefficients of the powers of u. Without `weight_terms`, w is 1.
struct SpeedView {
  const Bounded* velocity;  // [axis][power]
  std::int64_t axes;
  int terms;
  const Bounded* weight;
  int weight_terms;
  bool rests_at_start, rests_at_end;  // the speed has the further factor 1 + u, or 1 - u
};

struct LengthKernels {
  // Encloses the sum of the Gauss rule from `start` to `start` + `width`, but not the rule's own error.
  Bounded (*gauss_sum)(const SpeedView&, double start, const Bounded& width);
};

extern const LengthKernels baseline_length_kernels, avx2_length_kernels, avx512_length_kernels;

}  // namespace lastbit
