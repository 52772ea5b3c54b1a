// The shares of the old coefficients in a new one: in balls, or exactly over a common denominator.
#pragma once

#include "arithmetic/ball_quotient.hpp"
#include "arithmetic/precise.hpp"
#include "rewrite/recipe.hpp"

namespace lastbit {

inline void enclose_shares(const Recipe& recipe, std::vector<Precise>& of) {
  const int levels = recipe.levels;
  const auto difference = [](double a, double b) { return exactly(two_sum(a, -b)); };
  of.assign(levels + 1, precise(1));
  for (int level = 1; level <= levels; ++level) {
    if (recipe.degree_in_powers) {
      const Precise step = product<2>(difference(recipe.window[1], recipe.window[0]), exactly(levels - level + 1.0));
      of[level] = ball_quotient<2>(product<2>(of[level - 1], step), exactly(*recipe.degree_in_powers - level + 1.0));
      continue;
    }
    const double x = recipe.arguments[level - 1];
    Precise carried = precise(0);
    for (int j = 0; j < level; ++j) {
      const double left = recipe.window[levels - level + j], right = recipe.window[levels + j];
      const Precise share = ball_quotient<2>(of[j], difference(right, left));
      of[j] = plus_product(carried, share, difference(right, x));
      carried = product<2>(share, difference(x, left));
    }
    of[level] = carried;
  }
}

// For a Dyadic or an Unrounded.
template <class T>
class ExactShares {
 public:
  std::vector<T> of;
  T denominator;  // positive

  // `step()` is called before each long operation, and may throw.
  template <class Step>
  void set(const Recipe& recipe, const Step& step) {
    of.assign(recipe.levels + 1, 1.0);
    denominator = 1.0;
    for (int level = 1; level <= recipe.levels; ++level)
      recipe.degree_in_powers ? add_power(recipe, level) : add_argument(recipe, level, step);
  }

 private:
  void add_power(const Recipe& recipe, int level) {
    of[level] = of[level - 1] * ((T(recipe.window[1]) - recipe.window[0]) * T(recipe.levels - level + 1.0));
    const T below = *recipe.degree_in_powers - level + 1.0;
    for (int j = 0; j < level; ++j) of[j] = of[j] * below;
    denominator = denominator * below;
  }

  template <class Step>
  void add_argument(const Recipe& recipe, int level, const Step& step) {
    const double *left = &recipe.window[recipe.levels - level], *right = &recipe.window[recipe.levels];
    T common = 1.0, carried = 0.0;
    widths_.clear();
    for (int j = 0; j < level; ++j) {
      const T width = T(right[j]) - left[j];
      if (std::find(widths_.begin(), widths_.end(), width) == widths_.end()) common = common * width;
      widths_.push_back(width);
    }
    const T x = recipe.arguments[level - 1];
    for (int j = 0; j < level; ++j) {
      step();
      const T share = of[j] * exact_quotient(common, widths_[j]);
      of[j] = carried + share * (T(right[j]) - x);
      carried = share * (x - left[j]);
    }
    of[level] = carried;
    denominator = denominator * common;
  }

  std::vector<T> widths_;
};

}  // namespace lastbit
