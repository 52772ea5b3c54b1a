// The roots in (0, 1) of a polynomial of balls. Derivation: docs/nearest.md, "Roots in floating point".
#pragma once

#include "extremes/ball_link.hpp"

namespace lastbit::extremes {

inline bool has_doubtful_end(const BallForm& form) { return !proven_sign(form.front()) || !proven_sign(form.back()); }

// Keeps its memory from one polynomial to the next.
class BallRoots {
 public:
  // True if all roots are proven simple, and those that are wanted are enclosed.
  bool find(std::span<const Precise> form, bool only_rising);

  std::vector<Precise> roots;
  double steepest;  // bounds the size of the slope on [0, 1]

 private:
  bool isolate(int depth, double low, double high, double error);
  bool enclose(double low, double high, double at_low, double at_high);
  std::pair<double, double> value_and_slope(double u) const;

  std::span<const Precise> form_;
  std::vector<double> whole_, rows_;  // Bernstein coefficients: on [0, 1], and on one interval for each depth
  int degree_;
  bool only_rising_;
  double error_;     // of each coefficient on [0, 1]
  double rounding_;  // what one run of de Casteljau's algorithm adds to it
};

}  // namespace lastbit::extremes
