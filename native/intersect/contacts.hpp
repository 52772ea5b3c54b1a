// The stretches of one curve that lie within a tolerance of another.
#pragma once

#include "intersect/intersect.hpp"

namespace lastbit {

// `known` holds the pair's intersections. `out` comes empty and gets the contacts in ascending order; the caller
// discards it on false, which means undecided.
bool proven_contacts(Coordinates first, Coordinates second, double tolerance, const Meetings& known,
                     std::vector<Contact>& out);

}  // namespace lastbit
