// The first stage within the range: Cox and de Boor's recurrence in pairs, whose terms are then all positive.
// Derivation: docs/spline-bounds.md, "The recurrence in pairs".
#pragma once

#include "evaluate/rounding.hpp"
#include "splines/cell.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// Weights up to k give k + 1, on the sum of the scales.
LASTBIT_INLINE Pair<Lanes> pair_sum(Pair<Lanes> a, Pair<Lanes> b) {
  const Pair<Lanes> sum = two_sum(a.hi, b.hi);
  return {sum.hi, (a.lo + b.lo) + sum.lo};
}

// What the stages in pairs share: sums in homogeneous form, of which the last is the denominator if there is one.
class HomogeneousSums {
 public:
  explicit HomogeneousSums(const SplineView& spline) : spline_(spline), sums_(spline.width) {}

  LASTBIT_INLINE Enclosure value(int column) const {
    const Enclosure top = normalised(sums_[column]);
    if (!spline_.rational) return top;
    const Enclosure bottom = normalised(sums_[spline_.columns]);
    Enclosure ratio = quotient(top, bottom);
    ratio.magnitude = top.magnitude / abs(bottom.hi);
    ratio.radius += ratio.magnitude - ratio.magnitude;
    return ratio;
  }

  // At least the size of the denominator, wherever a value's radius is finite.
  Lanes denominator_size() const { return 2.0 * abs(normalised(sums_[spline_.columns]).hi); }

 protected:
  const SplineView spline_;
  Buffer<Enclosure> sums_;
};

class PairKernel : public HomogeneousSums {
 public:
  explicit PairKernel(const SplineEvaluation& job)
      : HomogeneousSums(*job.spline),
        runs_(spline_),
        knots_(2 * (spline_.x.degree + spline_.y.degree + 1)),
        offsets_(2 * (spline_.x.degree + spline_.y.degree + 1)),
        in_x_(spline_.x.degree + 1),
        in_y_(spline_.y.degree + 1),
        error_(error_of_weight(8.0 * (spline_.x.degree + spline_.y.degree) + 8)) {}

  struct Sum {
    Pair<Lanes> pair;
    Lanes size;
  };
  LASTBIT_INLINE static Sum zero() { return {{0.0, 0.0}, 0.0}; }
  LASTBIT_INLINE static void add(Sum& sum, const Pair<Lanes>& function, Lanes c) {
    sum = {pair_sum(sum.pair, multiply(function, c)), mul_add(function.hi, abs(c), sum.size)};
  }
  LASTBIT_INLINE static void add(Sum& sum, const Pair<Lanes>& function, const Pair<Lanes>& c) {
    sum = {pair_sum(sum.pair, multiply(function, c)), mul_add(function.hi, abs(c.hi), sum.size)};
  }

  LASTBIT_INLINE void compute(const Cell& cell) {
    Lanes floor = fill_basis(cell.x, in_x_.data());
    if (spline_.tensor) floor += fill_basis(cell.y, in_y_.data());
    const Offsets corners = cell.corners();
    for (int run = 0; run < runs_.count; ++run) {
      runs_.gather(corners, run);
      for (int column = 0; column < spline_.width; ++column) {
        Sum sum = runs_.dot<PairKernel>(spline_.tensor ? in_y_.data() : in_x_.data(), column);
        Enclosure& total = sums_[column];
        if (spline_.tensor) sum = {multiply(in_x_[run], sum.pair), in_x_[run].hi * sum.size};
        if (run) sum = {pair_sum({total.hi, total.lo}, sum.pair), total.magnitude + sum.size};
        total = {sum.pair.hi, sum.pair.lo, mul_add<Lanes>(sum.size, error_, floor), sum.size};
      }
    }
  }

 private:
  // Returns the floor, which is infinite for a parameter outside its span.
  LASTBIT_INLINE Lanes fill_basis(const Places& places, Pair<Lanes>* basis) {
    const int degree = places.axis().degree, middle = degree ? degree : 1;
    Cell::gather_knots(places, knots_.data());
    for (int i = 0; i < 2 * middle; ++i) offsets_[i] = places.less_knot(knots_[i]);
    basis[0] = {1.0, 0.0};
    for (int level = 1; level <= degree; ++level) {
      Pair<Lanes> carried{};
      for (int j = 0; j < level; ++j) {
        const int left = degree - level + j, right = degree + j;
        const Pair<Lanes> width = two_sum(knots_[right], -knots_[left]);
        const Pair<Lanes> to_right{-offsets_[right].hi, -offsets_[right].lo};
        Pair<Lanes> falling = divide(to_right, width), rising = divide(offsets_[left], width);
        if (level > 1) falling = multiply(basis[j], falling), rising = multiply(basis[j], rising);
        basis[j] = j ? pair_sum(carried, falling) : falling;
        carried = rising;
      }
      basis[level] = carried;
    }
    const Lanes beyond = max(-offsets_[middle - 1].hi, offsets_[middle].hi);
    return if_less(beyond, 0x1p-1074, spline_.pair_floor, kInfinity);
  }

  Runs runs_;
  Buffer<Lanes> knots_;
  Buffer<Pair<Lanes>> offsets_, in_x_, in_y_;
  const double error_;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
