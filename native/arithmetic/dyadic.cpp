#include "arithmetic/dyadic.hpp"

#include <algorithm>
#include <cmath>

namespace lastbit {
namespace {

using Wide = unsigned __int128;

}  // namespace

Dyadic::Dyadic(double x) {
  const std::uint64_t bits = bits_of(abs(x));
  if (bits == 0) return;
  const int biased = static_cast<int>(bits >> 52), exponent = std::max(biased, 1) - 1075;
  const Wide placed = Wide{(bits & ((Word{1} << 52) - 1)) | Word{biased != 0} << 52} << (exponent & 63);
  word_[0] = static_cast<Word>(placed), word_[1] = static_cast<Word>(placed >> 64);
  size_ = 2, shift_ = exponent >> 6, negative_ = x < 0;
  trim();
}

Dyadic& Dyadic::operator=(const Dyadic& other) {
  if (this == &other) return *this;
  make_room(other.size_);
  for (int i = 0; i < size_; ++i) word_[i] = other.word_[i];
  shift_ = other.shift_, negative_ = other.negative_;
  return *this;
}

Dyadic& Dyadic::operator=(Dyadic&& other) noexcept {
  if (other.word_ == other.inline_ || this == &other) return *this = static_cast<const Dyadic&>(other);
  release();
  word_ = other.word_, capacity_ = other.capacity_;
  size_ = other.size_, shift_ = other.shift_, negative_ = other.negative_;
  other.word_ = other.inline_, other.capacity_ = kInlineWords, other.size_ = 0;
  return *this;
}

void Dyadic::make_room(int count) {
  if (count > capacity_) {
    Word* larger = new Word[count];
    release();
    word_ = larger, capacity_ = count;
  }
  size_ = count;
}

void Dyadic::trim() {
  while (size_ > 0 && word_[size_ - 1] == 0) --size_;
  if (size_ == 0 || word_[0] != 0) return;
  int zeros = 1;
  while (word_[zeros] == 0) ++zeros;
  size_ -= zeros, shift_ += zeros;
  for (int i = 0; i < size_; ++i) word_[i] = word_[i + zeros];
}

Dyadic Dyadic::times_two_to(std::int64_t exponent) const {
  Dyadic result;
  result.make_room(size_ + 1);
  Word carry = 0;
  for (int i = 0; i < size_; ++i) {
    const Wide placed = Wide{word_[i]} << (exponent & 63);
    result.word_[i] = static_cast<Word>(placed) | carry;
    carry = static_cast<Word>(placed >> 64);
  }
  result.word_[size_] = carry;
  result.shift_ = shift_ + (exponent >> 6), result.negative_ = negative_;
  result.trim();
  return result;
}

bool Dyadic::truncate(int words) {
  if (size_ <= words) return false;
  for (int i = 0; i < size_ - words; ++i) word_[i] = 0;
  trim();
  return true;
}

int Dyadic::compare_sizes(const Dyadic& a, const Dyadic& b) {
  const std::int64_t longer = (a.shift_ + a.size_) - (b.shift_ + b.size_);
  if (longer != 0) return longer > 0 ? 1 : -1;
  for (int i = a.size_ - 1, j = b.size_ - 1; i >= 0 && j >= 0; --i, --j) {
    if (a.word_[i] != b.word_[j]) return a.word_[i] > b.word_[j] ? 1 : -1;
  }
  return (a.size_ > b.size_) - (a.size_ < b.size_);
}

int compare(const Dyadic& a, const Dyadic& b) {
  if (a.sign() != b.sign()) return a.sign() > b.sign() ? 1 : -1;
  return a.is_zero() ? 0 : a.sign() * Dyadic::compare_sizes(a, b);
}

Dyadic Dyadic::sum(const Dyadic& a, const Dyadic& b, bool b_negative) {
  Dyadic result;
  if (a.is_zero() || b.is_zero()) {
    result = b.is_zero() ? a : b;
    if (a.is_zero()) result.negative_ = b_negative;
    return result;
  }
  const bool subtract = a.negative_ != b_negative, swapped = subtract && compare_sizes(a, b) < 0;
  const Dyadic &larger = swapped ? b : a, &smaller = swapped ? a : b;
  result.negative_ = swapped ? b_negative : a.negative_;
  result.shift_ = std::min(a.shift_, b.shift_);
  result.make_room(static_cast<int>(std::max(a.shift_ + a.size_, b.shift_ + b.size_) - result.shift_) + 1);
  Word carry = 0;
  for (int i = 0; i < result.size_; ++i) {
    const Wide x = larger.word_at(result.shift_ + i), y = Wide{smaller.word_at(result.shift_ + i)} + carry;
    const Wide total = subtract ? x - y : x + y;
    result.word_[i] = static_cast<Word>(total);
    carry = static_cast<Word>(total >> 64) & 1;
  }
  result.trim();
  return result;
}

Dyadic operator*(const Dyadic& a, const Dyadic& b) {
  Dyadic result;
  if (a.is_zero() || b.is_zero()) return result;
  const Dyadic &longer = a.size_ < b.size_ ? b : a, &shorter = a.size_ < b.size_ ? a : b;
  const int length = longer.size_;
  result.make_room(a.size_ + b.size_);
  for (int i = 0; i < shorter.size_; ++i) {
    Dyadic::Word carry = 0, *row = result.word_ + i;
    const Wide factor = shorter.word_[i];
    for (int j = 0; j < length; ++j) {
      const Wide total = factor * longer.word_[j] + (i ? row[j] : 0) + carry;
      row[j] = static_cast<Dyadic::Word>(total);
      carry = static_cast<Dyadic::Word>(total >> 64);
    }
    row[length] = carry;
  }
  result.shift_ = a.shift_ + b.shift_, result.negative_ = a.negative_ != b.negative_;
  result.trim();
  return result;
}

// Hensel's division: an odd divisor has an inverse modulo 2^64, so the quotient's words come from the lowest up.
Dyadic exact_quotient(const Dyadic& a, const Dyadic& b) {
  using Word = Dyadic::Word;
  if (a.is_zero()) return {};
  const Dyadic odd = b.times_two_to(-b.lowest_bit());
  Word inverse = odd.word_[0];  // right to 3 bits, and each step doubles that
  for (int step = 0; step < 5; ++step) inverse *= 2 - odd.word_[0] * inverse;
  Dyadic rest = a;
  rest.size_ = std::max(a.size_ - odd.size_ + 1, 0);
  for (int i = 0; i < rest.size_; ++i) {
    const Word digit = rest.word_[i] * inverse;
    Word borrow = 0;
    for (int j = 0; i + j < rest.size_ && (j < odd.size_ || borrow); ++j) {
      const Wide taken = Wide{digit} * (j < odd.size_ ? odd.word_[j] : 0) + borrow;
      borrow = static_cast<Word>(taken >> 64) + (rest.word_[i + j] < static_cast<Word>(taken));
      rest.word_[i + j] -= static_cast<Word>(taken);
    }
    rest.word_[i] = digit;
  }
  rest.negative_ = a.negative_ != b.negative_;
  rest.trim();
  return rest.times_two_to(-b.lowest_bit());
}

double Dyadic::nearest(std::int64_t exponent) const {
  if (is_zero()) return 0;
  const std::int64_t top = highest_bit() + exponent;
  double size = top > 1023 ? kInfinity : 0;
  if (top <= 1023 && top >= -1075) {
    // `kept` holds the bits from the last place up, and one more below them.
    const std::int64_t last = std::max<std::int64_t>(top - 52, -1074), half = last - 1 - exponent;
    const Word kept = static_cast<Word>((Wide{word_at((half >> 6) + 1)} << 64 | word_at(half >> 6)) >> (half & 63));
    const bool up = (kept & 1) && (lowest_bit() < half || (kept & 2));
    // The leading bit and any carry run on into the exponent's field, up to infinity.
    size = from_bits((static_cast<Word>(last + 1074) << 52) + (kept >> 1) + up);
  }
  return negative_ ? -size : size;
}

Precise Dyadic::enclosed(std::int64_t exponent) const {
  const double hi = nearest(exponent);
  if (!(abs(hi) < kInfinity)) return {{hi, 0}, kInfinity};
  const Dyadic rest = times_two_to(exponent) - hi;
  const double lo = rest.nearest();
  return {{hi, lo}, rest == lo ? 0 : abs(lo) * kUnitRoundoff + kRadiusFloor};
}

// 2^61 is 1 modulo the prime, so exponents count modulo 61.
std::uint64_t Dyadic::residue() const {
  const auto folded = [](Wide x) { return static_cast<Word>((x & kPrime) + (x >> 61)) % kPrime; };
  Word rest = 0;
  for (int i = size_ - 1; i >= 0; --i) rest = folded(Wide{rest} * 8 + word_[i]);
  rest = folded(Wide{rest} << (3 * (shift_ % 61 + 61) % 61));
  return negative_ && rest ? kPrime - rest : rest;
}

double nearest_ratio(const Dyadic& a, const Dyadic& b, std::int64_t exponent) {
  if (a.is_zero()) return 0;
  const std::int64_t a_bit = a.highest_bit(), b_bit = b.highest_bit();
  const int scale = static_cast<int>(std::clamp<std::int64_t>(a_bit - b_bit + exponent, -2000, 2000));
  const double sign = a.sign() * b.sign();
  if (scale < -1080 || scale > 1030) return sign * (scale < 0 ? 0 : kInfinity);
  const Dyadic top = magnitude(a).times_two_to(exponent + 1), bottom = magnitude(b);
  const auto number = [](std::uint64_t bits) {
    return bits == bits_of(kInfinity) ? Dyadic(1.0).times_two_to(1024) : Dyadic(from_bits(bits));
  };
  // Whether the ratio rounds above the double with these bits. The guess is a few places off at most.
  const auto rounds_above = [&](std::uint64_t bits) {
    const int side = compare(top, (number(bits) + number(bits + 1)) * bottom);
    return side > 0 || (side == 0 && (bits & 1));
  };
  std::uint64_t bits = bits_of(std::ldexp(abs(a.nearest(-a_bit) / b.nearest(-b_bit)), scale));
  while (bits < bits_of(kInfinity) && rounds_above(bits)) ++bits;
  while (bits > 0 && !rounds_above(bits - 1)) --bits;
  return sign * from_bits(bits);
}

}  // namespace lastbit
