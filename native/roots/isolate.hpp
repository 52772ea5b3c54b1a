// Counts and separates simple roots by subdividing Bernstein coefficients whose signs are proven.
// Derivation: docs/geometry-proofs.md, "Roots".
#pragma once

#include <algorithm>

#include "roots/form.hpp"

namespace lastbit {

// Holds one simple root. Its ends are approximate: only the number of brackets is part of the proof.
struct Bracket {
  double low, high, guess;
  bool rising;
};

// Newton's method in plain arithmetic, kept inside the bracket.
inline double approach(const Form& p, const Form& slope, Bracket bracket) {
  double t = bracket.guess;
  for (int step = 0; step < 100; ++step) {
    const Form::Estimate here = p.estimate(t);
    if (abs(here.value) <= kUnitRoundoff * here.magnitude) break;
    ((here.value > 0) == bracket.rising ? bracket.high : bracket.low) = t;
    const double next = t - here.value / slope.estimate(t).value;
    if (abs(next - t) <= 1e-9 * abs(t)) return next;
    t = bracket.low < next && next < bracket.high ? next : bracket.low / 2 + bracket.high / 2;
  }
  return t;
}

class Isolation {
  // A value, and the same sum over the terms' sizes.
  using Entry = double __attribute__((vector_size(16)));

  static constexpr int kMostDepth = 60;
  static constexpr Entry kFloor = {0, 0x1p-800};
  // Not one half, which is a root too often.
  static constexpr double kSplit = 4079.0 / 8192;

 public:
  explicit Isolation(const Form& form) : form_(form), n_(form.degree()) {}

  // False if some sign could not be proven. The ends must not be roots.
  bool run(double low, double high, std::vector<Bracket>& found) {
    rows_.resize(4 * (n_ + 1));
    restrict_to(low, high);
    splits_left_ = 20 * n_ + 100;
    return search(0, 0, low, high, found);
  }

 private:
  static Entry sized(double x) { return Entry{x, abs(x)}; }
  Entry* row(int index) { return &rows_[index * (n_ + 1)]; }

  // Horner's scheme on polynomials, in which t and B are linear.
  void restrict_to(double low, double high) {
    Entry *sum = row(0), *power = row(1);
    if (form_.bernstein && low == 0 && high == 1) {
      for (int i = 0; i <= n_; ++i) sum[i] = sized(form_.d[i].limb[0]);
    } else {
      const Entry t0 = sized(low), t1 = sized(high), b0 = sized(form_.base(low)), b1 = sized(form_.base(high));
      sum[0] = sized(form_.d[0].limb[0]) + kFloor;
      power[0] = sized(1);
      for (int k = 1; k <= n_; ++k) {
        const Entry c = sized(form_.d[k].limb[0]) + kFloor;
        sum[k] = power[k] = Entry{};
        for (int i = k; i >= 0; --i) {
          power[i] = t0 * power[i] + (i ? t1 * power[i - 1] : Entry{}) + kFloor;
          sum[i] = b0 * sum[i] + (i ? b1 * sum[i - 1] : Entry{}) + c * power[i] + kFloor;
        }
      }
    }
    const auto divisors = binomials(n_);
    for (int i = 0; i <= n_; ++i) sum[i] = sum[i] / divisors[i].limb[0] + kFloor;
  }

  // Searches the coefficients in row `slot`. Later rows are free.
  bool search(int slot, int depth, double low, double high, std::vector<Bracket>& found) {
    const Entry* c = row(slot);
    const double relative = 2 * (4 * n_ + 8 + 2 * n_ * depth) * kUnitRoundoff;
    const auto proven = [&](int i) { return abs(c[i][0]) > relative * c[i][1]; };
    if (!proven(0) || !proven(n_)) return false;
    int changes = 0, last_change = 0;
    for (int i = 1; i <= n_; ++i) {
      if (!proven(i)) changes += 2;
      if ((c[i][0] > 0) != (c[i - 1][0] > 0)) ++changes, last_change = i;
    }
    if (changes == 1) {
      const double before = c[last_change - 1][0], x = (last_change - 1 + before / (before - c[last_change][0])) / n_;
      found.push_back({low, high, low + x * (high - low), before < 0});
    }
    if (changes <= 1) return true;
    if (depth == kMostDepth || --splits_left_ < 0) return false;

    rows_.resize(std::max<std::size_t>(rows_.size(), (slot + 2) * (n_ + 1)));
    Entry *right = row(slot), *left = row(slot + 1);
    for (int k = 0; k <= n_; ++k) {
      left[k] = right[0];
      for (int i = 0; i < n_ - k; ++i) right[i] = (1 - kSplit) * right[i] + kSplit * right[i + 1];
    }
    const double middle = low + kSplit * (high - low);
    return search(slot + 1, depth + 1, low, middle, found) && search(slot, depth + 1, middle, high, found);
  }

  const Form& form_;
  const int n_;
  std::vector<Entry> rows_;
  int splits_left_ = 0;
};

}  // namespace lastbit
