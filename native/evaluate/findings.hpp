// The exact forms of a net. Each is made when it is first needed, by whichever thread comes first.
#pragma once

#include "evaluate/net.hpp"
#include "evaluate/powers.hpp"

namespace lastbit {

struct ExactColumn {
  std::vector<Dyadic> coefficients;  // scaled as the net's are; empty if the net holds them only rounded
  std::optional<Powers> powers;
};

struct PowerTables {
  std::vector<PowerColumn> columns;
  std::vector<RaisedTerm> terms;
  std::vector<int> row_lengths;
  std::vector<double> sizes;
};

struct Findings {
  std::vector<ExactColumn> columns;
  Dyadic divisor = 1.0;  // of powers that were given
  Lazy<std::vector<ColumnGrains>> grains;
  Lazy<PowerTables> power_tables;
  // What the powers of the parameters are multiplied by: along x, or over a whole triangle, and along y.
  struct Constants {
    std::vector<Dyadic> x, y;
  };
  Lazy<Constants> constants;
};

const Findings& findings_of(const Net& net);
const Findings::Constants& constants_of(const Net& net);

}  // namespace lastbit
