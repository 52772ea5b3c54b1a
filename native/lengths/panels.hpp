// A piece cut into panels whose lengths are proven. Derivation: docs/lengths.md, "Panels".
#pragma once

#include "arithmetic/dyadic.hpp"
#include "lengths/speed.hpp"

namespace lastbit {

// Lengths are in units of 2^speed.exponent.
class Panels {
 public:
  Panels(const Speed& speed, const LengthKernels& kernels);

  // Whether the length's radius is within 2^-57 of it. Nothing else here may be used otherwise.
  bool is_proven() const { return is_proven_; }
  const Precise& length() const { return length_; }
  // 1 + u where the length from the start is the centre of `target`, which is cut to the piece's.
  std::optional<Dyadic> place_of(const Precise& target) const;

 private:
  struct Panel {
    double start, width;
    bool is_negligible;
    Precise before, length;
  };

  // Of a polynomial with vectors for values: the size of a vector, and a bound on the distance from it over a disc.
  struct Spread {
    double size, reach, noise;
  };

  template <int K>
  Spread spread(const Bounded* columns, std::int64_t count, int terms, double middle, double radius);
  Spread sharp_spread(const Bounded* columns, std::int64_t count, int terms, double middle, double radius);
  bool cover(double start, double width);

  SpeedView speed_{};
  const LengthKernels& kernels_;
  std::vector<Panel> panels_;
  std::vector<double> scratch_;
  Precise length_ = precise(0);
  double guess_ = 0;  // of the length; it steers the cutting, and is no part of the proof
  bool is_proven_ = true;
};

// The centre of a - b.
inline double gap(const Precise& a, const Precise& b) { return centre(PreciseSum().add(a).add(-b).ball()); }

}  // namespace lastbit
