// Settles points one at a time in long numbers, which grow until the rounding is proven or nothing is lost.
// Poles, overflow and points that FLINT does faster stay open, for Python.
#include <cmath>

#include "evaluate/batch.hpp"
#include "evaluate/exact_results.hpp"
#include "evaluate/long_sums.hpp"

namespace lastbit {
namespace {

// In products of two words: about a millisecond.
constexpr double kMostCost = 4e5;

bool all_columns(const RoundedEvaluation& job, const auto& holds) {
  for (const Net* net : {job.numerator, job.denominator}) {
    if (net && !std::ranges::all_of(findings_of(*net).columns, [&](const auto& c) { return holds(*net, c); }))
      return false;
  }
  return true;
}

// Then Horner's scheme, with no cuts, is quicker than the basis functions.
bool has_few_powers(const RoundedEvaluation& job) {
  return is_short(job) || all_columns(job, [](const Net&, const ExactColumn& column) {
           return column.powers && column.powers->terms() <= 8;
         });
}

class LastStage {
 public:
  LastStage(const RoundedEvaluation& job, bool balls_failed)
      : job_(job),
        net_(*job.numerator),
        short_(net_.owner->given_powers || has_few_powers(job)),
        first_words_(balls_failed ? 9 : 3) {
    if (!net_.owner->given_powers) top_.emplace(net_);
    if (job.denominator) bottom_.emplace(*job.denominator);
  }

  bool settle(std::int64_t point) {
    const double x = x_of(job_.points, point), y = y_of(job_.points, point);
    if (!(abs(x) < kInfinity && abs(y) < kInfinity)) return false;
    if (short_ && from_powers(point, x, y)) return true;
    for (int words = first_words_; top_ && top_->cost(words, x, y) <= kMostCost; words *= 3) {
      top_->set(words, x, y);
      LongSum below{1.0, {}, {}};
      if (bottom_) bottom_->set(words, x, y), below = bottom_->column(0);
      bool open = false, exact = below.radius.is_zero();
      for (int column = 0; column < net_.columns; ++column) {
        if (!is_open(point, column)) continue;
        const LongSum sum = top_->column(column);
        open |= !store(point, column, sum, below);
        exact &= sum.radius.is_zero();
      }
      if (!open || exact) return !open;
    }
    return false;
  }

 private:
  bool is_open(std::int64_t point, int column) const {
    return std::isnan(job_.results.values[point * net_.columns + column]);
  }

  // An earlier stage has left the sum of the terms' sizes in the place of the condition number, if it knew it.
  bool from_powers(std::int64_t point, const Dyadic& x, const Dyadic& y) const {
    const LongSum below{
        bottom_ ? findings_of(*job_.denominator).columns[0].powers->at(x, y) : findings_of(net_).divisor, {}, {}};
    for (int column = 0; column < net_.columns; ++column) {
      if (!is_open(point, column)) continue;
      const double* conditions = job_.results.condition_numbers;
      const double size = conditions ? conditions[point * net_.columns + column] : 0;
      const Dyadic value = findings_of(net_).columns[column].powers->at(x, y);
      if (!(size < kInfinity) && !value.is_zero()) return false;
      if (!store(point, column, {value, {}, value.is_zero() ? 0.0 : size * findings_of(net_).divisor}, below))
        return false;
    }
    return true;
  }

  bool store(std::int64_t point, int column, const LongSum& top, const LongSum& bottom) const {
    // Enclosures this narrow keep their signs, and give the condition number.
    const auto is_narrow = [](const LongSum& x) {
      return x.radius.is_zero() || (!x.value.is_zero() && x.value.highest_bit() > x.radius.highest_bit() + 50);
    };
    if (bottom.value.is_zero() || !is_narrow(top) || !is_narrow(bottom)) return false;
    const int exponent = net_.column[column].exponent - (bottom_ ? job_.denominator->column[0].exponent : 0);
    const auto size_at = [&](double side) {
      const Dyadic above = magnitude(top.value) + top.radius * side;
      return bottom_ || net_.owner->given_powers
                 ? nearest_ratio(above, magnitude(bottom.value) - bottom.radius * side, exponent)
                 : above.nearest(exponent);
    };
    const double size = size_at(1);
    if (size == kInfinity || (!(top.radius.is_zero() && bottom.radius.is_zero()) && size != size_at(-1))) return false;

    const std::int64_t place = point * net_.columns + column;
    const Results& to = job_.results;
    const bool zero = top.value.is_zero();
    to.values[place] = top.value.sign() * bottom.value.sign() < 0 ? -size : size;
    if (to.error_bounds) to.error_bounds[place] = zero ? 0 : rounding_bound(size);
    if (to.condition_numbers) {
      const std::int64_t scale = zero ? 0 : -top.value.highest_bit() - 1;
      to.condition_numbers[place] =
          zero ? kInfinity : 2 * (top.size.nearest(scale - 1) / abs(top.value.nearest(scale)));
    }
    return true;
  }

  const RoundedEvaluation& job_;
  const Net& net_;
  std::optional<LongSums> top_, bottom_;
  const bool short_;
  const int first_words_;
};

}  // namespace

bool is_short(const RoundedEvaluation& job) {
  return all_columns(job, [](const Net& net, const ExactColumn& column) {
    return column.powers && 4 * (column.powers->terms() + 2) <= net.terms && column.powers->terms() <= 32;
  });
}

std::int64_t settle_exactly(const RoundedEvaluation& job, const std::int64_t* points, std::int64_t count,
                            bool balls_failed) {
  if (!all_columns(job, [](const Net& net, const ExactColumn& column) {
        return net.owner->given_powers || !column.coefficients.empty();
      }))
    return count;
  TimeBudget budget(job.exact_seconds_left);
  if (!budget.lasts()) return count;
  LastStage stage(job, balls_failed);
  std::int64_t open = count;
  for (std::int64_t i = 0; i < count; ++i) {
    open -= stage.settle(points[i]);
    if ((i % 16 == 15 || i == count - 1) && !budget.lasts()) break;
  }
  return open;
}

}  // namespace lastbit
