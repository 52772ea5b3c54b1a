// Descartes' rule of signs on exact Bernstein coefficients.
#include <algorithm>

#include "exact/deep_isolation.hpp"
#include "exact/gcd.hpp"

namespace lastbit {
namespace {

using Coefficients = std::vector<Dyadic>;

int sign_changes(const Coefficients& b) {
  int changes = 0, last = 0;
  for (const Dyadic& x : b) {
    changes += x.sign() * last < 0;
    if (!x.is_zero()) last = x.sign();
  }
  return changes;
}

// Returns the left half and leaves the right, both times 2^degree.
Coefficients halve(Coefficients& b) {
  const int n = static_cast<int>(b.size()) - 1;
  Coefficients left(n + 1);
  for (int k = 0; k <= n; ++k) {
    left[k] = b[0].times_two_to(n - k);
    for (int i = 0; i < n - k; ++i) b[i] += b[i + 1];
  }
  for (int i = 1; i <= n; ++i) b[i] = b[i].times_two_to(i);
  return left;
}

// Newton's method in plain arithmetic, kept inside a bracket. Nothing rests on its accuracy.
double guess_root(const Coefficients& exact) {
  std::int64_t top = exact[0].highest_bit();
  for (const Dyadic& x : exact) top = x.is_zero() ? top : std::max(top, x.highest_bit());
  const int n = static_cast<int>(exact.size()) - 1;
  std::vector<double> rising(n + 1), b;
  for (int i = 0; i <= n; ++i) rising[i] = -exact[0].sign() * exact[i].nearest(-top);
  double low = 0, high = 1, x = 0.5;
  for (int step = 0; step < 40; ++step) {
    b = rising;
    for (int k = n; k > 1; --k) {
      for (int i = 0; i < k; ++i) b[i] = (1 - x) * b[i] + x * b[i + 1];
    }
    const double value = (1 - x) * b[0] + x * b[1], next = x - value / (n * (b[1] - b[0]));
    if (abs(next - x) < 0x1p-42) break;
    (value < 0 ? low : high) = x;
    x = low < next && next < high ? next : (low + high) / 2;
  }
  return x;
}

// Appends the roots in the open interval from `low`, of width 2^-depth.
bool isolate(const ExactPolynomial& p, Coefficients b, const Dyadic& low, int depth, const MayHalve& may_halve,
             std::vector<UnitRoot>& roots) {
  const int changes = sign_changes(b);
  if (changes == 0) return true;
  if (changes == 1 && !b.front().is_zero() && !b.back().is_zero()) {
    roots.emplace_back(p, low, low + Dyadic(1.0).times_two_to(-depth), guess_root(b));
    return true;
  }
  if (!may_halve(depth)) return false;
  const Dyadic middle = low + Dyadic(1.0).times_two_to(-depth - 1);
  if (!isolate(p, halve(b), low, depth + 1, may_halve, roots)) return false;
  if (b.front().is_zero()) roots.emplace_back(middle, 1.0);
  return isolate(p, std::move(b), middle, depth + 1, may_halve, roots);
}

}  // namespace

std::optional<std::vector<UnitRoot>> unit_roots(const ExactPolynomial& square_free, int deepest) {
  return unit_roots(square_free, [=](int depth) { return depth < deepest; });
}

std::optional<std::vector<UnitRoot>> unit_roots(const ExactPolynomial& square_free, const MayHalve& may_halve) {
  ExactPolynomial p = square_free;
  std::vector<UnitRoot> roots;
  if (p.degree() < 1) return roots;
  roots.reserve(p.degree());
  const bool at_zero = p[0].is_zero(), at_one = p.at(1.0).is_zero();
  if (at_zero) p = scaled_quotient(p, ExactPolynomial::identity()), roots.emplace_back(0.0, 1.0);
  if (at_one) p = scaled_quotient(p, ExactPolynomial::linear(-1.0, 1.0));
  if (p.degree() == 1) {
    if (p[0].sign() != p.at(1.0).sign()) roots.emplace_back(magnitude(p[0]), magnitude(p[1]));
  } else if (!isolate(p, p.scaled_bernstein(), 0.0, 0, may_halve, roots)) {
    return std::nullopt;
  }
  if (at_one) roots.emplace_back(1.0, 1.0);
  return roots;
}

bool for_each_unit_root(const ExactPolynomial& p, const std::function<bool(UnitRoot&, bool)>& visit, int deepest) {
  const RootsByMultiplicity parts = split_by_multiplicity(p);
  for (const bool simple : {false, true}) {
    auto roots = unit_roots(simple ? parts.simple : parts.multiple, deepest);
    if (!roots || !std::ranges::all_of(*roots, [&](UnitRoot& x) { return visit(x, simple); })) return false;
  }
  return true;
}

}  // namespace lastbit
