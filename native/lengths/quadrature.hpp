// A speed and its Gauss sum, in balls, with a node in each lane.
#pragma once

#include "arithmetic/ball_quotient.hpp"
#include "arithmetic/ball_sqrt.hpp"
#include "lengths/gauss_rule.hpp"
#include "lengths/problem.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

template <class T = double>
LASTBIT_INLINE Ball<2, T> ball_of(const Bounded& x) {
  return {{T(x.hi), T(x.lo)}, T(x.radius)};
}

LASTBIT_INLINE Bounded bounded(const Ball<2, double>& x) { return {x.limb[0], x.limb[1], x.radius}; }

template <class T>
LASTBIT_INLINE Ball<2, T> powers_at(const Bounded* coefficients, int terms, const Ball<2, T>& u) {
  Ball<2, T> value = ball_of<T>(coefficients[terms - 1]);
  for (int k = terms - 2; k >= 0; --k) {
    value = BallSum<2, T>().add(ball_of<T>(coefficients[k])).add_product(value, u).ball();
  }
  return distilled(value);
}

template <class T>
LASTBIT_INLINE Ball<2, T> speed_at(const SpeedView& speed, const Ball<2, T>& u) {
  Ball<2, T> square{{T(0.0), T(0.0)}, T(0.0)};
  for (std::int64_t axis = 0; axis < speed.axes; ++axis) {
    const Ball<2, T> component = powers_at(speed.velocity + axis * speed.terms, speed.terms, u);
    square = BallSum<2, T>().add(square).add_product(component, component).ball();
  }
  Ball<2, T> size = ball_sqrt(square);
  if (speed.rests_at_start) size = product<2>(size, BallSum<2, T>().add(exactly(T(1.0))).add(u).ball());
  if (speed.rests_at_end) size = product<2>(size, BallSum<2, T>().add(exactly(T(1.0))).add(-u).ball());
  if (speed.weight_terms == 0) return size;
  const Ball<2, T> weight = powers_at(speed.weight, speed.weight_terms, u);
  return ball_quotient<2>(size, product<2>(weight, weight));
}

// Each node is paired with the one half a rule further, and the pairs are added in order, however many lanes there are.
inline Bounded gauss_sum(const SpeedView& speed, double start, const Bounded& width) {
  constexpr int kHalf = kGaussPoints / 2;
  static_assert(kHalf % kLanes == 0);
  BallSum<2, double> total;
  for (int pair = 0; pair < kHalf; pair += kLanes) {
    Ball<2> sums{{0.0, 0.0}, 0.0};
    for (int first = pair; first < kGaussPoints; first += kHalf) {
      const auto tabulated = [first](int row) {
        const Lanes high = Lanes::load(kGaussRule[row] + first);
        return Ball<2>{{high, Lanes::load(kGaussRule[row + 1] + first)}, high * 0x1p-105};
      };
      const Ball<2> u = BallSum<2>().add(exactly(Lanes(start))).add_product(ball_of<Lanes>(width), tabulated(0)).ball();
      sums = BallSum<2>().add(sums).add_product(tabulated(2), speed_at(speed, distilled(u))).ball();
    }
    const Unpacked high = sums.limb[0], low = sums.limb[1], radius = sums.radius;
    for (int i = 0; i < kLanes; ++i) total.add(Ball<2, double>{{high.lane[i], low.lane[i]}, radius.lane[i]});
  }
  return bounded(distilled(product<2>(total.ball(), ball_of(width))));
}

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
