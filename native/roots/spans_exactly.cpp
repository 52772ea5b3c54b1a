#include <cmath>

#include "exact/gcd.hpp"
#include "exact/unit_root.hpp"
#include "roots/spans.hpp"
#include "splines/exact_basis.hpp"

namespace lastbit {
namespace {

// A span cannot be interrupted, and multiplication here is quadratic. FLINT takes the larger ones.
constexpr int kAlwaysBuiltDegree = 12, kMostKnotBits = 40'000, kMostWords = 2'000;

bool is_quick_to_build(const SplineAxis& axis, std::int64_t span) {
  if (axis.degree <= kAlwaysBuiltDegree) return true;
  int highest = -kNoBits, lowest = kNoBits;
  for (const double knot : std::span(axis.window(span), 2 * axis.degree)) {
    if (knot != 0) highest = std::max(highest, std::ilogb(knot)), lowest = std::min(lowest, lowest_bit(knot));
  }
  return (highest - lowest + 1.0) * axis.degree * axis.degree <= kMostKnotBits;
}

bool is_quick_to_solve(const ExactPolynomial& p) {
  std::int64_t words = 0;
  for (int i = 0; i <= p.degree(); ++i) words += p[i].words();
  return words <= kMostWords;
}

// Polynomials in t = (x - start) / width, over a common denominator.
struct ExactSpan {
  ExactPolynomial x, value, size;
  Dyadic denominator;

  ExactSpan(const SpanQuestion& question, std::int64_t span) {
    const SplineAxis& axis = question.spline.x;
    x = ExactPolynomial::linear(axis.breaks[span], Dyadic(axis.breaks[span + 1]) - axis.breaks[span]);
    const auto basis = exact_basis(axis, question.spline.in_powers, span, x, ExactPolynomial::one(), 0);
    denominator = basis.denominator;
    std::vector<Dyadic> values(axis.degree + 1), sizes(axis.degree + 1);
    values[0] = denominator * -question.level, sizes[0] = magnitude(values[0]);
    const double* c = cell_points(question.spline, span);
    for (int i = 0; i <= axis.degree; ++i) {
      for (int k = 0; c[i] != 0 && k <= axis.degree; ++k) {
        const Dyadic term = basis.numerators[i][k] * c[i];
        values[k] += term;
        if (!question.of_slope) sizes[k] += c[i] < 0 ? -term : term;
      }
    }
    value = ExactPolynomial(std::move(values)), size = ExactPolynomial(std::move(sizes));
  }
};

// The first derivative that is not zero at an end gives the sign beside it.
SpanEnd end_of(const ExactSpan& piece, const ExactPolynomial& p, double t) {
  int order = 0;
  Dyadic value = p.at(t);
  for (ExactPolynomial slope; value.is_zero(); value = slope.at(t)) slope = (order++ ? slope : p).derivative();
  const Dyadic x = piece.x.at(t);
  const bool is_finite = order == 1 && !x.is_zero();
  return {value.sign() * (t == 1 && order % 2 ? -1.0 : 1.0), static_cast<double>(order),
          is_finite ? abs(nearest_ratio(piece.size.at(t) * piece.x[1], x * value)) : kInfinity};
}

// Descartes's rule, which spares most spans the search for common factors.
bool may_have_inner_roots(const ExactPolynomial& p) {
  const std::vector<Dyadic> b = p.scaled_bernstein();
  return std::ranges::count(b, 1, &Dyadic::sign) && std::ranges::count(b, -1, &Dyadic::sign);
}

}  // namespace

bool solve_exactly(const SpanQuestion& question, std::int64_t span, SpanEnds& ends, std::vector<SpanZero>& zeros) {
  if (!is_quick_to_build(question.spline.x, span)) return false;
  const ExactSpan piece(question, span);
  const ExactPolynomial p = question.of_slope ? piece.value.derivative() : piece.value;
  if (p.is_zero()) return ends = {}, true;
  ends = {end_of(piece, p, 0), end_of(piece, p, 1)};
  if (!may_have_inner_roots(p)) return true;
  if (!is_quick_to_solve(p)) return false;

  const ExactPolynomial slope = p.derivative(), repeated = gcd(p, slope);
  auto roots = unit_roots(scaled_quotient(p, repeated));
  if (!roots) return false;
  const std::size_t last = roots->size() - (ends.end.multiplicity > 0);
  for (std::size_t i = ends.start.multiplicity > 0; i < last; ++i) {
    UnitRoot& root = (*roots)[i];
    double multiplicity = 1;
    for (ExactPolynomial q = repeated; root.sign_of(q) == 0; q = q.derivative()) ++multiplicity;
    const double x = root.rounded(piece.x);
    const bool is_origin = x == 0 && root.sign_of(piece.x) == 0;
    double figure = kInfinity;
    if (question.of_slope) {
      figure = root.rounded(piece.value, ExactPolynomial::constant(piece.denominator));
    } else if (multiplicity == 1 && !is_origin) {
      figure = abs(root.rounded(piece.x[1] * piece.size, piece.x * slope));
    }
    zeros.push_back({static_cast<double>(span), x, multiplicity, figure, static_cast<double>(is_origin)});
  }
  return true;
}

Pair<double> limit_and_step(const SplineView& spline, std::int64_t span) {
  const double* c = cell_points(spline, span);
  const Dyadic width = Dyadic(spline.x.breaks[span + 1]) - spline.x.breaks[span];
  const Dyadic limit = ExactPolynomial(std::vector<Dyadic>(c, c + spline.x.degree + 1)).at(width);
  const Dyadic step = span + 1 < spline.x.spans ? Dyadic(*cell_points(spline, span + 1)) - limit : Dyadic();
  return {limit.nearest(), step.sign() * max(abs(step.nearest()), 0x1p-1074)};
}

}  // namespace lastbit
