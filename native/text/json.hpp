// Reads JSON text without building a tree. The grammar is that of pydantic's parser, which words every refusal.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lastbit::text {

// Nothing if the text is JSON. Otherwise a copy with the same first fault on the same line and column, in which the
// values before the fault are blanked, so that a parser reaches it in no memory.
std::optional<std::string> isolated_fault(std::string_view text);

// Consecutive items of an array, or members of an object.
struct Run {
  std::size_t start, key_end, last_value, end, count;
};

// The items that follow the bracket or the item that ends at `after`: as many as fit `most_bytes`, and at least one
// unless none is left. The text must be one array or object without a fault.
Run next_run(std::string_view container, std::size_t after, std::size_t most_bytes);

// Reads arrays nested `depth` deep into `numbers`, each the nearest double, and gives their shape. Nothing if they are
// ragged or empty, do not just fill it, or hold anything but finite numbers. The text must have no fault.
std::optional<std::vector<std::int64_t>> read_numbers(std::string_view array, int depth, std::span<double> numbers);

// For each of the 2048 exponent fields, the length and the text of the double whose other bits are zero.
constexpr std::size_t kSpellingBytes = 32;

// Writes one or more such doubles as an array, of rows unless `row` is 0, and gives the end; null at any other double.
// `to` has room for `kSpellingBytes + 3` a number.
char* write_powers_of_two(std::span<const double> numbers, std::size_t row, const char* spellings, char* to);

inline const char* after_space(const char* at, const char* end) {
  while (at < end && *at <= ' ' && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')) ++at;
  return at;
}

}  // namespace lastbit::text
