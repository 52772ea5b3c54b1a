// Intersections that subdivision cannot decide, in exact arithmetic.
#pragma once

#include "intersect/intersect.hpp"

namespace lastbit {

// An empty `second` asks where `first` meets itself. `out` comes empty; the caller sorts it, or discards it on false,
// which means undecided.
bool exact_meetings(Coordinates first, Coordinates second, Meetings& out);

}  // namespace lastbit
