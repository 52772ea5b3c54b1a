// Owns a net and prepares it for the kernels.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "evaluate/problem.hpp"
#include "runtime/lazy.hpp"

namespace lastbit {

struct AxisTables {
  int degree = 0;
  std::vector<double> constants;
  std::vector<Cut> cuts;

  Axis view() const {
    return {degree, constants.empty() ? nullptr : constants.data(), cuts.empty() ? nullptr : cuts.data()};
  }
};

struct Basis {
  Family family;
  bool tensor;
  AxisTables x, y;

  std::int64_t terms() const;
};

// A one-column net whose limbs only approach its numbers, exactly and scaled alike: the sum of
// numerators[i] x^i 2^exponent, over the divisor. Each integer is in base 2^32, its highest digit first.
struct GivenPowers {
  std::vector<std::vector<double>> numerators;
  std::vector<double> divisor;
  int exponent = 0;
};

struct Findings;

class OwnedNet {
 public:
  // From doubles laid out as [term][column].
  OwnedNet(Basis basis, std::span<const double> coefficients, int columns);
  // From limbs laid out as [column][term][limb], already scaled as `columns` say.
  OwnedNet(Basis basis, std::vector<double> limbs, std::vector<Column> columns);
  OwnedNet(const OwnedNet&) = delete;
  OwnedNet& operator=(const OwnedNet&) = delete;

  // These two come before the first evaluation.
  void set_map(const Mapping& map) { map_ = map, net_.map = &map_; }
  std::optional<GivenPowers> given_powers;

  const Basis& basis() const { return basis_; }
  const Net& view() const { return net_; }

  Lazy<std::shared_ptr<const Findings>> findings;

 private:
  void finish(int limbs);

  Basis basis_;
  std::vector<double> coefficients_;
  std::vector<Column> columns_;
  std::vector<Term> leading_;
  Mapping map_;
  Net net_{};
};

}  // namespace lastbit
