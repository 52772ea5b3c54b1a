// The Bernstein-Fourier algorithm, p(t) = sum of u_j (1 + t (w^j - 1))^n with u the inverse transform of the
// coefficients: Delgado and Peña, "Accurate evaluation of Bézier curves and surfaces and the Bernstein-Fourier
// algorithm", algorithm 1.
#pragma once

#include "methods/running.hpp"
#include "methods/spectrum.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

class Fourier {
 public:
  Fourier(const NamedEvaluation& /*job*/, const Axis& axis)
      : axis_(axis), count_(axis.degree + 1), powers_(count_), spectrum_(count_, kSpectrumParts) {}

  void set(Lanes t, Lanes /*y*/) {
    for (int j = 0; j < count_; ++j) {
      const double *cosine = axis_.constants + 2 * j * kLimbs, *sine = cosine + kLimbs;
      Ledger ledger(0.0);
      // w = exp(-2 pi i / count). Its stored parts, and cosine - 1, are within 3u of the true ones together.
      ledger.omit(t, j == 0 ? 0 : 3 * kUnitRoundoff);
      Complex base{ledger.add(1.0, ledger.times(t, cosine[0] - 1)), ledger.times(t, -sine[0]), 0.0, 0.0};
      base.error = ledger.total();
      base.size = sqrt(base.real * base.real + base.imaginary * base.imaginary) + 0x1p-500;
      Complex power = axis_.degree == 0 ? Complex{1.0, 0.0, 1.0, 0.0} : base;
      for (int bit = 30 - __builtin_clz(static_cast<unsigned>(axis_.degree) | 1); bit >= 0; --bit) {
        power = times(power, power);
        if (axis_.degree >> bit & 1) power = times(power, base);
      }
      powers_[j] = power;
    }
  }

  // A net's own coefficients come transformed. The rows' values, of one level, are transformed here.
  void run(Coefficients& c, Terms& out) const {
    const Coefficients& u = c.levels == 1 ? transformed(c) : c;
    Ledger ledger(0.0, 16 * count_);
    Lanes sum = 0.0;
    for (int j = 0; j < count_; ++j) {
      const Complex& z = powers_[j];
      const Lanes real = u.level(0)[j], imaginary = u.level(1)[j];
      ledger.omit(abs(real) + abs(imaginary), z.error);
      ledger.omit(u.level(2)[j], z.size + z.error);
      sum = ledger.add(sum, ledger.add_products(real, z.real, -imaginary, z.imaginary));
    }
    out.push(sum);
    out.error = ledger.total();
  }

 private:
  struct Complex {
    Lanes real, imaginary;
    Lanes size, error;  // bounds on the moduli of the number and of its error
  };

  // A complex product rounds by at most sqrt(8) u of its modulus.
  LASTBIT_INLINE static Complex times(const Complex& a, const Complex& b) {
    const Lanes size = a.size * b.size + 0x1p-1070;
    return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real, size,
            a.error * (b.size + b.error) + a.size * b.error + size * (3 * kUnitRoundoff) + 0x1p-1070};
  }

  const Coefficients& transformed(const Coefficients& c) const {
    Lanes carried = 0.0;
    for (int i = 0; i < count_; ++i) carried += c.error()[i];
    inverse_transform(c.level(0), count_, axis_.constants, carried, spectrum_.level(0), spectrum_.level(1),
                      spectrum_.level(2));
    return spectrum_;
  }

  const Axis& axis_;
  const int count_;
  Buffer<Complex> powers_;
  Coefficients spectrum_;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
