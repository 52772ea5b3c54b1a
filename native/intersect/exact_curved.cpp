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
  const RootsByMultiplicity parts = split_by_multiplicity(double_point_parameters(pair.second));
  const ExactPolynomial &node = parts.simple, &cusp = parts.multiple;
  const bool is_node = node.degree() > 0;
  auto ts = unit_roots(is_node ? node : cusp);
  return ts && std::ranges::all_of(
                   *ts, [&](UnitRoot& t) { return pair.add(s, {t}, is_node && !follows_branch(pair, s, t, node)); });
}

// A number top / bottom, with a positive bottom.
struct Fraction {
  Dyadic top, bottom;
};

// The graph of t = top(s) / bottom(s) in the unit square. Both are linear and coprime, and t is not constant.
bool along_the_graph(const ExactPair& pair, const ExactPolynomial& top, const ExactPolynomial& bottom) {
  // t is in [0, 1] where top * rest >= 0, and that product changes sign at each of its roots.
  const ExactPolynomial rest = bottom - top;
  Fraction marks[4] = {{0.0, 1.0}};
  int count = 1;
  for (const ExactPolynomial* p : {&top, &rest}) {
    if ((*p)[0].sign() * ((*p)[0] + (*p)[1]).sign() < 0) marks[count++] = {magnitude((*p)[0]), magnitude((*p)[1])};
  }
  if (count == 3 && compare(marks[1].top * marks[2].bottom, marks[2].top * marks[1].bottom) > 0) {
    std::swap(marks[1], marks[2]);
  }
  marks[count++] = {1.0, 1.0};
  const auto at = [](const ExactPolynomial& p, const Fraction& x) { return p[0] * x.bottom + p[1] * x.top; };
  const auto is_inside = [&](const Fraction& x) { return at(top, x).sign() * at(rest, x).sign() >= 0; };
  const auto s = [&](int i) { return UnitRoot(marks[i].top, marks[i].bottom); };
  const auto t = [&](int i) { return UnitRoot(magnitude(at(top, marks[i])), magnitude(at(bottom, marks[i]))); };
  bool arrives = false;
  for (int i = 0; i < count; ++i) {
    const bool leaves =
        i + 1 < count && is_inside({marks[i].top + marks[i + 1].top, marks[i].bottom + marks[i + 1].bottom});
    if (leaves && !pair.out.stretch(s(i), t(i), s(i + 1), t(i + 1))) return false;
    if (!leaves && !arrives && is_inside(marks[i])) {
      UnitRoot on_first = s(i), on_second = t(i);
      if (!pair.add(on_first, {on_second}, false)) return false;
    }
    arrives = leaves;
  }
  return true;
}

bool misses_its_node(const ExactCurve& curve) {
  const ExactPolynomial node = double_point_parameters(curve);
  if (compare(node[1] * node[1], node[0] * node[2] * 4.0) <= 0) return true;
  const auto places = unit_roots(node);
  return places && places->empty();
}

bool along_one_curve(const ExactPair& pair, const Elimination& found) {
  if (pair.first.degree() != pair.second.degree()) return false;
  if (pair.first.is_rational()) {
    const ExactPolynomial common = gcd(found.top, found.bottom);
    return (misses_its_node(pair.first) || misses_its_node(pair.second)) &&
           along_the_graph(pair, scaled_quotient(found.top, common), scaled_quotient(found.bottom, common));
  }
  const ExactPolynomial map = scaled_quotient(found.top, found.bottom);
  return along_the_graph(pair, map, ExactPolynomial::constant(found.bottom.leading())) &&
         node_crossings(pair, map[1].sign() == found.bottom.leading().sign(), false);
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
    if (side == 0) return pair.first.is_rational() ? s.sign_of(found.at_infinity) != 0 : through_double_point(pair, s);
    if (side * s.sign_of(found.top) < 0 || side * s.sign_of(found.bottom - found.top) < 0) return true;
    return pair.add(s, {s, found.top, found.bottom}, simple, [&](const Dyadic& factor) {
      return s.rounded(factor * found.resultant.derivative(), found.weight);
    });
  });
}

}  // namespace lastbit
