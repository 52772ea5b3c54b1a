// The lengths of a curve's pieces laid end to end. Derivation: docs/lengths.md.
#pragma once

#include <functional>
#include <span>

#include "lengths/panels.hpp"

namespace lastbit {

// Measure every piece, replace those that stay open by parts, then add up; only then can places be found.
class Ruler {
 public:
  using Pieces = std::function<CurvePiece(std::int64_t)>;

  Ruler(std::int64_t count, Pieces pieces, const LengthKernels& kernels);

  std::int64_t count() const { return count_; }
  CurvePiece piece(std::int64_t index) const { return pieces_(index); }
  // Threads may measure different pieces at once.
  void measure(std::int64_t index);
  std::vector<std::int64_t> open_pieces() const;
  // The next part of an open piece, reached by taking halves in turn, the later for true. False if it is not proven.
  bool add_part(std::int64_t index, const std::vector<bool>& halves, Speed speed);

  // The length and its error bound.
  Pair<double> add_up();

  struct Place {
    std::int64_t piece;
    double t;  // NaN if it is not proven
  };
  // For the lengths that `order` names, which is quickest if they ascend. Each is cut to the range.
  void find(std::span<const std::int64_t> order, const double* lengths, Place* places) const;

 private:
  // A piece, or a part of one. `length` is in units of 2^exponent, and `reached`, at its end, of 2^exponent_.
  struct Stretch {
    std::int64_t piece, exponent;
    Precise length, reached;
    std::int64_t part;  // its place in parts_, or -1
  };
  struct Part {
    Speed speed;
    Dyadic start, width;
  };

  std::int64_t count_;
  Pieces pieces_;
  const LengthKernels& kernels_;
  std::vector<Stretch> stretches_;
  std::vector<Part> parts_;
  std::int64_t exponent_ = 0;
  double total_ = 0;
};

}  // namespace lastbit
