// Exact polynomials in powers of x and y, and the way to them from every basis.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "arithmetic/dyadic.hpp"
#include "evaluate/structure.hpp"

namespace lastbit {

constexpr int kLargestTrueDegree = 64;

// rows[j][i] multiplies x^i y^j. No row ends in a zero, and the last row is not empty.
struct Powers {
  std::vector<std::vector<Dyadic>> rows;

  void add(int i, int j, const Dyadic& term);
  void trim();
  int terms() const;
  Lattice lattice() const;
  Dyadic at(const Dyadic& x, const Dyadic& y) const;

  // In the variable that the line leaves free.
  Powers along(const Line& line) const;
  // Only if the division leaves no remainder and its coefficients are dyadic.
  std::optional<Powers> over(const Powers& divisor) const;
};

// One column of a net, unless its true degree is too high for that to be quick.
std::optional<Powers> in_powers(const Net& net, std::span<const Dyadic> coefficients);

}  // namespace lastbit
