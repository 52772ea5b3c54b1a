// Which old coefficients make each new one, along one axis. See docs/spline-rewriting.md, "Why it is right".
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "splines/problem.hpp"

namespace lastbit {

// A new coefficient is a blend of the old ones from `first` to `first + levels`.
struct Recipe {
  std::int64_t first = 0;
  int levels = 0;
  // It is a blossom of degree `levels` at `arguments`. They lie between the middle two knots of `window`, which differ.
  std::vector<double> window, arguments;
  // Unless this is set. Then it is Bezier coefficient `levels` of a piece of this degree in powers, between `window`'s
  // two.
  std::optional<int> degree_in_powers;
};

class AxisRewrite {
 public:
  // Into Bezier pieces: degree + 1 coefficients for each span.
  AxisRewrite(const SplineAxis& axis, bool in_powers)
      : count(axis.spans * (axis.degree + 1)), axis_(axis), to_pieces_(true), in_powers_(in_powers) {}

  // The inserted knots never descend, and lie within the range.
  AxisRewrite(const SplineAxis& axis, std::int64_t old_count, std::span<const double> inserted)
      : count(old_count + std::ssize(inserted)), axis_(axis), inserted_(inserted) {
    // Each goes after the old knots that equal it, but before those at the range's end. So no width is zero.
    std::int64_t before = axis.degree + 1;
    for (const double knot : inserted) {
      while (axis.knots[before] <= knot && axis.knots[before] < axis.breaks[axis.spans]) ++before;
      places_.push_back(before + std::ssize(places_));
    }
  }

  const std::int64_t count;  // of the new coefficients

  void fill(std::int64_t index, Recipe& recipe) const {
    if (to_pieces_) return fill_piece(index / (axis_.degree + 1), static_cast<int>(index % (axis_.degree + 1)), recipe);
    const auto inserted_up_to = [&](std::int64_t place) {
      return std::ranges::upper_bound(places_, place) - places_.begin();
    };
    const std::int64_t earlier = inserted_up_to(index);
    recipe.arguments.assign(inserted_.begin() + earlier, inserted_.begin() + inserted_up_to(index + axis_.degree));
    fill_window(index - earlier, recipe);
  }

 private:
  void fill_piece(std::int64_t span, int k, Recipe& recipe) const {
    const double start = axis_.breaks[span], end = axis_.breaks[span + 1];
    if (in_powers_) {
      recipe.first = axis_.first[span], recipe.levels = k, recipe.degree_in_powers = axis_.degree;
      recipe.window = {start, end};
      return;
    }
    // The blossom at degree - k starts and k ends, less those that are knots already.
    const std::int64_t at_start = axis_.first[span] + axis_.degree;
    int starts = 0, ends = 0;
    while (starts < axis_.degree - k && axis_.knots[at_start - starts] == start) ++starts;
    while (ends < k && axis_.knots[at_start + 1 + ends] == end) ++ends;
    recipe.arguments.assign(axis_.degree - k - starts, start);
    recipe.arguments.insert(recipe.arguments.end(), k - ends, end);
    fill_window(at_start - starts, recipe);
  }

  // The blossom's other arguments are the old knots that follow knot `last`, and drop out.
  void fill_window(std::int64_t last, Recipe& recipe) const {
    recipe.levels = static_cast<int>(recipe.arguments.size());
    recipe.first = last - recipe.levels;
    const double* knots = axis_.knots + recipe.first + 1;
    recipe.window.assign(knots, knots + recipe.levels);
    recipe.window.insert(recipe.window.end(), knots + axis_.degree, knots + axis_.degree + recipe.levels);
  }

  const SplineAxis& axis_;
  const bool to_pieces_ = false, in_powers_ = false;
  const std::span<const double> inserted_;
  std::vector<std::int64_t> places_;  // of the inserted knots, among all
};

}  // namespace lastbit
