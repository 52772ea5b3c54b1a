// The sum of the terms' sizes in plain doubles, with its error. See docs/complex-values.md, "Condition numbers".
#pragma once

#include "complex_values/spread.hpp"
#include "runtime/buffer.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {
namespace complex_values {

// scale * (z - origin), each part to 5u of its size, apart from underflow.
LASTBIT_INLINE Complex<Lanes> mapped(const Complex<Lanes>& z, const Stored& origin, double scale) {
  return {((z.re - origin.limb[0]) - origin.limb[1]) * scale, z.im * scale};
}

// What underflow can cost a sum of products of `degree` factors up to this size.
LASTBIT_INLINE Lanes underflow_in_products(Lanes size, int degree) {
  return plain_power(max(1.0, size), degree) * 0x1p-1000;
}

// NaN where the modulus may have lost its relative accuracy to underflow.
LASTBIT_INLINE Lanes accurate_modulus(const Complex<Lanes>& t) {
  const Lanes size = modulus(t.re, t.im);
  return if_less(0x1p-400, size, size, kNotANumber);
}

LASTBIT_INLINE Magnitude of_powers(const BasisForm& form, const Complex<Lanes>& t) {
  const Lanes size = accurate_modulus(t);
  Lanes sum = form.sizes[form.degree];
  for (int k = form.degree - 1; k >= 0; --k) sum = mul_add(sum, size, Lanes(form.sizes[k]));
  return {sum, underflow_in_products(size, form.degree)};
}

LASTBIT_INLINE Magnitude of_products(const BasisForm& form, const Complex<Lanes>& t, const Complex<Lanes>& rest) {
  const Lanes size = accurate_modulus(t), rest_size = accurate_modulus(rest);
  Lanes sum = form.sizes[0], power = 1.0;
  for (int k = 1; k <= form.degree; ++k) {
    power = power * size;
    sum = mul_add(sum, rest_size, power * form.sizes[k]);
  }
  return {sum, underflow_in_products(max(size, rest_size), form.degree)};
}

LASTBIT_INLINE Magnitude of_recurrence(const BasisForm& form, const Complex<Lanes>& t) {
  constexpr double kSquaredStepError = 2 * (16 * kUnitRoundoff) * (16 * kUnitRoundoff);
  const Lanes size = modulus(t.re, t.im) + kModulusFloor;
  Complex<Lanes> last{1.0, 0.0}, before{0.0, 0.0};
  Lanes sum = form.sizes[0], squared_last = 1.0, squared_before = 0.0, squared_errors = 0x1p-900;
  Spread spread;
  for (int k = 0; k < form.degree; ++k) {
    const double a = form.steps[k].a.limb[0], b = form.steps[k].b.limb[0], c = form.steps[k].c.limb[0];
    const Complex<Lanes> m{mul_add(t.re, Lanes(a), Lanes(b)), t.im * a};
    const Lanes reach = mul_add(size, Lanes(abs(a)), Lanes(abs(b))), squared_reach = reach * reach;
    spread.step(m, squared_reach, c,
                mul_add(squared_reach, squared_last, squared_before * (c * c)) * kSquaredStepError);
    const Complex<Lanes> next{mul_add(m.re, last.re, mul_add(-m.im, last.im, before.re * -c)),
                              mul_add(m.re, last.im, mul_add(m.im, last.re, before.im * -c))};
    before = last, squared_before = squared_last;
    last = next, squared_last = squared_modulus(next.re, next.im);
    const Lanes coefficient = form.sizes[k + 1];
    sum = mul_add(sqrt(squared_last), coefficient, sum);
    squared_errors = mul_add(spread.last() * coefficient, coefficient, squared_errors);
  }
  return {sum, sqrt(squared_errors) * (form.degree + 1.0)};
}

// A function of a corner-cutting system, and the same with every factor replaced by its modulus.
struct CutValue {
  Lanes re, im, scale;
};

inline Magnitude of_cuts(const BasisForm& form, const Complex<Lanes>& t, const Complex<Lanes>& rest, CutValue* row) {
  const CutValue none{0.0, 0.0, 0.0}, half{0.5, 0.0, 0.5};
  const CutValue by_t{t.re, t.im, accurate_modulus(t)}, by_rest{rest.re, rest.im, accurate_modulus(rest)};
  const auto times = [](const CutValue& f, const CutValue& g) -> CutValue {
    return {f.re * g.re - f.im * g.im, f.re * g.im + f.im * g.re, f.scale * g.scale};
  };
  const Cut* cut = form.cuts;
  row[0] = {1.0, 0.0, 1.0};
  for (int stage = 1; stage <= form.degree; ++stage) {
    CutValue passed = none;
    for (int j = 0; j < stage; ++j, ++cut) {
      CutValue kept = *cut == Cut::one ? none : row[j], next = *cut == Cut::zero ? none : row[j];
      if (*cut == Cut::parameter) kept = times(kept, by_rest), next = times(next, by_t);
      if (*cut == Cut::half) kept = next = times(kept, half);
      row[j] = {kept.re + passed.re, kept.im + passed.im, kept.scale + passed.scale};
      passed = next;
    }
    row[stage] = passed;
  }
  Lanes sum = 0.0, scale = 0.0;
  for (int k = 0; k <= form.degree; ++k) {
    sum += modulus(row[k].re, row[k].im) * form.sizes[k];
    scale += row[k].scale * form.sizes[k];
  }
  const Lanes underflow = underflow_in_products(by_t.scale + by_rest.scale, form.degree) + 0x1p-450;
  return {sum, scale * (12 * kUnitRoundoff * form.degree) + underflow};
}

inline std::int64_t plain_conditions(const BasisForm& form, const ComplexPoints& points) {
  const AffineMap& map = *form.map;
  Buffer<CutValue> row(form.functions == Functions::cuts ? form.degree + 1 : 1);
  return write_conditions(form, points, [&](const Complex<Lanes>& z) {
    const Complex<Lanes> t = mapped(z, map.zero, map.scale.limb[0]);
    if (form.functions == Functions::powers) return of_powers(form, t);
    if (form.functions == Functions::recurrence) return of_recurrence(form, t);
    const Complex<Lanes> rest = mapped(z, map.one, -map.scale.limb[0]);
    return form.functions == Functions::products ? of_products(form, t, rest) : of_cuts(form, t, rest, &row[0]);
  });
}

}  // namespace complex_values
}  // namespace LASTBIT_TARGET
}  // namespace lastbit
