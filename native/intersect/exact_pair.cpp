#include "intersect/exact_pair.hpp"

#include "intersect/meeting_condition.hpp"

namespace lastbit {
namespace {

// Nothing if it is so near an end that the condition number's terms could underflow.
std::optional<Parameter> rounded(const ExactParameter& t) {
  const double value = t.root.rounded(t.top, t.bottom);
  if (value < 0x1p-200 && t.root.sign_of(t.top) != 0) return std::nullopt;
  if (value <= 0.75) return Parameter{value, 1 - value};
  const ExactPolynomial gap = t.bottom - t.top;
  const double rest = t.root.rounded(gap, t.bottom);
  if (rest < 0x1p-200 && t.root.sign_of(gap) != 0) return std::nullopt;
  return Parameter{value, rest};
}

}  // namespace

ExactBezier::ExactBezier(Coordinates coordinates) : points(coordinates) {
  for (int axis = 0; axis < 2; ++axis) {
    std::vector<Dyadic> column(degree_of(points) + 1);
    for (std::size_t i = 0; i < column.size(); ++i) column[i] = points[2 * i + axis];
    (axis ? y : x) = ExactPolynomial::from_bernstein(std::move(column));
  }
}

bool ExactPair::add(UnitRoot& s, const ExactParameter& t, bool transversal,
                    const std::function<double(const Dyadic&)>& determinant) const {
  const std::optional<Parameter> near_s = rounded({s}), near_t = rounded(t);
  if (!near_s || !near_t) return false;
  std::optional<double> condition = kInfinity;
  if (transversal) {
    const Motion a(first.points, *near_s, scale), b(second.points, *near_t, scale);
    const std::optional<double> plain = plain_determinant(a, b);
    if (!plain && !determinant) return false;
    condition = meeting_condition(*near_s, *near_t, a, b, plain ? *plain : determinant(Dyadic(scale[0]) * scale[1]));
  }
  if (!condition) return false;
  out.points.push_back({near_s->value, near_t->value, s.rounded(first.x), s.rounded(first.y), *condition, transversal});
  return true;
}

}  // namespace lastbit
