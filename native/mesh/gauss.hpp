// Gauss-Legendre rules on [0, 1].
#pragma once

#include <vector>

namespace lastbit {

struct GaussPoint {
  double at, weight;
};

// The shortest rule that is exact for this degree, which is below 48.
const std::vector<GaussPoint>& gauss_rule(int degree);

}  // namespace lastbit
