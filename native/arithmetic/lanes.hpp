// The lane type: as many doubles as two vector registers of this target hold, so that two chains are in flight.
#pragma once

#include "arithmetic/scalar.hpp"

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace lastbit {
inline namespace LASTBIT_TARGET {

#if defined(__AVX512F__)
constexpr int kRegisterWidth = 8;
#elif defined(__AVX2__)
constexpr int kRegisterWidth = 4;
#else
constexpr int kRegisterWidth = 2;
#endif
constexpr int kLanes = 2 * kRegisterWidth;

using Register = double __attribute__((vector_size(8 * kRegisterWidth)));
using RegisterBits = std::uint64_t __attribute__((vector_size(8 * kRegisterWidth)));

// One bit per lane, lane 0 lowest.
using LaneSet = unsigned;
constexpr LaneSet kAllLanes = (1u << kLanes) - 1;

LASTBIT_INLINE Register register_fma(Register a, Register b, Register c) {
#if defined(__AVX512F__)
  return _mm512_fmadd_pd(a, b, c);
#elif defined(__AVX2__) && defined(__FMA__)
  return _mm256_fmadd_pd(a, b, c);
#elif defined(__aarch64__)
  return vfmaq_f64(c, a, b);
#else
  for (int i = 0; i < kRegisterWidth; ++i) c[i] = fma(a[i], b[i], c[i]);
  return c;
#endif
}

LASTBIT_INLINE LaneSet register_less(Register a, Register b) {
#if defined(__AVX512F__)
  return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
#elif defined(__AVX2__)
  return static_cast<LaneSet>(_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ)));
#elif defined(__SSE2__)
  return static_cast<LaneSet>(_mm_movemask_pd(_mm_cmplt_pd(a, b)));
#else
  return LaneSet{a[0] < b[0]} | LaneSet{a[1] < b[1]} << 1;
#endif
}

struct Lanes {
  Register first, second;

  Lanes() = default;
  // Spelled out because GCC copies a trivial struct in 16-byte pieces, which stalls the wide load that follows.
  LASTBIT_INLINE Lanes(const Lanes& other) : first(other.first), second(other.second) {}
  LASTBIT_INLINE Lanes& operator=(const Lanes& other) {
    first = other.first;
    second = other.second;
    return *this;
  }
  LASTBIT_INLINE Lanes(Register a, Register b) : first(a), second(b) {}
  LASTBIT_INLINE Lanes(double x) : first(x - Register{}), second(first) {}

  LASTBIT_INLINE static Lanes load(const double* from) {
    Register a, b;
    __builtin_memcpy(&a, from, sizeof a);
    __builtin_memcpy(&b, from + kRegisterWidth, sizeof b);
    return {a, b};
  }
  LASTBIT_INLINE void store(double* to) const {
    const Register a = first, b = second;
    __builtin_memcpy(to, &a, sizeof a);
    __builtin_memcpy(to + kRegisterWidth, &b, sizeof b);
  }
};

LASTBIT_INLINE Lanes operator+(Lanes a, Lanes b) { return {a.first + b.first, a.second + b.second}; }
LASTBIT_INLINE Lanes operator-(Lanes a, Lanes b) { return {a.first - b.first, a.second - b.second}; }
LASTBIT_INLINE Lanes operator*(Lanes a, Lanes b) { return {a.first * b.first, a.second * b.second}; }
LASTBIT_INLINE Lanes operator/(Lanes a, Lanes b) { return {a.first / b.first, a.second / b.second}; }
LASTBIT_INLINE Lanes operator-(Lanes a) { return {-a.first, -a.second}; }
LASTBIT_INLINE Lanes& operator+=(Lanes& a, Lanes b) { return a = a + b; }

LASTBIT_INLINE Lanes fma(Lanes a, Lanes b, Lanes c) {
  return {register_fma(a.first, b.first, c.first), register_fma(a.second, b.second, c.second)};
}

LASTBIT_INLINE Lanes keep_bits(Lanes a, std::uint64_t mask) {
  return {(Register)((RegisterBits)a.first & mask), (Register)((RegisterBits)a.second & mask)};
}
LASTBIT_INLINE Lanes abs(Lanes a) { return keep_bits(a, 0x7fffffffffffffff); }

// The largest power of two not above |a|; zero for a subnormal.
LASTBIT_INLINE Lanes binade(Lanes a) { return keep_bits(a, 0x7ff0000000000000); }

// The largest power of two that divides a finite number; zero for zero.
LASTBIT_INLINE Lanes lowest_bit_value(Lanes a) {
  const auto of = [](Register size) {
    const RegisterBits bits = (RegisterBits)size;
    return (bits << 12) == 0 ? size : size - (Register)(bits & (bits - 1));
  };
  const Lanes size = abs(a);
  return {of(size.first), of(size.second)};
}

// Comparisons are false for NaN.
LASTBIT_INLINE LaneSet less(Lanes a, Lanes b) {
  return register_less(a.first, b.first) | register_less(a.second, b.second) << kRegisterWidth;
}
LASTBIT_INLINE Lanes if_less(Lanes a, Lanes b, Lanes yes, Lanes no) {
  return {a.first < b.first ? yes.first : no.first, a.second < b.second ? yes.second : no.second};
}
LASTBIT_INLINE Lanes max(Lanes a, Lanes b) { return if_less(a, b, b, a); }
LASTBIT_INLINE Lanes min(Lanes a, Lanes b) { return if_less(a, b, a, b); }

inline Lanes sqrt(Lanes a) {
  for (int i = 0; i < kRegisterWidth; ++i) {
    a.first[i] = __builtin_sqrt(a.first[i]);
    a.second[i] = __builtin_sqrt(a.second[i]);
  }
  return a;
}

// Lanes taken apart, for the work that goes one lane at a time.
struct Unpacked {
  double lane[kLanes];

  Unpacked() = default;
  LASTBIT_INLINE Unpacked(Lanes from) { from.store(lane); }
  LASTBIT_INLINE Lanes packed() const { return Lanes::load(lane); }
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
