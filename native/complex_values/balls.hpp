// The later stages: the polynomial's own basis in K doubles. Each step runs on the centres alone, and its error is
// carried as a disc, since rectangles would grow by up to a factor sqrt(2) a step. See docs/complex-values.md, "Balls".
#pragma once

#include "arithmetic/ball.hpp"
#include "complex_values/spread.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {
namespace complex_values {

template <int K>
using ComplexBall = Complex<Ball<K>>;

template <int K>
LASTBIT_INLINE Ball<K> ball_of(const Stored& number) {
  static_assert(K < kLimbs);
  Ball<K> ball;
  LASTBIT_UNROLL for (int i = 0; i < K; ++i) ball.limb[i] = number.limb[i];
  ball.radius = abs(number.limb[K]) + 0x1p-1000;
  return ball;
}

// sum += a * b. One copy for each K keeps the code small.
template <int K>
[[gnu::noinline]] void add_product(Ball<K>& sum, const Ball<K>& a, const Ball<K>& b) {
  sum = BallSum<K>().add(sum).add_product(a, b).ball();
}

template <int K>
LASTBIT_INLINE void add_product(ComplexBall<K>& sum, const Ball<K>& a, const ComplexBall<K>& b) {
  add_product(sum.re, a, b.re);
  add_product(sum.im, a, b.im);
}

template <int K>
LASTBIT_INLINE void add_product(ComplexBall<K>& sum, const ComplexBall<K>& a, const ComplexBall<K>& b) {
  add_product(sum, a.re, b);
  add_product(sum, a.im, {-b.im, b.re});
}

// Leaves the centre, and returns the radius of a disc around it.
template <int K>
LASTBIT_INLINE Lanes take_radius(ComplexBall<K>& ball) {
  const Lanes radius = ball.re.radius + ball.im.radius;
  ball.re.radius = ball.im.radius = 0.0;
  return radius;
}

// scale * (z - origin). Its modulus is within `slack` of `size`, apart from a few roundings.
template <int K>
struct Factor {
  ComplexBall<K> ball{};
  Lanes size, slack;

  Factor(const Complex<Lanes>& z, const Stored& origin, const Ball<K>& scale) {
    const Ball<K> shifted = distilled(BallSum<K>().add(exactly(z.re)).add(-ball_of<K>(origin)).ball());
    add_product(ball, scale, {shifted, widened<K>(exactly(z.im))});
    ball = {distilled(ball.re), distilled(ball.im)};
    size = modulus(ball.re.limb[0], ball.im.limb[0]);
    slack = ball.re.limb_sizes(1) + ball.im.limb_sizes(1) + ball.re.radius + ball.im.radius + kModulusFloor;
  }
};

// The functions in turn, each as a centre and the radius of a disc.
template <int K>
struct FunctionSequence {
  ComplexBall<K> last{}, before{};
  Lanes error = 0.0;
  Spread spread;

  FunctionSequence() { last.re.limb[0] = 1.0; }

  void next_power(const Factor<K>& t) {
    ComplexBall<K> next{};
    add_product(next, t.ball, last);
    error = mul_add(error, t.size + t.slack, take_radius(next));
    last = next;
  }

  void next_by_recurrence(const Factor<K>& t, const RecurrenceStep& step, int count) {
    const double a = step.a.limb[0], b = step.b.limb[0];
    ComplexBall<K> m{ball_of<K>(step.b), {}}, next{};
    add_product(m, ball_of<K>(step.a), t.ball);
    add_product(next, m, last);
    add_product(next, -ball_of<K>(step.c), before);
    const Lanes own = take_radius(next), reach = (t.size + t.slack * 0x1p50) * abs(a) + abs(b);
    spread.step({t.ball.re.limb[0] * a + b, t.ball.im.limb[0] * a}, reach * reach, step.c.limb[0], own * own);
    error = sqrt(spread.last() * count);
    before = last;
    last = next;
  }
};

template <int K>
struct BallValue {
  ComplexBall<K> centre{};
  Lanes radius = 0.0;
  Magnitude terms{0.0, 0.0};  // only for K = 2
};

template <int K>
BallValue<K> ball_value(const BasisForm& form, const Complex<Lanes>& z) {
  const Ball<K> scale = ball_of<K>(form.map->scale);
  const Factor<K> t(z, form.map->zero, scale);
  const Factor<K> rest = form.functions == Functions::products ? Factor<K>(z, form.map->one, -scale) : t;
  FunctionSequence<K> f;
  BallValue<K> sum;
  for (int k = 0;; ++k) {
    const StoredComplex& c = form.coefficients[k];
    const Lanes size = form.sizes[k] + 0x1p-1000;
    add_product(sum.centre, ball_of<K>(c.re), f.last);
    // A part that is stored as zero may have underflowed. The real part's radius covers that too.
    if (c.im.limb[0] != 0) add_product(sum.centre, ball_of<K>(c.im), {-f.last.im, f.last.re});
    sum.radius = mul_add(size, f.error, sum.radius + take_radius(sum.centre));
    if constexpr (K == 2) {
      const Lanes function = modulus(f.last.re.limb[0] + f.last.re.limb[1], f.last.im.limb[0] + f.last.im.limb[1]);
      sum.terms.size = mul_add(size, function, sum.terms.size);
      sum.terms.error =
          mul_add(size, f.error + kModulusFloor, mul_add(function + 1.0, Lanes(0x1p-999), sum.terms.error));
    }
    if (k == form.degree) return sum;
    if (form.functions == Functions::recurrence) {
      f.next_by_recurrence(t, form.steps[k], k + 1);
    } else {
      f.next_power(t);
    }
    if (form.functions == Functions::products) {
      ComplexBall<K> next{};
      add_product(next, rest.ball, sum.centre);
      const Lanes growth = rest.size + rest.slack;
      sum = {next,
             sum.radius * growth,
             {sum.terms.size * rest.size, sum.terms.error * growth + sum.terms.size * rest.slack}};
    }
  }
}

template <int K>
LASTBIT_INLINE Lanes rounded(const Ball<K>& centre, Lanes radius) {
  const Ball<K> part = distilled(centre);
  if constexpr (K > 2) radius += part.limb_sizes(2);
  return rounded(normalised({part.limb[0], part.limb[1], radius * kRadiusMargin, 0.0}));
}

template <int K>
std::int64_t values_in_limbs(const BasisForm& form, const ComplexPoints& points) {
  return write_values(form, points, [&](const Complex<Lanes>& z) -> Complex<Lanes> {
    const BallValue<K> sum = ball_value<K>(form, z);
    return {with_known_zeros(rounded(sum.centre.re, sum.radius), 0, form.zeros, z),
            with_known_zeros(rounded(sum.centre.im, sum.radius), 1, form.zeros, z)};
  });
}

inline std::int64_t ball_values(const BasisForm& form, int limbs, const ComplexPoints& points) {
  return (limbs == 2 ? values_in_limbs<2> : limbs == 3 ? values_in_limbs<3> : values_in_limbs<5>)(form, points);
}

inline std::int64_t ball_conditions(const BasisForm& form, const ComplexPoints& points) {
  return write_conditions(form, points, [&](const Complex<Lanes>& z) { return ball_value<2>(form, z).terms; });
}

}  // namespace complex_values
}  // namespace LASTBIT_TARGET
}  // namespace lastbit
