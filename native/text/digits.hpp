// Decimal digits, eight at a time.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace lastbit::text {

inline bool is_digit(char c) { return '0' <= c && c <= '9'; }

// Eight characters, the first in the lowest byte.
inline std::uint64_t eight_at(const char* at) {
  std::uint64_t eight;
  std::memcpy(&eight, at, sizeof eight);
  return std::endian::native == std::endian::little ? eight : __builtin_bswap64(eight);
}

constexpr std::uint64_t kEachByte = 0x0101010101010101;

// How many of them are digits, from the first on. A digit neither carries nor borrows, so the first other byte is
// marked rightly.
inline int leading_digits(std::uint64_t eight) {
  return std::countr_zero(((eight + 0x46 * kEachByte) | (eight - 0x30 * kEachByte)) & 0x80 * kEachByte) / 8;
}

// The value of the first `count` of them, which are digits. Neighbours are joined into twos, fours and the eight.
inline std::uint64_t value_of_digits(std::uint64_t eight, int count) {
  const int half_shift = 32 - 4 * count;
  std::uint64_t x = (eight & 0x0f * kEachByte) << half_shift << half_shift;
  x = (x * 10 + (x >> 8)) & 0x00ff00ff00ff00ff;
  x = (x * 100 + (x >> 16)) & 0x0000ffff0000ffff;
  return (x * 10000 + (x >> 32)) & 0xffffffff;
}

inline const char* after_digits(const char* at, const char* end) {
  for (; end - at >= 8; at += 8) {
    if (const int count = leading_digits(eight_at(at)); count < 8) return at + count;
  }
  while (at < end && is_digit(*at)) ++at;
  return at;
}

}  // namespace lastbit::text
