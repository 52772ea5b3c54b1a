#include <algorithm>

#include "text/json.hpp"

namespace lastbit::text {
namespace {

// Setting bit 5 turns square brackets into braces.
bool opens(char c) { return (c | 0x20) == '{'; }
bool closes(char c) { return (c | 0x20) == '}'; }

const char* after_string(const char* at, const char* end) {
  for (++at; at < end; ++at) {
    if (*at == '"') return at + 1;
    if (*at == '\\' && at + 1 < end) ++at;
  }
  return end;
}

const char* after_container(const char* at, const char* end) {
  constexpr std::ptrdiff_t kBlock = 64;
  for (std::size_t depth = 0; at < end;) {
    const char* stop = at + std::min(kBlock, end - at);
    if (stop - at == kBlock) {
      unsigned char marks = 0;  // a loop without branches, for the compiler to vectorise
      for (std::ptrdiff_t i = 0; i < kBlock; ++i) marks |= (at[i] > 'Z' && at[i] != 'e') | (at[i] == '"');
      if (!marks) at = stop;
    }
    while (at < stop) {
      const char c = *at;
      at = c == '"' ? after_string(at, end) : at + 1;
      if (opens(c)) ++depth;
      if (closes(c) && --depth == 0) return at;
    }
  }
  return end;
}

const char* after_value(const char* at, const char* end) {
  if (at == end) return end;
  if (*at == '"') return after_string(at, end);
  if (opens(*at)) return after_container(at, end);
  return std::find_if(at + 1, end, [](char c) { return c == ',' || c <= ' ' || closes(c); });
}

}  // namespace

Run next_run(std::string_view container, std::size_t after, std::size_t most_bytes) {
  const char *begin = container.data(), *end = begin + container.size(), *at = begin + after;
  const auto past = [end](const char* place, char separator) {
    place = after_space(place, end);
    return place < end && *place == separator ? after_space(place + 1, end) : place;
  };
  const auto offset = [begin](const char* place) { return static_cast<std::size_t>(place - begin); };
  Run run{offset(past(at, ',')), 0, 0, after, 0};
  while ((at = past(at, ',')) < end && !closes(*at)) {
    const char* key_end = *begin == '{' ? after_string(at, end) : at;
    const char* value = past(key_end, ':');
    at = after_value(value, end);
    if (run.count && offset(at) - run.start > most_bytes) break;
    run = {run.start, offset(key_end), offset(value), offset(at), run.count + 1};
    if (run.end - run.start >= most_bytes) break;
  }
  return run;
}

}  // namespace lastbit::text
