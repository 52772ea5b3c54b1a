#include <algorithm>
#include <charconv>

#include "text/digits.hpp"
#include "text/json.hpp"

namespace lastbit::text {
namespace {

// The limits of pydantic's parser.
constexpr std::size_t kDeepest = 200;
constexpr std::ptrdiff_t kLongestWholePart = 4300;

class Checker {
 public:
  explicit Checker(std::string_view text) : text_(text), at_(text.data()), end_(at_ + text.size()) {}

  bool document() {
    const char* start = space();
    if (!value(0)) return false;
    const char* stop = at_;
    if (space() == end_) return true;
    if (*start == '[' || *start == '{') around_fault_.push_back({start, nullptr, nullptr, start, stop});
    return false;
  }

  // Of each container around the fault, the last whole item shrinks to `0` or `"":0` and the earlier ones go.
  std::string blanked() const {
    std::string copy(text_);
    const auto in_copy = [&](const char* place) { return copy.data() + (place - text_.data()); };
    for (const Progress& done : around_fault_) {
      if (!done.value) continue;
      std::replace_if(in_copy(done.first), in_copy(done.end), [](char c) { return c != '\n'; }, ' ');
      *in_copy(done.value) = '0';
      if (done.key) in_copy(done.key)[0] = in_copy(done.key)[1] = '"', *in_copy(done.colon) = ':';
    }
    return copy;
  }

 private:
  struct Progress {
    const char *first = nullptr, *key = nullptr, *colon = nullptr, *value = nullptr, *end = nullptr;
  };

  char peek() const { return at_ < end_ ? *at_ : '\0'; }
  bool take(char c) { return peek() == c && (++at_, true); }
  const char* space() { return at_ = after_space(at_, end_); }
  bool word(std::string_view letters) {
    return std::string_view(at_, end_).starts_with(letters) && (at_ += letters.size(), true);
  }

  bool value(std::size_t depth) {
    if (depth > kDeepest) return false;
    space();
    switch (peek()) {
      case '[':
        return container(']', depth);
      case '{':
        return container('}', depth);
      case '"':
        return string();
      case 't':
      case 'f':
      case 'n':
      case 'N':
        return word("true") || word("false") || word("null") || word("NaN");
      default:
        return number();
    }
  }

  bool container(char close, std::size_t depth) {
    Progress done{++at_};
    if (space(), take(close)) return true;
    do {
      if (close == ']' && depth < kDeepest) plain_items(done);
      Progress item{done.first};
      if (close == '}') {
        item.key = space();
        if (!string()) break;
        item.colon = space();
        if (!take(':')) break;
      }
      item.value = space();
      if (!value(depth + 1)) break;
      item.end = at_;
      if (space(), take(close)) return true;
      // What follows a number without a comma may be a fault of that number, so it stays.
      if (peek() == ',' || *item.value == '[' || *item.value == '{') done = item;
    } while (take(','));
    around_fault_.push_back(done);
    return false;
  }

  bool digits() {
    const char* start = at_;
    return (at_ = after_digits(at_, end_)) > start;
  }

  // Steps over numbers without an exponent, each with its comma: the bulk of most bodies.
  void plain_items(Progress& done) {
    for (const char* at = at_;; at_ = ++at) {
      const char* start = after_space(at, end_);
      if (start == end_) return;
      const char* whole = start + (*start == '-');
      at = end_ - whole > 1 && is_digit(*whole) && whole[1] == '.' ? whole + 1 : after_digits(whole, end_);
      if (at == whole || at - whole > kLongestWholePart || (*whole == '0' && at - whole > 1)) return;
      if (end_ - at > 1 && *at == '.' && is_digit(at[1])) at = after_digits(at + 1, end_);
      if (at == end_ || *at != ',') return;
      done.value = start, done.end = at;
    }
  }

  bool number() {
    take('-');
    const char* start = at_;
    if (peek() == 'I') return word("Infinity");
    if (!take('0') && (!digits() || at_ - start > kLongestWholePart)) return false;
    if (take('.') && !digits()) return false;
    if (!take('e') && !take('E')) return true;
    if (!take('+')) take('-');
    return digits();
  }

  // The code unit of `uXXXX`, or -1.
  int code_unit() {
    unsigned unit = 0;
    if (!take('u') || end_ - at_ < 4 || std::from_chars(at_, at_ + 4, unit, 16).ptr != at_ + 4) return -1;
    return at_ += 4, static_cast<int>(unit);
  }

  bool escape() {
    if (std::string_view("\"\\/bfnrt").find(peek()) != std::string_view::npos) return ++at_, true;
    const int unit = code_unit();
    if (unit >> 10 == 0xd800 >> 10) return take('\\') && code_unit() >> 10 == 0xdc00 >> 10;
    return unit >= 0 && unit >> 10 != 0xdc00 >> 10;
  }

  bool string() {
    if (!take('"')) return false;
    while (static_cast<unsigned char>(peek()) >= ' ') {
      const char c = *at_++;
      if (c == '"') return true;
      if (c == '\\' && !escape()) return false;
    }
    return false;
  }

  std::string_view text_;
  const char *at_, *end_;
  std::vector<Progress> around_fault_;
};

}  // namespace

std::optional<std::string> isolated_fault(std::string_view text) {
  Checker checker(text);
  if (checker.document()) return {};
  return checker.blanked();
}

}  // namespace lastbit::text
