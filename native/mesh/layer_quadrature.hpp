// Integrals of true isoparametric functions over a region between arcs. See docs/transfer-method.md, "Thin layers".
#pragma once

#include "mesh/arc.hpp"
#include "mesh/element_map.hpp"
#include "mesh/gauss.hpp"

namespace lastbit {

// Functions of the reference coordinates of an element.
struct MappedFunctions {
  ElementMap map;
  ReferenceFunctions functions;
};

// Integrals of each of one element's functions times each of another's.
struct Products {
  std::array<double, kMostNodes * kMostNodes> of{};

  void add(double weight, const double* f, int rows, const double* g, int columns) {
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < columns; ++j) of[i * columns + j] += weight * f[i] * g[j];
    }
  }
};

class LayerQuadrature {
 public:
  // `area` is that of the smaller element, in a frame that it fills.
  LayerQuadrature(const MappedFunctions& rows, const MappedFunctions& columns, double area)
      : rows_(rows), columns_(columns), area_(area), noise_(rows.map.noise() + columns.map.noise()) {}

  // Cuts the region into upright strips, each of which has one arc below and one above.
  void add_region(const Chain<3>& boundary) {
    std::vector<double> cuts;
    for (const auto& piece : boundary) cuts.insert(cuts.end(), {piece.arc.left(), piece.arc.right()});
    std::ranges::sort(cuts);
    Chain<3> over;
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
      const double from = cuts[i], to = cuts[i + 1];
      if (from == to) continue;
      over.clear();
      for (const auto& [arc, count] : boundary) {
        if (arc.left() <= from && to <= arc.right()) over.push_back({arc.between(from, to), count});
      }
      std::ranges::sort(over, {}, [](const Directed<3>& piece) { return area_below(piece.arc); });
      int count = 0;
      for (std::size_t k = 0; k + 1 < over.size(); ++k) {
        if ((count += over[k].count)) add_strip(over[k].arc, over[k + 1].arc, count, 0);
      }
    }
  }

  const Products& products() const { return sum_; }
  // The estimated error of a product, as a share of the smaller element's area.
  double doubt() const { return doubt_ / area_ + noise_; }

 private:
  // Two rules must agree to this share of the element. The longer one, which is kept, is then far better.
  static constexpr double kAgreement = 2e-12, kNegligibleArea = 8 * kUnitRoundoff;
  static constexpr int kMostDepth = 10, kMostSplits = 60;

  static double area_below(const Arc<3>& arc) {
    double area = 0;
    for (const GaussPoint gauss : gauss_rule(5)) {
      const auto [point, tangent] = arc.at(gauss.at);
      area += gauss.weight * point[1] * tangent[0];
    }
    return area;
  }

  void add_strip(const Arc<3>& low, const Arc<3>& high, int count, int depth) {
    const double area = abs(area_below(high) - area_below(low));
    if (area <= kNegligibleArea) return;
    const double allowed = kAgreement * area_ + noise_ * area;
    const int shortest = (rows_.functions.order + columns_.functions.order + 1) / 2 + 2;
    Products best;
    double error = area;
    for (const int more : {0, 2, 5}) {
      const std::optional<Products> found = by_rule(low, high, shortest + more);
      if (!found) break;
      if (more) {
        error = 0;
        for (int i = 0; i < size(); ++i) error = max(error, abs(found->of[i] - best.of[i]));
      }
      best = *found;
      if (error <= allowed) break;
    }
    if (error <= allowed || depth == kMostDepth || splits_ == kMostSplits) {
      for (int i = 0; i < size(); ++i) sum_.of[i] += count * best.of[i];
      doubt_ += error;
      return;
    }
    ++splits_;
    const double x = (low.left() + low.right()) / 2;
    const auto lows = low.split(low.parameter_of(x), x), highs = high.split(high.parameter_of(x), x);
    for (int half = 0; half < 2; ++half) {
      Arc<3> middle;
      for (int i = 0; i < 4; ++i) middle.p[i] = (lows[half].p[i] + highs[half].p[i]) / 2;
      add_strip(lows[half], middle, count, depth + 1);
      add_strip(middle, highs[half], count, depth + 1);
    }
  }

  // Straight lines join the arcs' points of equal parameter. Nothing, if one of them strays from an element.
  std::optional<Products> by_rule(const Arc<3>& low, const Arc<3>& high, int points) const {
    const auto& rule = gauss_rule(2 * points - 1);
    Arc<3> gap;
    for (int i = 0; i < 4; ++i) gap.p[i] = high.p[i] - low.p[i];
    Products products;
    std::optional<Point> first = rows_.map.centre(), second = columns_.map.centre();
    double f[kMostNodes], g[kMostNodes];
    for (const GaussPoint along : rule) {
      const auto [foot, tangent] = low.at(along.at);
      const auto [rise, spread] = gap.at(along.at);
      for (const GaussPoint across : rule) {
        const Point point = foot + across.at * rise;
        first = rows_.map.inverse(point, *first);
        second = &rows_ == &columns_ ? first : columns_.map.inverse(point, *second);
        if (!first || !second) return std::nullopt;
        rows_.functions.fill(*first, f), columns_.functions.fill(*second, g);
        const double weight = along.weight * across.weight * cross(tangent + across.at * spread, rise);
        products.add(weight, f, rows_.functions.count, g, columns_.functions.count);
      }
    }
    return products;
  }

  int size() const { return rows_.functions.count * columns_.functions.count; }

  const MappedFunctions &rows_, &columns_;
  const double area_, noise_;
  Products sum_;
  double doubt_ = 0;
  int splits_ = 0;
};

// Over a whole element, by a rule that is exact in its reference coordinates.
inline Products products_within(const ElementMap& map, const ReferenceFunctions& geometry,
                                const ReferenceFunctions& rows, const ReferenceFunctions& columns) {
  const auto& rule = gauss_rule(rows.order + columns.order + 2 * geometry.order - 1);
  Products products;
  double f[kMostNodes], g[kMostNodes];
  for (const GaussPoint outer : rule) {
    const double height = geometry.corners == 3 ? 1 - outer.at : 1;
    for (const GaussPoint inner : rule) {
      const Point at = 2 * Point{outer.at, height * inner.at} - 1;
      rows.fill(at, f), columns.fill(at, g);
      products.add(4 * outer.weight * inner.weight * height * abs(map(at).jacobian()), f, rows.count, g, columns.count);
    }
  }
  return products;
}

}  // namespace lastbit
