// A complex polynomial scaled for doubles, and its Newton steps with error bounds (docs/complex-roots.md).
#pragma once

#include <span>
#include <vector>

#include "arithmetic/dyadic.hpp"
#include "roots/complex_number.hpp"

namespace lastbit {

using ExactComplex = ComplexOf<Dyadic>;

inline bool is_zero(const ExactComplex& z) { return z.re.is_zero() && z.im.is_zero(); }

// Close to the logarithm to base 2 of the size; minus infinity for zero.
double rough_log(const ExactComplex& z);

enum class Arithmetic { kPlain, kCompensated, kExact };

// An approximation to a root, and what is known there.
struct Probe {
  ComplexDouble z;
  // Within `step_error` of p(z) / p'(z). The error is infinite after plain arithmetic.
  ComplexDouble step{};
  double step_error = kInfinity;
  double condition = 0;
  // Rounding errors are as large as the value, so that this arithmetic can do no better.
  bool in_noise = false;
  bool is_root = false;
};

class ComplexForm {
 public:
  // The degree is positive, and neither the first coefficient nor the last is zero.
  explicit ComplexForm(std::span<const ExactComplex> coefficients);

  int degree() const { return static_cast<int>(exact_.size()) - 1; }
  // The given polynomial's roots are 2^exponent times this one's.
  std::int64_t exponent() const { return exponent_; }
  bool fits_doubles() const;
  const std::vector<double>& logs() const { return logs_; }
  // Whether the roots are symmetric in the real axis, or else in the imaginary one.
  bool is_mirrored(bool in_real_axis) const;

  // Each z is between 2^-460 and 2^460 in size, and each part is zero or above 2^-200 of that.
  void evaluate(std::span<Probe* const> probes, Arithmetic arithmetic) const;

 private:
  struct Term {
    ComplexDouble hi, lo;
    double size;
  };

  template <bool kCompensated>
  void evaluate_lanes(std::span<Probe* const> probes, bool exactly) const;

  std::vector<ExactComplex> exact_;
  std::vector<Term> terms_;
  std::vector<double> logs_;
  std::int64_t exponent_;
};

}  // namespace lastbit
