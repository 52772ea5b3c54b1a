// A path's signed area. Derivation: docs/lengths.md, "Area".
#pragma once

#include "arithmetic/dyadic.hpp"
#include "paths/segment.hpp"

namespace lastbit {

// All times 60, which clears the denominators.
struct AreaSum {
  Dyadic without_bulges;  // with each arc replaced by its chord
  Dyadic bulges, doubt;   // between arcs and their chords
  bool is_bounded = true;

  // Adds these rows, and the closing line of each contour that begins among them.
  void add(Segments path, std::size_t from, std::size_t to);
  void add(const AreaSum& other);
  // The nearest double, or NaN if the arcs leave it in doubt.
  double rounded() const;
};

}  // namespace lastbit
