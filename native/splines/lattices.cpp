#include "splines/lattices.hpp"

#include <bit>
#include <cmath>

#include "splines/exact_basis.hpp"
#include "splines/spline.hpp"

namespace lastbit {
namespace {

// No stage in floating point is narrow enough for a finer lattice.
constexpr int kMostOddBits = 220, kMostDegree = 200;
// Stands for the lowest bit of zero: above that of any product of two doubles.
constexpr int kCoarsest = 4096;
constexpr int kFar = 1 << 20;

int grain_of(double x) { return std::min(lowest_bit(x), kCoarsest); }

template <class Facts, class Find>
Facts remembered(std::atomic<std::uint64_t>& slot, const Find& find) {
  Facts facts = std::bit_cast<Facts>(slot.load(std::memory_order_relaxed));
  if (facts.known) return facts;
  facts = find();
  std::uint64_t bits;
  __builtin_memcpy(&bits, &facts, sizeof bits);
  slot.store(bits, std::memory_order_relaxed);
  return facts;
}

Lattices::SpanFacts facts_of_span(const SplineAxis& axis, bool in_powers, std::int64_t span) {
  constexpr Lattices::SpanFacts kUnusable{0, 0, 0, true, false};
  const int degree = axis.degree;
  if (degree > kMostDegree) return kUnusable;
  if (in_powers || degree == 0) return {0, 0, 0, true, true};
  const double* window = axis.window(span);
  int grain = kCoarsest;
  for (int i = 0; i < 2 * degree; ++i) grain = std::min(grain, grain_of(window[i]));
  int unit = degree * grain;
  double odd_product = 1, odd_parts[kMostDegree];
  for (int level = 1; level <= degree; ++level) {
    int coarsest = -kCoarsest;
    for (int j = 0; j < level; ++j) {
      const Pair<double> width = two_sum(window[degree + j], -window[degree - level + j]);
      if (!(width.hi < kInfinity && abs(width.lo) < kInfinity)) return kUnusable;
      const int lowest = lowest_bit(width.lo == 0 ? width.hi : width.lo);
      coarsest = std::max(coarsest, lowest);
      odd_parts[j] = std::ldexp(width.hi, -lowest);
      // One that is no double is above 2^53, and is never taken for another.
      if (width.lo != 0 || std::find(odd_parts, odd_parts + j, odd_parts[j]) == odd_parts + j)
        odd_product *= odd_parts[j];
    }
    unit -= coarsest;
  }
  if (!(odd_product < power_of_two(kMostOddBits)) || unit < -kCoarsest) return kUnusable;
  const int odd_bits = std::ilogb(odd_product * (1 + 0x1p-30)) + 1;
  return {static_cast<std::int16_t>(grain), static_cast<std::int16_t>(unit), static_cast<std::int16_t>(odd_bits), true,
          true};
}

// Of the polynomial that these coefficients give on a span.
int true_degree(const SplineAxis& axis, bool in_powers, std::int64_t span, const double* first, std::int64_t stride) {
  int degree = axis.degree;
  if (in_powers) {
    while (degree > 0 && first[degree * stride] == 0) --degree;
    return degree;
  }
  // The derivative's coefficients are the differences over the widths.
  std::vector<Dyadic> c;
  for (int i = 0; i <= degree; ++i) c.emplace_back(first[i * stride]);
  for (int level = degree; level > 0; --level) {
    for (int j = 0; j < level; ++j) c[j] = c[j + 1] - c[j];
    c.pop_back();
    if (std::ranges::all_of(c, &Dyadic::is_zero)) return degree - level;
    if (level == 1) break;
    const LevelWidths widths(axis.window(span), degree, level);
    for (int j = 0; j < level; ++j) c[j] *= widths.cofactors[j];
  }
  return degree;
}

// One of the numbers of each control point of a cell.
class CellNumbers {
 public:
  CellNumbers(const SplineView& spline, const double* corner) : spline_(spline), corner_(corner) {}

  const double& operator()(int i, int j) const { return corner_[i * spline_.row + j * spline_.width]; }

  template <class Holds>
  bool everywhere(const Holds& holds) const {
    for (int i = 0; i <= spline_.x.degree; ++i) {
      for (int j = 0; j <= spline_.y.degree; ++j) {
        if (!holds(i, j)) return false;
      }
    }
    return true;
  }

  bool varies(int axis) const {
    return !everywhere([&](int i, int j) { return (*this)(i, j) == (axis ? (*this)(i, 0) : (*this)(0, j)); });
  }

  int grain() const {
    int least = kCoarsest;
    everywhere([&](int i, int j) { return least = std::min(least, grain_of((*this)(i, j))), true; });
    return least;
  }

