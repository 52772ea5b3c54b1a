// Isolation of roots to a depth that the caller decides.
#pragma once

#include "exact/unit_root.hpp"

namespace lastbit {

// Asked before an interval of width 2^-depth is halved.
using MayHalve = std::function<bool(int depth)>;

// As `unit_roots`, but it gives up only when told to.
std::optional<std::vector<UnitRoot>> unit_roots(const ExactPolynomial& square_free, const MayHalve& may_halve);

}  // namespace lastbit
