// Turns the coefficients that act on a span into its Bézier form, in balls.
#pragma once

#include "arithmetic/ball_quotient.hpp"
#include "arithmetic/precise.hpp"

namespace lastbit {

// Entry `to` becomes the value at `knot` of the line through (low, entry `from`) and (high, the entry after it).
struct Insertion {
  int to, from;
  double low, knot, high;
};

// Inserts each end of the span until it is there n times. `window` holds the 2n knots round the span.
template <class Visit>
void for_each_insertion(const double* window, int n, const Visit& visit) {
  for (int round = 1; round < n; ++round) {
    for (int i = 0; i < n - round && window[i + round - 1] < window[n - 1]; ++i)
      visit(Insertion{i, i, window[i + round - 1], window[n - 1], window[i + n]});
  }
  for (int round = 1; round < n; ++round) {
    for (int i = n; i > round && window[n + i - round] > window[n]; --i)
      visit(Insertion{i, i - 1, window[n - 1], window[n], window[n + i - round]});
  }
}

struct Blend {
  Precise share, rest;

  explicit Blend(const Insertion& step)
      : share(ball_quotient<2>(exactly(two_sum(step.knot, -step.low)), exactly(two_sum(step.high, -step.low)))),
        rest(distilled(PreciseSum().add(exactly(1.0)).add(-share).ball())) {}

  Precise operator()(const Precise& first, const Precise& second) const {
    return distilled(PreciseSum().add_product(rest, first).add_product(share, second).ball());
  }
};

inline void to_bezier_form(const double* window, int n, Precise* row) {
  for_each_insertion(window, n,
                     [row](const Insertion& step) { row[step.to] = Blend(step)(row[step.from], row[step.from + 1]); });
}

}  // namespace lastbit
