// Subdivision in floating point. The frame is usable, and no degree is above kLargestCurveDegree.
#pragma once

#include "intersect/frame.hpp"

namespace lastbit {

// Appends every intersection, or returns false and leaves a part of them. Neither curve is a point. `splits` is the
// budget, and negative afterwards if it ran out.
bool search_crossings(const Frame& frame, Coordinates first, Coordinates second, bool itself, int& splits,
                      std::vector<Crossing>& found);

// True only if the curves stay farther apart than `distance`.
bool search_apart(const Frame& frame, Coordinates first, Coordinates second, double distance, int splits);

}  // namespace lastbit
