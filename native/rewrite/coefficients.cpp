#include "rewrite/coefficients.hpp"

#include <utility>

#include "arithmetic/dyadic.hpp"
#include "evaluate/exact_results.hpp"
#include "rewrite/shares.hpp"
#include "rewrite/unrounded.hpp"

namespace lastbit {
namespace {

struct Rounded {
  double value, bound;

  Rounded(double nearest, bool is_exact) : value(nearest + 0.0), bound(is_exact ? 0 : rounding_bound(nearest)) {}
};

void spend(TimeBudget& budget) {
  if (!budget.lasts()) throw OutOfExactTime();
}

// One axis's recipe, and its shares in each arithmetic once they are asked for.
class Blend {
 public:
  explicit Blend(const AxisRewrite& axis) : axis_(axis) {}

  Recipe recipe;

  void move_to(std::int64_t index) {
    if (index == index_) return;
    axis_.fill(index_ = index, recipe);
    has_balls_ = has_short_ = has_long_ = false;
  }

  const std::vector<Precise>& balls() {
    if (!std::exchange(has_balls_, true)) enclose_shares(recipe, balls_);
    return balls_;
  }

  const ExactShares<Unrounded>& in_doubles() {
    if (!std::exchange(has_short_, true)) short_.set(recipe, [] {});
    return short_;
  }

  const ExactShares<Dyadic>& in_dyadics(TimeBudget& budget) {
    if (std::exchange(has_long_, true)) return long_;
    if (in_doubles().denominator.holds() && std::ranges::all_of(short_.of, &Unrounded::holds)) {
      long_.of.clear();
      for (const Unrounded share : short_.of) long_.of.emplace_back(share.value);
      long_.denominator = short_.denominator.value;
    } else {
      long_.set(recipe, [&] { spend(budget); });
    }
    return long_;
  }

 private:
  const AxisRewrite& axis_;
  std::int64_t index_ = -1;
  bool has_balls_ = false, has_short_ = false, has_long_ = false;
  std::vector<Precise> balls_;
  ExactShares<Unrounded> short_;
  ExactShares<Dyadic> long_;
};

// A column is one of a control point's numbers. A rational spline's coordinates are ratios of weighted sums.
class Rewriter {
 public:
  explicit Rewriter(const Rewrite& job) : job_(job), spline_(job.spline), x_(job.x), y_(job.y) {}

  void fill(std::int64_t point) {
    x_.move_to(point / job_.y.count), y_.move_to(point % job_.y.count);
    corner_ = spline_.points + x_.recipe.first * spline_.row + y_.recipe.first * spline_.width;
    weight_.reset();
    for (int column = 0; column < spline_.width; ++column) {
      const Rounded found = rounded(column);
      job_.values[point * spline_.width + column] = found.value;
      job_.bounds[point * spline_.width + column] = found.bound;
    }
  }

 private:
  const double* at(int i, int j) const { return corner_ + i * spline_.row + j * spline_.width; }
  bool is_ratio(int column) const { return spline_.rational && column < spline_.columns; }

  Rounded rounded(int column) {
    if (is_constant(column)) return {corner_[column], true};
    Precise ball = enclosed(column);
    if (is_ratio(column)) {
      if (!weight_) weight_ = enclosed(spline_.columns);
      ball = ball_quotient<2>(ball, *weight_);
    }
    // A ball that holds its nearest double leaves open whether that is exact.
    ball = distilled(ball);
    const std::optional<double> nearest = proven_nearest(ball);
    if (nearest && abs(ball.limb[1]) > ball.radius * kRadiusMargin) return {*nearest, false};

    const auto [short_top, short_bottom] = fraction(x_.in_doubles(), y_.in_doubles(), column, [] {});
    const double ratio = short_top.value / short_bottom.value;
    if (short_top.value == 0) return {0, true};
    if (is_moderate(short_top.value) && is_moderate(short_bottom.value))
      return {ratio, exact_quotient(short_top, short_bottom).holds()};

    TimeBudget budget(job_.exact_seconds_left);
    const auto [top, bottom] = fraction(x_.in_dyadics(budget), y_.in_dyadics(budget), column, [&] { spend(budget); });
    const double value = nearest ? *nearest : nearest_ratio(top, bottom);
    spend(budget);
    return {value, abs(value) < kInfinity && bottom * value == top};
  }

  // Nothing underflows or overflows in the quotient of two such, or in checking it.
  static bool is_moderate(double x) { return abs(x) > 0x1p-400 && abs(x) < 0x1p400; }

  // The shares of B-splines add up to 1, and so does that of the constant term.
  bool is_constant(int column) const {
    for (int i = 0; i <= x_.recipe.levels; ++i) {
      for (int j = !i; j <= y_.recipe.levels; ++j) {
        if (at(i, j)[column] != (spline_.in_powers ? 0 : corner_[column])) return false;
      }
    }
    return true;
  }

  Precise enclosed(int column) {
    const std::vector<Precise>&in_x = x_.balls(), &in_y = y_.balls();
    const auto term = [&](int i, int j) {
      const double* point = at(i, j);
      return is_ratio(column) ? product<2>(exactly(point[column]), exactly(point[spline_.columns]))
                              : precise(point[column]);
    };
    Precise sum = precise(0);
    for (int i = 0; i <= x_.recipe.levels; ++i) {
      Precise along = y_.recipe.levels ? precise(0) : term(i, 0);
      for (int j = 0; y_.recipe.levels && j <= y_.recipe.levels; ++j) along = plus_product(along, in_y[j], term(i, j));
      sum = plus_product(sum, in_x[i], along);
    }
    return sum;
  }

  template <class T, class Step>
  std::pair<T, T> fraction(const ExactShares<T>& x, const ExactShares<T>& y, int column, const Step& step) const {
    const auto sum = [&](int of) {
      T total = 0.0;
      for (int i = 0; i <= x_.recipe.levels; ++i) {
        if (y_.recipe.levels) step();
        T along = 0.0;
        for (int j = 0; j <= y_.recipe.levels; ++j) {
          const double* point = at(i, j);
          along = along + y.of[j] * (is_ratio(of) ? T(point[of]) * point[spline_.columns] : T(point[of]));
        }
        total = total + x.of[i] * along;
      }
      return total;
    };
    return {sum(column), is_ratio(column) ? sum(spline_.columns) : x.denominator * y.denominator};
  }

  const Rewrite& job_;
  const SplineView& spline_;
  Blend x_, y_;
  const double* corner_ = nullptr;
  std::optional<Precise> weight_;
};

}  // namespace

void rewrite_points(const Rewrite& job, std::int64_t from, std::int64_t to) {
  Rewriter rewriter(job);
  for (std::int64_t point = from; point < to; ++point) rewriter.fill(point);
}

}  // namespace lastbit
