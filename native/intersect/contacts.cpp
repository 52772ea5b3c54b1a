#include "intersect/contacts.hpp"

namespace lastbit {

bool proven_contacts(Coordinates, Coordinates, double, const Meetings&, std::vector<Contact>&) { return false; }

}  // namespace lastbit
