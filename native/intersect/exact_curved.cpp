// Derivation: docs/exact-intersections.md, "Elimination".
#include <algorithm>

#include "exact/gcd.hpp"
#include "intersect/exact_pair.hpp"

namespace lastbit {
namespace {

// Whether the first curve, at the second's node, runs parallel to the branch t or stands still.
bool follows_branch(const ExactPair& pair, UnitRoot& s, UnitRoot& t, const ExactPolynomial& node) {
  const auto reduced = [&](const ExactPolynomial& axis) {
    const ExactPolynomial slope = axis.derivative();
    return node[2] * slope - slope[2] * node;
  };
  const ExactPolynomial x = reduced(pair.second.x), y = reduced(pair.second.y);
  const auto term = [&](int i) { return y[i] * pair.first.x.derivative() - x[i] * pair.first.y.derivative(); };
  const ExactPolynomial a = term(0), b = term(1);
  const int b_sign = s.sign_of(b);
  if (b_sign == 0) return s.sign_of(a) == 0;
  return s.sign_of(node[2] * a * a - node[1] * a * b + node[0] * b * b) == 0 &&
         b_sign * s.sign_of(node[1] * b - node[2] * 2.0 * a) == t.sign_of(node.derivative());
}

bool through_double_point(const ExactPair& pair, UnitRoot& s) {
  const auto [node, cusp] = split_by_multiplicity(double_point_parameters(pair.second));
  const bool is_node = node.degree() > 0;
  auto ts = unit_roots(is_node ? node : cusp);
  return ts && std::ranges::all_of(
                   *ts, [&](UnitRoot& t) { return pair.add(s, {t}, is_node && !follows_branch(pair, s, t, node)); });
}

bool along_one_curve(const ExactPair& pair, const Elimination& found) {
  if (pair.first.degree() != pair.second.degree()) return false;
  // t = map(s) / unit.
  const ExactPolynomial map = found.bottom.leading().sign() * scaled_quotient(found.top, found.bottom);
  const Dyadic unit = magnitude(found.bottom.leading()), ends[2] = {map[0], map[0] + map[1]};
  const bool rising = map[1].sign() > 0;
  const int least_against_one = compare(ends[!rising], unit), most_against_zero = ends[rising].sign();
  if (least_against_one < 0 && most_against_zero > 0) {
    const auto t = [&](int end) {
      return ends[end].sign() < 0 ? Dyadic() : compare(ends[end], unit) > 0 ? unit : ends[end];
    };
    const auto s = [&](int end) { return UnitRoot(magnitude(t(end) - map[0]), magnitude(map[1])); };
    if (!pair.out.stretch(s(0), {t(0), unit}, s(1), {t(1), unit})) return false;
  } else if (least_against_one == 0 || most_against_zero == 0) {
    UnitRoot s((least_against_one == 0) != rising, 1.0), t(least_against_one == 0, 1.0);
    if (!pair.add(s, {t}, false)) return false;
  }
  return node_crossings(pair, rising, false);
}

}  // namespace

bool node_crossings(const ExactPair& pair, bool rising, bool itself) {
  const ExactPolynomial of_s = double_point_parameters(pair.first);
  if (compare(of_s[1] * of_s[1], of_s[0] * of_s[2] * 4.0) <= 0) return true;
  const ExactPolynomial of_t = double_point_parameters(pair.second);
  auto ss = unit_roots(of_s), ts = unit_roots(of_t);
  if (!ss || !ts) return false;
  for (UnitRoot& s : *ss) {
    const bool s_later = s.sign_of(of_s.derivative()) > 0;
    for (UnitRoot& t : *ts) {
      const bool other_branch = (s_later != (t.sign_of(of_t.derivative()) > 0)) == rising;
      if (other_branch && !(itself && s_later) && !pair.add(s, {t}, true)) return false;
    }
  }
  return true;
}

bool eliminated_meetings(const ExactPair& pair) {
  const Elimination found = eliminate(pair.second, pair.first);
  if (found.resultant.is_zero()) return along_one_curve(pair, found);
  return for_each_unit_root(found.resultant, [&](UnitRoot& s, bool simple) {
    const int side = s.sign_of(found.bottom);
    if (side == 0) return through_double_point(pair, s);
    if (side * s.sign_of(found.top) < 0 || side * s.sign_of(found.bottom - found.top) < 0) return true;
    return pair.add(s, {s, found.top, found.bottom}, simple, [&](const Dyadic& factor) {
      return s.rounded(factor * found.resultant.derivative(), found.weight);
    });
  });
}

}  // namespace lastbit