 private:
  const SplineView& spline_;
  const double* corner_;
};

}  // namespace

Lattices::Lattices(const SplineView& spline)
    : spline_(spline),
      spans_(new std::atomic<std::uint64_t>[spline.x.spans + spline.y.spans]()),
      cells_(new std::atomic<std::uint64_t>[spline.x.spans * spline.y.spans * spline.columns]()) {}

Lattices::SpanFacts Lattices::span_facts(int axis, std::int64_t span) const {
  return remembered<SpanFacts>(spans_[axis * spline_.x.spans + span],
                               [&] { return facts_of_span(axis ? spline_.y : spline_.x, spline_.in_powers, span); });
}

Lattices::CellFacts Lattices::cell_facts(int column, std::int64_t x_span, std::int64_t y_span) const {
  return remembered<CellFacts>(cells_[(x_span * spline_.y.spans + y_span) * spline_.columns + column], [&] {
    const double* corner = cell_points(spline_, x_span, y_span);
    const CellNumbers c(spline_, corner + column), w(spline_, corner + spline_.columns);
    bool varies[] = {spline_.in_powers || c.varies(0), c.varies(1)};
    CellFacts facts{static_cast<std::int16_t>(c.grain()), 0, {}, false, false, true};
    if (spline_.rational && (varies[0] || varies[1])) {
      // Weights that are a product cancel along an axis on which the coefficients do not vary.
      const bool factors = !spline_.tensor || w.everywhere([&](int i, int j) {
        return Dyadic(w(i, j)) * w(0, 0) == Dyadic(w(i, 0)) * w(0, j);
      });
      if (!factors) varies[0] = varies[1] = true;
      facts.is_ratio = (varies[0] && w.varies(0)) || (varies[1] && w.varies(1));
      if (facts.is_ratio) facts.weight_grain = static_cast<std::int16_t>(w.grain()), facts.grain += facts.weight_grain;
    }
    for (int axis = 0; axis < 2; ++axis) {
      const SplineAxis &own = axis ? spline_.y : spline_.x, &other = axis ? spline_.x : spline_.y;
      const std::int64_t span = axis ? y_span : x_span;
      int degree = varies[axis] && (facts.is_ratio || !span_facts(axis, span).usable) ? own.degree : 0;
      for (int k = 0; varies[axis] && k <= other.degree && degree < own.degree; ++k) {
        degree = std::max(degree, true_degree(own, spline_.in_powers, span, axis ? &c(k, 0) : &c(0, k),
                                              axis ? spline_.width : spline_.row));
      }
      facts.degrees[axis] = static_cast<std::uint8_t>(std::min(degree, kMostDegree + 1));
    }
    facts.is_additive = !facts.is_ratio && facts.degrees[0] && facts.degrees[1] && c.everywhere([&](int i, int j) {
      return Dyadic(c(i, j)) + c(0, 0) == Dyadic(c(i, 0)) + c(0, j);
    });
    return facts;
  });
}

Gaps Lattices::gaps(int x_order, int y_order, int column, const PlaceInSpan& x, const PlaceInSpan& y) const {
  constexpr Gaps kUnknown{-kFar, -kFar, false}, kZero{kFar, 0, false};
  const CellFacts cell = cell_facts(column, x.span, y.span);
  const int orders[] = {x_order, y_order};
  for (int axis = 0; axis < 2; ++axis) {
    const int degree = cell.degrees[axis];
    if (orders[axis] > degree && degree <= kMostDegree && (degree == 0 || !cell.is_ratio)) return kZero;
  }
  if (cell.is_additive && x_order && y_order) return kZero;
  if (cell.is_ratio && x_order + y_order > 0) return kUnknown;

  int unit = 0, odd_bits = 0, from_powers[2] = {};
  for (int axis = 0; axis < 2; ++axis) {
    // A ratio's denominator is taken whole, so its other axis counts even where it cancels.
    const int degree = cell.is_ratio ? (axis ? spline_.y : spline_.x).degree : cell.degrees[axis];
    if (degree == 0) continue;
    const PlaceInSpan& place = axis ? y : x;
    const SpanFacts span = span_facts(axis, place.span);
    if (!span.usable) return kUnknown;
    unit += span.unit - orders[axis] * span.grain, odd_bits += span.odd_bits;
    const int step = std::min(place.lowest_bit, lowest_bit((axis ? spline_.y : spline_.x).breaks[place.span]));
    if (!place.at_start) from_powers[axis] = (degree - orders[axis]) * std::min(0, step - span.grain);
  }
  unit += cell.is_additive ? std::min(from_powers[0], from_powers[1]) : from_powers[0] + from_powers[1];
  // Only the gap of a column that is zero throughout may become infinite.
  const int zero = cell.grain + unit - odd_bits, tie = (cell.is_ratio ? cell.weight_grain + unit : 0) - odd_bits;
  return {std::min(zero, 1000), std::min(tie, 1000), cell.is_ratio};
}

}  // namespace lastbit
