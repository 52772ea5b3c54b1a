// Joins pieces into contours where their rounded ends are equal.
#pragma once

#include <vector>

#include "paths/segment.hpp"

namespace lastbit {

struct KeptPiece {
  Segment shape;
  bool backward;  // against the edge that it comes from
};

// As many pieces must start at each point as end there.
std::vector<Segment> joined(std::span<const KeptPiece> pieces);

}  // namespace lastbit
