// What the last stages share: how a result is stored, and the time that they may take.
#pragma once

#include <atomic>
#include <chrono>
#include <utility>

#include "arithmetic/scalar.hpp"
#include "evaluate/problem.hpp"

namespace lastbit {

// How far a number that is not zero can be from its nearest double.
inline double rounding_bound(double nearest) {
  return max(from_bits(bits_of(nearest) & bits_of(kInfinity)) * kUnitRoundoff, 0x1p-1074);
}

// Seconds that several threads draw on; null for no limit.
class TimeBudget {
 public:
  explicit TimeBudget(double* seconds_left) : left_(seconds_left) {}

  // Pays for the time since the last call, and says whether there is more.
  bool lasts() {
    if (!left_) return true;
    const auto now = Clock::now();
    const double spent = std::chrono::duration<double>(now - std::exchange(last_, now)).count();
    return std::atomic_ref(*left_).fetch_sub(spent) >= spent;
  }

 private:
  using Clock = std::chrono::steady_clock;
  double* left_;
  Clock::time_point last_ = Clock::now();
};

}  // namespace lastbit
