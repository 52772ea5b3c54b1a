#include "intersect/algebraic.hpp"

namespace lastbit {

bool exact_meetings(Coordinates, Coordinates, Meetings&) { return false; }

}  // namespace lastbit
