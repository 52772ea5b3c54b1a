// All the roots of a complex polynomial, by Aberth's iteration with a proof (docs/complex-roots.md).
#pragma once

#include <functional>

#include "roots/complex_form.hpp"
#include "roots/complex_starts.hpp"

namespace lastbit {

struct ComplexRoot {
  // Each part is correctly rounded, and is zero only if it is exactly so.
  ComplexDouble value;
  double condition;
};

struct ComplexSearch {
  // Every root, each of them simple; or none, if that stays unproven.
  std::vector<ComplexRoot> roots;
  // Otherwise one approximation for each, from which to go on.
  std::vector<WideComplex> guesses;
};

// The degree is positive, and neither the first coefficient nor the last is zero. `starts` is empty, or has one point
// for each root. `may_go_on(k)` is asked before a sweep with exact residuals, k of which have been made.
ComplexSearch complex_roots(std::span<const ExactComplex> coefficients, std::span<const WideComplex> starts,
                            const std::function<bool(int)>& may_go_on);

}  // namespace lastbit
