// The first stage: compensated Horner on the power form. See docs/complex-values.md, "Compensated Horner".
#pragma once

#include "complex_values/points.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {
namespace complex_values {

// Joins the size of every coefficient, and so covers underflow.
constexpr double kSizeFloor = 0x1p-800;

// One part of a step: along * x + across * y + a.
LASTBIT_INLINE Pair<Lanes> horner_part(const Pair<Lanes>& along, const Pair<Lanes>& x, const Pair<Lanes>& across,
                                       Lanes y, double a_hi, double a_lo) {
  const Pair<Lanes> first = two_prod(along.hi, x.hi), second = two_prod(across.hi, y);
  Pair<Lanes> sum = two_sum(first.hi, second.hi);
  Lanes errors = mul_add(along.hi, x.lo, first.lo) + (second.lo + sum.lo);
  if (a_hi != 0) {
    sum = two_sum<Lanes>(sum.hi, a_hi);
    errors += sum.lo + a_lo;
  }
  return {sum.hi, mul_add(along.lo, x.hi, mul_add(across.lo, y, errors))};
}

// Each part's own scale, which is far below the common one beside an axis.
inline Complex<Lanes> part_scales(const PowerForm& form, Lanes x, Lanes y) {
  Complex<Lanes> scale{0.0, 0.0};
  for (const PowerTerm* a = form.terms + form.degree + 1; a-- != form.terms;) {
    scale = {mul_add(scale.re, x, mul_add(scale.im, y, Lanes(abs(a->re_hi) + kSizeFloor))),
             mul_add(scale.im, x, mul_add(scale.re, y, Lanes(abs(a->im_hi) + kSizeFloor)))};
  }
  return scale;
}

// Ties, zeros and parts that are small beside the other.
[[gnu::noinline]] inline Complex<Lanes> second_look(const PowerForm& form, const Complex<Lanes>& z, Enclosure re,
                                                    Enclosure im, double relative) {
  const Complex<Lanes> scale = part_scales(form, abs((z.re - form.centre) * form.stretch), abs(z.im * form.stretch));
  re.radius = min(scale.re * relative, re.radius);
  im.radius = min(scale.im * relative, im.radius);
  ColumnGrains grains{};
  grains.share = 1;
  grains.everywhere.top.unit = form.unit;
  grains.everywhere.top.x_degree = form.degree;
  const Parameters step{min(min(step_of(z.re), step_of(z.im)), step_of(form.centre)), 0.0};
  return {with_known_zeros(round_by_grain(re, grains, step, 1.0), 0, form.zeros, z),
          with_known_zeros(round_by_grain(im, grains, step, 1.0), 1, form.zeros, z)};
}

inline std::int64_t compensated_values(const PowerForm& form, const ComplexPoints& points) {
  const double relative = 8 * error_of_weight(form.degree + 1.0);
  return write_values(form, points, [&](const Complex<Lanes>& z) {
    const Pair<Lanes> shifted = two_sum<Lanes>(z.re, -form.centre);
    const Pair<Lanes> x{shifted.hi * form.stretch, shifted.lo * form.stretch};
    const Lanes y = z.im * form.stretch, minus_y = -y, size = modulus(x.hi, y) + kModulusFloor;
    const PowerTerm* a = form.terms + form.degree;
    Pair<Lanes> re{a->re_hi, a->re_lo}, im{a->im_hi, a->im_lo};
    Lanes scale = a->size + kSizeFloor;
    while (a-- != form.terms) {
      const Pair<Lanes> next = horner_part(re, x, im, minus_y, a->re_hi, a->re_lo);
      im = horner_part(im, x, re, y, a->im_hi, a->im_lo);
      re = next;
      scale = mul_add(scale, size, Lanes(a->size + kSizeFloor));
    }
    const Enclosure real = normalised({re.hi, re.lo, scale * relative, scale});
    const Enclosure imaginary = normalised({im.hi, im.lo, real.radius, scale});
    const Complex<Lanes> found{with_known_zeros(rounded(real), 0, form.zeros, z),
                               with_known_zeros(rounded(imaginary), 1, form.zeros, z)};
    if ((finite(found.re) & finite(found.im)) == kAllLanes) return found;
    return second_look(form, z, real, imaginary, relative);
  });
}

}  // namespace complex_values
}  // namespace LASTBIT_TARGET
}  // namespace lastbit
