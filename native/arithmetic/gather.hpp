// Loads a different place into each lane. Two neighbours at a time beat the processors' own gathers.
#pragma once

#include "arithmetic/eft.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// `hi` holds base[offset] and `lo` base[offset + 1], for each offset.
LASTBIT_INLINE Pair<Register> register_neighbours(const double* base, const std::int64_t* offsets) {
#if defined(__AVX2__)
  const auto two = [&](int i) { return _mm256_loadu2_m128d(base + offsets[i + 2], base + offsets[i]); };
#endif
#if defined(__AVX512F__)
  const auto four = [&](int i) {
    const __m256d low = two(i);
    return _mm512_mask_broadcast_f64x4(_mm512_castpd256_pd512(low), 0xf0, two(i + 4));
  };
  const Register even = four(0), odd = four(1);
  return {_mm512_maskz_unpacklo_pd(0xff, even, odd), _mm512_maskz_unpackhi_pd(0xff, even, odd)};
#elif defined(__AVX2__)
  const Register even = two(0), odd = two(1);
  return {_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
#else
  return {Register{base[offsets[0]], base[offsets[1]]}, Register{base[offsets[0] + 1], base[offsets[1] + 1]}};
#endif
}

struct Offsets {
  std::int64_t lane[kLanes];
  bool are_equal;  // then only the first is set

  LASTBIT_INLINE std::int64_t operator[](int i) const { return lane[are_equal ? 0 : i]; }

  LASTBIT_INLINE Pair<Lanes> neighbours(const double* base) const {
    if (are_equal) return {base[lane[0]], base[lane[0] + 1]};
    const Pair<Register> first = register_neighbours(base, lane),
                         second = register_neighbours(base, lane + kRegisterWidth);
    return {{first.hi, second.hi}, {first.lo, second.lo}};
  }

  // Reads and writes one more number if the count is odd.
  LASTBIT_INLINE void gather(const double* base, std::int64_t count, Lanes* to) const {
    for (std::int64_t i = 0; i < count; i += 2) {
      const Pair<Lanes> both = neighbours(base + i);
      to[i] = both.hi, to[i + 1] = both.lo;
    }
  }
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
