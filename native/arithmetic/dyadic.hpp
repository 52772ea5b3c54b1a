// Exact numbers of the form integer * 2^k, of any size. Every double is one, and so are their sums and products.
// Scalar code only: nothing here is compiled per instruction set.
#pragma once

#include <cstdint>

#include "arithmetic/precise.hpp"

namespace lastbit {

class Dyadic {
 public:
  Dyadic() {}
  Dyadic(double x);  // finite
  Dyadic(const Dyadic& other) { *this = other; }
  Dyadic(Dyadic&& other) noexcept { *this = static_cast<Dyadic&&>(other); }
  Dyadic& operator=(const Dyadic& other);
  Dyadic& operator=(Dyadic&& other) noexcept;
  ~Dyadic() { release(); }

  int sign() const { return size_ == 0 ? 0 : negative_ ? -1 : 1; }
  bool is_zero() const { return size_ == 0; }
  // The cost of arithmetic grows with this count of 64-bit words.
  int words() const { return size_; }

  // A nonzero number lies in [2^highest, 2^(highest + 1)) in size, and is an odd multiple of 2^lowest.
  std::int64_t highest_bit() const { return 64 * (shift_ + size_) - 1 - __builtin_clzll(word_[size_ - 1]); }
  std::int64_t lowest_bit() const { return 64 * shift_ + __builtin_ctzll(word_[0]); }

  Dyadic times_two_to(std::int64_t exponent) const;

  // Keeps the leading words, which is off by less than 2^(64 - 64 words) of the size. Says whether any were lost.
  bool truncate(int words);

  // The nearest double to this * 2^exponent: ties to even, subnormals included, infinite on overflow.
  double nearest(std::int64_t exponent = 0) const;
  // A ball that holds this * 2^exponent, to about 2^-105 of its size unless that is below 2^-850.
  Precise enclosed(std::int64_t exponent = 0) const;

  // The image modulo kPrime, which keeps sums and products.
  static constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61) - 1;
  std::uint64_t residue() const;

  friend Dyadic operator-(Dyadic a) { return a.negative_ = !a.negative_, a; }
  friend Dyadic magnitude(Dyadic a) { return a.negative_ = false, a; }
  friend Dyadic operator+(const Dyadic& a, const Dyadic& b) { return sum(a, b, b.negative_); }
  friend Dyadic operator-(const Dyadic& a, const Dyadic& b) { return sum(a, b, !b.negative_); }
  friend Dyadic operator*(const Dyadic& a, const Dyadic& b);
  Dyadic& operator+=(const Dyadic& b) { return *this = *this + b; }
  Dyadic& operator-=(const Dyadic& b) { return *this = *this - b; }
  Dyadic& operator*=(const Dyadic& b) { return *this = *this * b; }

  // The sign of a - b.
  friend int compare(const Dyadic& a, const Dyadic& b);
  friend bool operator==(const Dyadic& a, const Dyadic& b) { return compare(a, b) == 0; }

  // a / b, which must be known to be dyadic.
  friend Dyadic exact_quotient(const Dyadic& a, const Dyadic& b);

 private:
  using Word = std::uint64_t;
  static constexpr int kInlineWords = 12;

  static Dyadic sum(const Dyadic& a, const Dyadic& b, bool b_negative);
  static int compare_sizes(const Dyadic& a, const Dyadic& b);
  Word word_at(std::int64_t place) const {
    return place >= shift_ && place < shift_ + size_ ? word_[place - shift_] : 0;
  }
  void make_room(int count);
  void trim();
  void release() {
    if (word_ != inline_) delete[] word_;
  }

  // The number is the sum of word_[i] * 2^(64 (shift_ + i)). Neither the first word nor the last is zero.
  Word* word_ = inline_;
  std::int64_t shift_ = 0;
  int size_ = 0, capacity_ = kInlineWords;
  bool negative_ = false;
  Word inline_[kInlineWords];
};

// The nearest double to a / b * 2^exponent, as `nearest` gives it. b is not zero.
double nearest_ratio(const Dyadic& a, const Dyadic& b, std::int64_t exponent = 0);

}  // namespace lastbit
