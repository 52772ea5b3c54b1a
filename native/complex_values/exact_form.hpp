// The last native stage: Horner's scheme in exact numbers.
#pragma once

#include <chrono>
#include <vector>

#include "arithmetic/dyadic.hpp"
#include "complex_values/problem.hpp"

namespace lastbit {

// The coefficient of z^k is (re[k] + i im[k]) / denominator.
struct ExactPowerForm {
  std::vector<Dyadic> re, im;
  Dyadic denominator;
};

// Leaves open what overflows, what would take over some milliseconds, and everything after the deadline.
std::int64_t exact_values(const ExactPowerForm& form, const ComplexPoints& points,
                          std::chrono::duration<double> deadline);

inline std::chrono::duration<double> steady_now() { return std::chrono::steady_clock::now().time_since_epoch(); }

}  // namespace lastbit
