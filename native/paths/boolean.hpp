// Booleans of filled paths. Derivation: docs/booleans.md.
#pragma once

#include <vector>

#include "paths/fill_effort.hpp"
#include "paths/segment.hpp"

namespace lastbit {

enum class Operation { any, all, first_only, odd };
enum class FillRule { nonzero, even_odd, positive };

// Closed contours with the result on their left.
std::vector<Segment> combine(std::span<const Segments> operands, Operation operation, FillRule rule,
                             FillEffort& effort);

}  // namespace lastbit
