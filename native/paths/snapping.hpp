// Moves outlines that nearly coincide onto each other, before an exact boolean. See docs/booleans.md, "A tolerance".
#pragma once

#include <vector>

#include "paths/fill_effort.hpp"
#include "paths/segment.hpp"

namespace lastbit {

std::vector<std::vector<Segment>> snapped(std::span<const Segments> operands, double tolerance, FillEffort& effort);

}  // namespace lastbit
