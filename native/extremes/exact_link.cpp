#include "extremes/exact_link.hpp"

#include "exact/deep_isolation.hpp"
#include "exact/gcd.hpp"
#include "splines/exact_basis.hpp"

namespace lastbit::extremes {
namespace {

double words_of(const ExactPolynomial& p) {
  double words = 0;
  for (int i = 0; i <= p.degree(); ++i) words += p[i].words();
  return words;
}

// About the bits of a coefficient of a span's basis.
double basis_bits(const Link& link) {
  int highest = -kNoBits, lowest = kNoBits;
  for (const double knot : std::span(link.axis->window(link.span), 2 * link.degree)) {
    if (knot != 0) highest = std::max(highest, std::ilogb(knot)), lowest = std::min(lowest, lowest_bit(knot));
  }
  return (highest - lowest + 1.0) * link.degree * link.degree;
}

}  // namespace

ExactLink::ExactLink(const Link& link, ExactWork& work)
    : parameter(ExactPolynomial::linear(link.start(), Dyadic(link.end()) - link.start())) {
  const int n = link.degree, d = link.dimension;
  std::vector<ExactPolynomial> basis;
  if (link.axis) {
    work.check(basis_bits(link));
    basis = exact_basis(*link.axis, false, link.span, parameter, ExactPolynomial::one(), 0).numerators;
  }
  // Column d is the weight.
  const auto column = [&](int k) {
    std::vector<Dyadic> c(n + 1);
    for (int i = 0; i <= n; ++i) c[i] = Dyadic(link.weight(i)) * (k < d ? link.point(i)[k] : 1.0);
    if (!link.axis) return ExactPolynomial::from_bernstein(std::move(c));
    ExactPolynomial sum;
    for (int i = 0; i <= n; ++i) sum = std::move(sum) + c[i] * basis[i];
    return sum;
  };
  w = column(d);
  const ExactPolynomial w_slope = w.derivative();
  for (int k = 0; k < d; ++k) {
    x.push_back(column(k));
    work.check(4 * (words_of(x[k]) + words_of(w)));
    v.push_back(x[k].derivative() * w - x[k] * w_slope);
  }
}

ExactPolynomial ExactLink::distance_slope(const double* point) const {
  ExactPolynomial sum;
  for (std::size_t k = 0; k < x.size(); ++k) sum = std::move(sum) + (x[k] - point[k] * w) * v[k];
  return sum;
}

ExactRoots::ExactRoots(const ExactPolynomial& p, ExactWork& work) {
  work.check(words_of(p) * p.degree());
  square_free = p.degree() < 2 ? p : scaled_quotient(p, gcd(p, p.derivative()));
  // The depth is bounded for the sake of the stack.
  auto found = unit_roots(square_free, [&](int depth) { return work.check(), depth < 2500; });
  if (!found) throw Refusal::too_large;
  roots = std::move(*found);
}

std::span<const Precise> without_end_roots(std::span<const Precise> form, const ExactPolynomial& exact) {
  if (exact.is_zero()) return {};
  int at_zero = 0, at_one = 0;
  while (exact[at_zero].is_zero()) ++at_zero;
  if (exact.at(1.0).is_zero()) {
    ++at_one;
    for (ExactPolynomial p = exact.derivative(); p.at(1.0).is_zero(); p = p.derivative()) ++at_one;
  }
  return form.subspan(at_zero, form.size() - at_zero - at_one);
}

}  // namespace lastbit::extremes
