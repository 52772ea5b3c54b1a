#include "roots/roots.hpp"

#include <cmath>

#include "roots/isolate.hpp"

namespace lastbit {
namespace {

// Compensated Newton steps, until the signs half an ulp to each side differ.
std::optional<Root> polish(const Form& p, const Form& slope, double t) {
  for (int step = 0; step < 6; ++step) {
    const Precise steepness = slope.at(precise(t));
    const double before = t;
    t -= centre(p.at(precise(t))) / centre(steepness);
    if (!(abs(t) > 0x1p-900 && abs(t) < 0x1p900)) break;
    if (abs(t - before) > 1e-14 * abs(t)) continue;
    const auto sign_towards = [&](double side) { return proven_sign(p.at(precise(t, (neighbour(t, side) - t) / 2))); };
    if (sign_towards(-1) * sign_towards(1) < 0 && steepness.radius < 1e-9 * abs(centre(steepness))) {
      return Root{t, 1, p.estimate(t).magnitude / abs(centre(steepness)) / abs(t)};
    }
  }
  return std::nullopt;
}

// A power of two above every root's size (Fujiwara's bound).
double root_bound(const Form& p) {
  const int n = p.degree(), top = std::ilogb(p.d[n].limb[0]);
  double exponent = -1000;
  for (int i = 0; i < n; ++i) {
    if (p.d[i].limb[0] != 0) exponent = max(exponent, (std::ilogb(p.d[i].limb[0]) + 2.0 - top) / (n - i));
  }
  return std::ldexp(2.0, static_cast<int>(std::ceil(exponent)));
}

// Appends the roots strictly between the ends.
bool add_roots(const Form& p, double low, double high, std::vector<Root>& roots) {
  if (low > high || p.degree() == 0) return true;
  std::vector<Bracket> brackets;
  if (!Isolation(p).run(low, high, brackets)) return false;
  if (brackets.empty()) return true;
  const Form slope = p.derivative();
  for (const Bracket& bracket : brackets) {
    const std::optional<Root> root = polish(p, slope, approach(p, slope, bracket));
    // As many disjoint changes of sign as there are roots: each holds exactly one.
    if (!root || !(low < root->value && root->value < high)) return false;
    roots.push_back(*root);
    low = root->value;
  }
  return true;
}

}  // namespace

std::optional<std::vector<Root>> proven_roots(bool bernstein, std::span<const double> leading,
                                              std::span<const double> trailing, double low, double high) {
  const int n = static_cast<int>(leading.size()) - 1;
  double largest = 0;
  for (const double c : leading) largest = max(largest, abs(c));
  if (n > kLargestPreciseDegree || !(largest > 0x1p-1000)) return std::nullopt;
  const double scale = std::ldexp(1.0, -std::ilogb(largest));

  // Zeros at the ends of the list are factors of t and of B.
  int first = 0, last = n;
  while (leading[first] == 0) ++first;
  while (leading[last] == 0) --last;
  Form p{bernstein, {}};
  p.d.reserve(last - first + 1);
  for (int i = first; i <= last; ++i) {
    Precise c = precise(leading[i] * scale);
    if (leading[i] != 0 && abs(c.limb[0]) < 0x1p-700) return std::nullopt;
    if (!trailing.empty()) c = {{c.limb[0], trailing[i] * scale}, abs(c.limb[0]) * 0x1p-104};
    p.d.push_back(bernstein ? distilled(product<2>(c, binomials(n)[i])) : c);
  }

  std::vector<Root> roots;
  if (bernstein) {
    if (!add_roots(p, low, high, roots)) return std::nullopt;
  } else {
    // On one side of zero, the Bernstein coefficients are as well conditioned as the monomial ones.
    const double bound = root_bound(p);
    if (low < 0 && !add_roots(p, max(low, -bound), min(high, 0), roots)) return std::nullopt;
    if (high > 0 && !add_roots(p, max(low, 0), min(high, bound), roots)) return std::nullopt;
  }
  const auto add_factor = [&](double t, int count, double condition) {
    if (count == 0 || t < low || t > high) return;
    const auto after = std::ranges::find_if(roots, [t](const Root& root) { return root.value >= t; });
    roots.insert(after, {t, count, count == 1 ? condition : kInfinity});
  };
  // A root of the remaining factor that rounds to 1 could lie on either side of it.
  if (bernstein && last < n && std::ranges::count(roots, 1.0, &Root::value)) return std::nullopt;
  add_factor(0, first, kInfinity);
  if (bernstein) add_factor(1, n - last, 0);
  return roots;
}

}  // namespace lastbit
