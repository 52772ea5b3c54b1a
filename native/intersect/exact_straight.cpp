// Derivation: docs/exact-intersections.md, "Straight curves and points".
#include "exact/gcd.hpp"
#include "intersect/exact_pair.hpp"

namespace lastbit {
namespace {

constexpr auto constant = ExactPolynomial::constant;

ExactPolynomial height_above(const ExactCurve& line, const ExactCurve& curve) {
  const int n = line.degree();
  return line.x[n] * (curve.y - constant(line.y[0])) - line.y[n] * (curve.x - constant(line.x[0]));
}

bool never_stops_inside(const ExactPolynomial& w) {
  const ExactPolynomial inside = ExactPolynomial::identity() * ExactPolynomial::linear(1.0, -1.0);
  return for_each_unit_root(w.derivative(), [&](UnitRoot& x, bool) { return x.sign_of(inside) == 0; });
}

// Where a strictly monotonic w takes a level that it reaches.
std::optional<UnitRoot> place_of(const ExactPolynomial& w, const Dyadic& level) {
  if (w[0] == level || w.at(1.0) == level) return UnitRoot(w[0] != level, 1.0);
  std::optional<UnitRoot> place;
  for_each_unit_root(w - constant(level), [&](UnitRoot& x, bool) { return place = x, true; });
  return place;
}

bool along_one_line(const ExactPair& pair, bool itself) {
  const bool upright = pair.first.x.degree() < 1;
  const ExactPolynomial &u = upright ? pair.first.y : pair.first.x, &v = upright ? pair.second.y : pair.second.x;
  if (!never_stops_inside(u) || !never_stops_inside(v)) return false;
  if (itself) return true;
  Dyadic low = v[0], high = v.at(1.0);
  if (compare(low, high) > 0) std::swap(low, high);
  const Dyadic ends[2] = {u[0], u.at(1.0)};
  const int from_low[2] = {compare(ends[0], low), compare(ends[1], low)};
  const int from_high[2] = {compare(ends[0], high), compare(ends[1], high)};
  if (from_low[0] + from_low[1] == -2 || from_high[0] + from_high[1] == 2) return true;
  const auto level = [&](int end) { return from_low[end] < 0 ? low : from_high[end] > 0 ? high : ends[end]; };
  std::optional<UnitRoot> s0 = place_of(u, level(0)), t0 = place_of(v, level(0));
  if (!s0 || !t0) return false;
  if (level(0) == level(1)) return pair.add(*s0, {*t0}, false);
  const std::optional<UnitRoot> s1 = place_of(u, level(1)), t1 = place_of(v, level(1));
  return s1 && t1 && pair.out.stretch(*s0, *t0, *s1, *t1);
}

}  // namespace

bool point_meetings(const ExactPair& pair) {
  const ExactCurve &a = pair.first, &b = pair.second;
  const ExactPolynomial common =
      a.is_rational() ? gcd(a.x * b.w - b.x * a.w, a.y * b.w - b.y * a.w) : gcd(a.x - b.x, a.y - b.y);
  const UnitRoot start(0.0, 1.0), end(1.0, 1.0);
  if (common.is_zero()) return pair.out.stretch(start, start, end, end);
  return for_each_unit_root(common, [&](UnitRoot& r, bool) {
    return pair.first.degree() == 0 ? pair.out.stretch(start, r, end, r) : pair.out.stretch(r, start, r, end);
  });
}

bool straight_meetings(const ExactPair& pair, bool itself) {
  const ExactPolynomial of_s = height_above(pair.second, pair.first), of_t = height_above(pair.first, pair.second);
  if (of_s.is_zero()) return along_one_line(pair, itself);
  return for_each_unit_root(of_s, [&](UnitRoot& s, bool s_simple) {
    return for_each_unit_root(of_t, [&](UnitRoot& t, bool t_simple) { return pair.add(s, {t}, s_simple && t_simple); });
  });
}

}  // namespace lastbit
