// The numbers that a spline's exact values can be, cell by cell, which settles ties and zeros.
// Derivation: docs/spline-bounds.md, "Ties and zeros".
#pragma once

#include <atomic>
#include <memory>

#include "splines/problem.hpp"

namespace lastbit {

// Facts are found when first asked for. Threads that find the same one store the same bits.
class Lattices {
 public:
  explicit Lattices(const SplineView& spline);

  Gaps gaps(int x_order, int y_order, int column, const PlaceInSpan& x, const PlaceInSpan& y) const;

  // A basis function's Taylor coefficient k is a multiple of 2^(unit - k grain), over an odd number up to 2^odd_bits.
  struct SpanFacts {
    std::int16_t grain, unit, odd_bits;
    bool known, usable;
  };

  struct CellFacts {
    std::int16_t grain, weight_grain;  // of the homogeneous coefficients
    std::uint8_t degrees[2];           // at least the true ones; 0 only where the column does not vary that way
    bool is_ratio : 1, is_additive : 1;
    bool known;
  };

 private:
  SpanFacts span_facts(int axis, std::int64_t span) const;
  CellFacts cell_facts(int column, std::int64_t x_span, std::int64_t y_span) const;

  const SplineView& spline_;
  std::unique_ptr<std::atomic<std::uint64_t>[]> spans_, cells_;
};

}  // namespace lastbit
