#include "intersect/exact_pair.hpp"

namespace lastbit {

std::optional<Parameter> rounded(const ExactParameter& t) {
  const double value = t.root.rounded(t.top, t.bottom);
  if (value < 0x1p-200 && t.root.sign_of(t.top) != 0) return std::nullopt;
  if (value <= 0.75) return Parameter{value, 1 - value};
  const ExactPolynomial gap = t.bottom - t.top;
  const double rest = t.root.rounded(gap, t.bottom);
  if (rest < 0x1p-200 && t.root.sign_of(gap) != 0) return std::nullopt;
  return Parameter{value, rest};
}

bool solve_exactly(const ExactPair& pair, bool itself) {
  // Beyond this FLINT's asymptotically fast algebra is the better choice, and its effort is governed.
  constexpr int kLargestResultant = 18;
  const ExactCurve &a = pair.first, &b = pair.second;
  if (a.degree() == 0 || b.degree() == 0) return point_meetings(pair);
  if (!a.is_rational() && is_straight(a) && is_straight(b)) return straight_meetings(pair, itself);
  if (itself) return is_invertible(a) && node_crossings(pair, true, true);
  if (a.degree() * b.degree() > kLargestResultant) return false;
  if (is_invertible(a) && (a.degree() < b.degree() || !is_invertible(b))) {
    // Invertible curves that overlap have equal degrees, so only points come back.
    return eliminated_meetings({b, a, pair.out, true});
  }
  return is_invertible(b) && eliminated_meetings(pair);
}

}  // namespace lastbit
