// The box of a chain, and its points nearest to given ones. Derivation: docs/nearest.md.
#pragma once

#include <memory>

#include "extremes/chain.hpp"
#include "extremes/effort.hpp"

namespace lastbit::extremes {

// Writes the least coordinates and then the greatest, correctly rounded. Both functions may throw a `Refusal`.
void find_box(const Chain& chain, Effort& effort, double* box);

// The distance is infinite if it overflows.
struct Foot {
  std::int64_t link;
  double t, distance;
};

class NearestSearch {
 public:
  virtual ~NearestSearch() = default;
  // Several threads may call this at once.
  virtual void find(const double* points, std::int64_t count, std::int64_t* links, double* t, double* distances) = 0;
};

// `points` is how many will be asked about.
std::unique_ptr<NearestSearch> nearest_search(const Chain& chain, std::int64_t points, Effort& effort);

}  // namespace lastbit::extremes
