#include "roots/complex_form.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic/eft.hpp"

namespace lastbit {
namespace {

constexpr double kU = kUnitRoundoff;
// Added to the terms' sizes at each step, so that the relative bounds cover underflow.
constexpr double kSizeFloor = 0x1p-800;

using ComplexLanes = ComplexOf<Lanes>;

// a x + b y + c as a rounded value, and the rounded sum of its four errors.
LASTBIT_INLINE Pair<Lanes> with_errors(Lanes a, Lanes x, Lanes b, Lanes y, Lanes c) {
  const Pair<Lanes> first = two_prod(a, x), second = two_prod(b, y);
  const Pair<Lanes> product = two_sum(first.hi, second.hi), total = two_sum(product.hi, c);
  return {total.hi, (first.lo + second.lo) + (product.lo + total.lo)};
}

// The value and the slope, each with a bound on its error.
struct Residual {
  ComplexDouble value, slope;
  double value_error, slope_error;
};

// p(z) / 2^(n shift) and p'(z) / 2^((n - 1) shift), each rounded once.
Residual exact_residual(std::span<const ExactComplex> coefficients, Probe& probe, std::int64_t shift) {
  const ExactComplex z{probe.z.re, probe.z.im};
  const std::int64_t n = std::ssize(coefficients) - 1;
  ExactComplex value = coefficients.back(), slope;
  for (std::int64_t k = n - 1; k >= 0; --k) {
    slope = slope * z + value;
    value = value * z + coefficients[k];
  }
  probe.is_root = is_zero(value);
  const ComplexDouble p{value.re.nearest(-n * shift), value.im.nearest(-n * shift)};
  const ComplexDouble d{slope.re.nearest(shift - n * shift), slope.im.nearest(shift - n * shift)};
  return {p, d, 2 * kU * modulus(p) + 0x1p-1070, 2 * kU * modulus(d) + 0x1p-1070};
}

}  // namespace

double rough_log(const ExactComplex& z) {
  if (is_zero(z)) return -kInfinity;
  const std::int64_t bit = (compare(magnitude(z.re), magnitude(z.im)) > 0 ? z.re : z.im).highest_bit();
  const double size = modulus({z.re.nearest(-bit), z.im.nearest(-bit)});
  return static_cast<double>(bit) + (size < 2 ? size - 1 : size / 2);
}

ComplexForm::ComplexForm(std::span<const ExactComplex> coefficients) {
  const std::int64_t n = std::ssize(coefficients) - 1;
  logs_.reserve(n + 1), exact_.reserve(n + 1), terms_.reserve(n + 1);
  for (const ExactComplex& c : coefficients) logs_.push_back(rough_log(c));
  exponent_ = std::llround((logs_.front() - logs_.back()) / static_cast<double>(n));
  for (std::int64_t k = 0; k <= n; ++k) logs_[k] += static_cast<double>(k * exponent_);
  const std::int64_t top = std::llround(*std::max_element(logs_.begin(), logs_.end()));
  for (std::int64_t k = 0; k <= n; ++k) {
    logs_[k] -= static_cast<double>(top);
    const std::int64_t shift = k * exponent_ - top;
    exact_.push_back({coefficients[k].re.times_two_to(shift), coefficients[k].im.times_two_to(shift)});
    const ExactComplex& c = exact_.back();
    const ComplexDouble hi{c.re.nearest(), c.im.nearest()};
    terms_.push_back({hi, {(c.re - hi.re).nearest(), (c.im - hi.im).nearest()}, modulus(hi)});
  }
}

bool ComplexForm::fits_doubles() const { return min(logs_.front(), logs_.back()) > -440; }

// On that axis, the polynomial is then real or purely imaginary.
bool ComplexForm::is_mirrored(bool in_real_axis) const {
  bool real = true, imaginary = true;
  for (int k = 0; k <= degree(); ++k) {
    const bool turned = !in_real_axis && k % 2 == 1;
    real = real && (turned ? exact_[k].re : exact_[k].im).is_zero();
    imaginary = imaginary && (turned ? exact_[k].im : exact_[k].re).is_zero();
  }
  return real || imaginary;
}

// Horner's rule in w = z / s, for p(z) / s^n, where the power of two s keeps large roots from overflowing.
template <bool kCompensated>
void ComplexForm::evaluate_lanes(std::span<Probe* const> probes, bool exactly) const {
  const int n = degree(), count = static_cast<int>(probes.size());
  Unpacked re, im, radius, shrink;
  int shift[kLanes];
  for (int i = 0; i < kLanes; ++i) {
    const ComplexDouble z = probes[std::min(i, count - 1)]->z;
    const double size = modulus(z);
    shift[i] = std::max(static_cast<int>(bits_of(size * 1.4142) >> 52) - 1023, 0);
    const double factor = shrink.lane[i] = power_of_two(-shift[i]);
    re.lane[i] = z.re * factor, im.lane[i] = z.im * factor, radius.lane[i] = size * factor;
  }
  const ComplexLanes w{re.packed(), im.packed()};
  const Lanes r = radius.packed(), ratio = shrink.packed();
  ComplexLanes value{terms_[n].hi.re, terms_[n].hi.im}, rest{terms_[n].lo.re, terms_[n].lo.im}, slope{0.0, 0.0};
  Lanes size = terms_[n].size, slope_size = 0.0, factor = 1.0;
  for (int k = n - 1; k >= 0; --k) {
    const Term& term = terms_[k];
    factor = factor * ratio;
    const ComplexLanes c{factor * term.hi.re, factor * term.hi.im};
    slope = slope * w + value;
    if constexpr (kCompensated) {
      const Pair<Lanes> x = with_errors(value.re, w.re, value.im, -w.im, c.re);
      const Pair<Lanes> y = with_errors(value.re, w.im, value.im, w.re, c.im);
      value = {x.hi, y.hi};
      rest = rest * w + ComplexLanes{x.lo + factor * term.lo.re, y.lo + factor * term.lo.im};
      slope_size = slope_size * r + size;
    } else {
      value = value * w + c;
    }
    size = size * r + (factor * term.size + kSizeFloor);
  }
  if constexpr (kCompensated) value = value + rest;

  const Unpacked p_re = value.re, p_im = value.im, d_re = slope.re, d_im = slope.im, s = size, s1 = slope_size;
  const double terms = n + 1;
  for (int i = 0; i < count; ++i) {
    Probe& probe = *probes[i];
    const ComplexDouble p{p_re.lane[i], p_im.lane[i]};
    const double p_size = modulus(p), scale = power_of_two(shift[i]);
    Residual at{p,
                {d_re.lane[i], d_im.lane[i]},
                24 * terms * terms * kU * kU * s.lane[i] + 2 * kU * p_size,
                5 * terms * kU * s1.lane[i]};
    probe.is_root = false;
    probe.in_noise = !exactly && p_size < (kCompensated ? 8 * kU * kU : 4 * kU) * s.lane[i];
    if (exactly) at = exact_residual(exact_, probe, shift[i]);
    const ComplexDouble step = quotient(at.value, at.slope);
    probe.step = step * scale;
    probe.step_error = kInfinity;
    if constexpr (kCompensated) {
      const double steepness = modulus(at.slope), length = modulus(step);
      probe.condition = s.lane[i] / steepness / radius.lane[i];
      if (at.slope_error < steepness / 2) {
        const double error = 2.1 * (at.value_error / steepness + length * (at.slope_error / steepness));
        probe.step_error = (error + 16 * kU * length + 0x1p-680) * scale;
      }
    }
  }
}

void ComplexForm::evaluate(std::span<Probe* const> probes, Arithmetic arithmetic) const {
  for (std::size_t first = 0; first < probes.size(); first += kLanes) {
    const auto some = probes.subspan(first, std::min<std::size_t>(kLanes, probes.size() - first));
    if (arithmetic == Arithmetic::kPlain) {
      evaluate_lanes<false>(some, false);
    } else {
      evaluate_lanes<true>(some, arithmetic == Arithmetic::kExact);
    }
  }
}

}  // namespace lastbit
