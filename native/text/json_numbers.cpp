#include <locale.h>
#include <stdlib.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <new>
#if defined(__APPLE__)
#include <xlocale.h>
#endif

#include "text/digits.hpp"
#include "text/json.hpp"

namespace lastbit::text {
namespace {

constexpr int kMostDigits = 19;  // 10^19 < 2^64
constexpr auto kPowersOfTen = [] {
  std::array<std::uint64_t, kMostDigits + 1> powers{1};
  for (int i = 1; i <= kMostDigits; ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

// The double nearest n / d, for positive n and d. Both are shifted into [2^63, 2^64), so the whole quotient q of
// 2^62 n by d lies in [2^61, 2^63). Converting it drops at least nine bits, so setting its lowest bit where there is a
// remainder makes it round as the exact quotient does. The power of two that scales it back is from 2^-125 to 2.
double nearest_quotient(std::uint64_t n, std::uint64_t d) {
  const int n_shift = std::countl_zero(n), d_shift = std::countl_zero(d);
  const __uint128_t dividend = __uint128_t{n << n_shift} << 62;
  const auto q = static_cast<std::uint64_t>(dividend / (d <<= d_shift));
  const bool inexact = static_cast<std::uint64_t>(dividend) != q * d;  // the remainder is below 2^64
  const auto scale = std::bit_cast<double>(static_cast<std::uint64_t>(1023 - 62 + d_shift - n_shift) << 52);
  return static_cast<double>(static_cast<std::int64_t>(q | inexact)) * scale;
}

// The usual number, of few digits and no exponent, in half the time of `from_chars`. Null for any other.
const char* read_plain(const char* at, const char* end, double& number) {
  if (end - at < 2 * kMostDigits) return nullptr;  // this reads ahead
  const bool negative = *at == '-';
  at += negative;
  std::uint64_t n = 0;
  int digits = 0, places = 0;
  for (at += *at == '0'; is_digit(*at); ++at) {
    if (++digits > kMostDigits) return nullptr;
    n = 10 * n + (*at - '0');
  }
  if (*at == '.') {
    ++at;
    for (int count = 8; count == 8; at += count) {
      const std::uint64_t eight = eight_at(at);
      count = leading_digits(eight);
      if (digits + (places += count) > kMostDigits) return nullptr;
      n = n * kPowersOfTen[count] + value_of_digits(eight, count);
    }
  }
  if (*at == 'e' || *at == 'E') return nullptr;
  const double size = n ? nearest_quotient(n, kPowersOfTen[places]) : 0;
  number = std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) | std::uint64_t{negative} << 63);
  return at;
}

const char* read_with_strtod(const char* at, const char* end, double& number) {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", locale_t{});
  if (!plain) throw std::bad_alloc();
  const auto in_number = [](char c) { return is_digit(c) || std::string_view("+-.eE").find(c) != std::string::npos; };
  const std::string token(at, std::find_if_not(at, end, in_number));
  number = strtod_l(token.c_str(), nullptr, plain);
  return at + token.size();
}

const char* read_nearest(const char* at, const char* end, double& number) {
  if (const char* stop = read_plain(at, end, number)) return stop;
#if defined(__cpp_lib_to_chars)
  // It gives no value where the number rounds to zero or overflows.
  if (const auto [stop, error] = std::from_chars(at, end, number); error == std::errc{}) return stop;
#endif
  return read_with_strtod(at, end, number);
}

struct Reader {
  const char *at, *end;
  double *to, *full;
  std::vector<std::int64_t> shape;

  bool take(char c) { return (at = after_space(at, end)) < end && *at == c && (++at, true); }

  bool number() {
    const char* start = after_space(at, end);
    if (to == full || end - start < 2 || !is_digit(start[*start == '-'])) return false;
    at = read_nearest(start, end, *to);
    // `-0` is a whole number, and those have one zero.
    if (at - start == 2 && *to == 0) *to = 0;
    return std::isfinite(*to++);
  }

  bool array(std::size_t axis) {
    if (!take('[')) return false;
    std::int64_t count = 0;
    do {
      if (!(axis + 1 == shape.size() ? number() : array(axis + 1))) return false;
      ++count;
    } while (take(','));
    if (!shape[axis]) shape[axis] = count;
    return shape[axis] == count && take(']');
  }
};

}  // namespace

std::optional<std::vector<std::int64_t>> read_numbers(std::string_view array, int depth, std::span<double> numbers) {
  Reader reader{array.data(), array.data() + array.size(), numbers.data(), numbers.data() + numbers.size(),
                std::vector<std::int64_t>(depth)};
  if (!reader.array(0) || reader.to != reader.full) return {};
  return reader.shape;
}

}  // namespace lastbit::text
