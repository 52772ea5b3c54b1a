#include <bit>
#include <cstring>

#include "text/json.hpp"

namespace lastbit::text {

char* write_powers_of_two(std::span<const double> numbers, std::size_t row, const char* spellings, char* to) {
  std::size_t column = 0;
  *to++ = '[';
  for (const double number : numbers) {
    const auto bits = std::bit_cast<std::uint64_t>(number);
    if (bits & ~(std::uint64_t{0x7ff} << 52)) return nullptr;
    const char* spelling = spellings + (bits >> 52) * kSpellingBytes;
    if (row && column == 0) *to++ = '[';
    std::memcpy(to, spelling + 1, kSpellingBytes - 1);
    to += static_cast<unsigned char>(spelling[0]) % kSpellingBytes;
    if (++column == row) *to++ = ']', column = 0;
    *to++ = ',';
  }
  to[-1] = ']';
  return to;
}

}  // namespace lastbit::text
