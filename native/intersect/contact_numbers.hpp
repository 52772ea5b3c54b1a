// The numbers of the contact proofs: balls with operators, so that one formula serves balls and exact numbers alike.
#pragma once

#include <cmath>

#include "arithmetic/dyadic.hpp"
#include "arithmetic/point.hpp"

namespace lastbit::nearness {

using Rough = Ball<1, double>;

template <int K>
LASTBIT_INLINE Ball<K, double> operator+(const Ball<K, double>& a, const Ball<K, double>& b) {
  return BallSum<K, double>().add(a).add(b).ball();
}
template <int K>
LASTBIT_INLINE Ball<K, double> operator-(const Ball<K, double>& a, const Ball<K, double>& b) {
  return a + -b;
}
template <int K, int L>
LASTBIT_INLINE Ball<K, double> operator*(const Ball<K, double>& a, const Ball<L, double>& b) {
  return BallSum<K, double>().add_product(a, b).ball();
}

inline double middle(Rough x) { return x.limb[0]; }
inline double spread(Rough x) { return x.radius * kRadiusMargin; }
inline double largest(Rough x) { return (abs(middle(x)) + spread(x)) * (1 + 4 * kUnitRoundoff); }
// 1 or -1 where that is proven, else 0.
inline int sign_of(Rough x) { return abs(middle(x)) > spread(x) ? (middle(x) > 0 ? 1 : -1) : 0; }

// Every test fails on this ball, and on all that is computed from it.
constexpr Rough kUnknown{{0}, kInfinity};

inline Rough inverse(Rough x) {
  if (!(abs(middle(x)) > spread(x) * kRadiusMargin)) return kUnknown;
  const double value = 1 / middle(x);
  return {{value}, abs(value) * (spread(x) / (abs(middle(x)) - spread(x)) + kUnitRoundoff)};
}

// Of a number that is known not to be negative.
inline Rough square_root(Rough x) {
  if (!(middle(x) > 0)) return kUnknown;
  const double value = std::sqrt(middle(x));
  return {{value}, x.radius / value + kUnitRoundoff * value};
}

inline Rough rough(double value, double radius = 0) { return {{value}, radius + kUnitRoundoff * abs(value)}; }
inline Rough rough(const Precise& x) { return rough(centre(x), x.radius); }
inline Rough rough(const Dyadic& x) { return rough(x.nearest(), kRadiusFloor); }

template <class Number>
struct Vector {
  Number x, y;
};

template <class Number>
LASTBIT_INLINE Vector<Number> operator-(const Vector<Number>& a, const Vector<Number>& b) {
  return {a.x - b.x, a.y - b.y};
}
LASTBIT_INLINE Vector<Rough> operator*(const Vector<Rough>& a, Rough factor) { return {a.x * factor, a.y * factor}; }
template <class Number>
LASTBIT_INLINE Number inner(const Vector<Number>& a, const Vector<Number>& b) {
  return a.x * b.x + a.y * b.y;
}
template <class Number>
LASTBIT_INLINE Number outer(const Vector<Number>& a, const Vector<Number>& b) {
  return a.x * b.y - a.y * b.x;
}
inline Point middle(const Vector<Rough>& a) { return Point{middle(a.x), middle(a.y)}; }
inline double largest(const Vector<Rough>& a) { return largest(a.x) + largest(a.y); }
inline Vector<Rough> exact_vector(Point a) { return {exactly(a[0]), exactly(a[1])}; }

// -1 if a < b is proven, 1 if a > b is, else 0.
inline int order(const Precise& a, const Precise& b) { return proven_sign(a - b); }

inline Precise enclosing(const Dyadic& x, double error) {
  Precise ball = x.enclosed();
  ball.radius += error;
  return ball;
}

// A squared distance, within `error` of `square`.
struct Separation {
  Dyadic square;
  double error;

  Rough minus(const Dyadic& other) const { return rough(square - other) + Rough{{0}, error}; }
  int order(const Separation& other) const { return sign_of(minus(other.square) + Rough{{0}, other.error}); }

  // The distance, to 0.51 ulp.
  std::optional<double> root() const {
    const double rounded = square.nearest();
    if (!(rounded > 0x1p-800 && error < 0x1p-62 * rounded)) return std::nullopt;
    const double guess = std::sqrt(rounded);
    return guess + (square - Dyadic(guess) * guess).nearest() / (2 * guess);
  }
};

}  // namespace lastbit::nearness
