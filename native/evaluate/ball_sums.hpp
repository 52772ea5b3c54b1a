// Dot products of K-fold balls: the later stages of every family, and the first of those with no faster kernel.
#pragma once

#include "evaluate/ball_basis.hpp"
#include "evaluate/enclosure.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

template <int K>
class BallSums {
 public:
  using BasisValue = Ball<K>;
  struct Entry {
    Ball<K> ball;
    Lanes size;
  };

  explicit BallSums(const Net& net) : net_(net) {}

  // Fills `out` with the basis functions' values. Returns NaN for a parameter that is not finite, else one.
  Lanes basis(const Axis& axis, Lanes x, Lanes y, BasisValue* out, BasisValue* spare) const {
    BallBasis<K>::fill(net_, axis, x, y, out, spare);
    return x - x + (y - y) + 1.0;
  }

  Entry dot_coefficients(std::int64_t first, const BasisValue* basis, std::int64_t count) const {
    const double* c = net_.coefficients + first * net_.limbs;
    if (net_.limbs == 1) {
      // Scaling may have rounded a coefficient far below the largest; the floor covers that.
      return dot(basis, count, [c](std::int64_t i) { return Factor<1>{{{c[i]}, kRadiusFloor}, abs(c[i])}; });
    }
    return dot(basis, count,
               [c](std::int64_t i) { return Factor<K>{stored_ball<K>(c + i * kLimbs), abs(c[i * kLimbs])}; });
  }

  Entry dot_rows(const Entry* rows, const BasisValue* basis, std::int64_t count) const {
    // A row may cancel to far below its size. Adding size * radius keeps the magnitude's error within the radius.
    return dot(basis, count, [rows](std::int64_t i) { return Factor<K>{rows[i].ball, rows[i].size}; }, true);
  }

  Enclosure enclosure(const Entry& sum, Lanes poison) const {
    Enclosure found = enclosure_of(sum.ball, sum.size);
    found.radius = found.radius * poison;
    return found;
  }

 private:
  template <int A>
  struct Factor {
    Ball<A> ball;
    Lanes size;
  };

  template <class FactorAt>
  LASTBIT_INLINE static Entry dot(const BasisValue* basis, std::int64_t count, FactorAt factor_at,
                                  bool factors_cancel = false) {
    Entry sum{widened<K>(exactly<Lanes>(0.0)), 0.0};
    for (std::int64_t i = 0; i < count; ++i) {
      const auto factor = factor_at(i);
      sum.ball = BallSum<K>().add(sum.ball).add_product(factor.ball, basis[i]).ball();
      sum.size = mul_add(factor.size, abs(basis[i].limb[0]), sum.size);
      if (factors_cancel) sum.ball.radius = mul_add(factor.size, basis[i].radius, sum.ball.radius);
    }
    return sum;
  }

  const Net& net_;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
