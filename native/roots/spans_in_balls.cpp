#include "roots/isolate.hpp"
#include "roots/span_in_balls.hpp"

namespace lastbit {
namespace {

// Isolation reads the first limbs alone, and allows each little more than a rounding error.
bool is_sharp(const Precise& x) { return x.radius <= 0x1p-58 * abs(x.limb[0]) && abs(x.limb[0]) < 0x1p900; }

// Makes exact the zeros that the gap proves. False unless every coefficient is then sharp.
bool sharpen(Form& p, const SpanInBalls& piece) {
  if (std::ranges::all_of(p.d, is_sharp)) return true;
  const double gap = piece.gap();
  for (Precise& d : p.d) {
    if ((d.limb_sizes() + d.radius) * kRadiusMargin < gap) d = precise(0);
  }
  return std::ranges::all_of(p.d, is_sharp);
}

// Divides out t and 1 - t, which leaves nothing of the zero polynomial.
SpanEnds without_ends(Form& p) {
  SpanEnds ends{};
  for (; !p.d.empty() && p.d.back().limb[0] == 0; p.d.pop_back()) ++ends.end.multiplicity;
  if (p.d.empty()) return {};
  for (; p.d[0].limb[0] == 0; p.d.erase(p.d.begin())) ++ends.start.multiplicity;
  ends.start.sign = proven_sign(p.d.front()), ends.end.sign = proven_sign(p.d.back());
  return ends;
}

struct Enclosure {
  Precise t;
  double slope;
};

// Newton's steps in pairs, until the signs at t (1 - 2^-76) and t (1 + 2^-76) differ.
std::optional<Enclosure> enclose(const Form& p, const Form& slope, double guess) {
  Precise t = precise(guess);
  for (int attempt = 0; attempt < 4; ++attempt) {
    const Precise steepness = slope.at(t);
    const double step = centre(p.at(t)) / centre(steepness);
    t = exactly(two_sum(t.limb[0], t.limb[1] - step));
    const auto [hi, lo] = t.limb;
    if (!(hi > 0x1p-800 && hi <= 1)) break;
    if (abs(step) > 0x1p-48 * hi) continue;
    const double reach = 0x1p-76 * hi;
    if (proven_sign(p.at(precise(hi, lo - reach))) * proven_sign(p.at(precise(hi, lo + reach))) < 0) {
      return Enclosure{{{hi, lo}, 2 * reach}, centre(steepness)};
    }
  }
  return std::nullopt;
}

bool is_below(const Precise& a, const Precise& b) { return proven_sign(PreciseSum().add(b).add(-a).ball()) > 0; }

}  // namespace

bool solve_by_coefficients(const SpanQuestion& question, std::int64_t span, SpanEnds& ends) {
  const SplineView& spline = question.spline;
  const double* c = cell_points(spline, span);
  const int n = spline.x.degree, order = question.of_slope;
  const auto side = [](double a, double b) { return static_cast<double>((a > b) - (a < b)); };
  double sign = 0;
  if (order <= n && spline.in_powers) {
    const double width = spline.x.breaks[span + 1] - spline.x.breaks[span];
    double others = 0;
    for (int i = n; i > order; --i) {
      if (others != 0 || c[i] != 0) others = (others + abs(c[i]) * (order ? i : 1)) * width + 0x1p-1000;
    }
    // The margin is for four roundings a step.
    if (others != 0 && !(abs(c[order] - question.level) > others * (1 + 0x1p-20))) return false;
    sign = side(c[order], question.level);
  } else if (order <= n) {
    const auto side_of = [&](int i) { return side(c[i], order ? c[i - 1] : question.level); };
    sign = side_of(n);
    for (int i = order; i < n; ++i) {
      if (side_of(i) != sign) return false;
    }
  }
  ends = {{sign, 0, 0}, {sign, 0, 0}};
  return true;
}

bool solve_in_balls(const SpanQuestion& question, std::int64_t span, SpanEnds& ends, std::vector<SpanZero>& zeros) {
  if (question.spline.x.degree > kLargestPreciseDegree) return false;
  const SpanInBalls piece(question, span);
  const Form value = piece.form();
  Form p = question.of_slope ? value.derivative() : value;
  if (!sharpen(p, piece)) return false;
  ends = without_ends(p);
  if (p.d.empty()) return true;
  for (const int t : {0, 1}) {
    SpanEnd& end = t ? ends.end : ends.start;
    end.condition = kInfinity;
    if (end.multiplicity != 1 || question.of_slope) continue;
    const std::optional<double> condition = piece.end_condition(t, p.d[t * p.degree()].limb[0]);
    if (!condition) return false;
    end.condition = *condition;
  }

  std::vector<Bracket> brackets;
  if (!Isolation(p).run(0, 1, brackets)) return false;
  if (brackets.empty()) return true;
  const Form slope = p.derivative();
  Precise last = precise(0);
  // As many disjoint changes of sign as there are roots: each holds exactly one.
  const auto add = [&](const Bracket& bracket) {
    const std::optional<Enclosure> root = enclose(p, slope, approach(p, slope, bracket));
    if (!root || !is_below(last, root->t) || !is_below(root->t, precise(1))) return false;
    last = root->t;
    const std::optional<double> x = piece.place(last);
    if (!x) return false;
    double steepness = root->slope;
    for (int i = 0; i < ends.start.multiplicity; ++i) steepness *= last.limb[0];
    for (int i = 0; i < ends.end.multiplicity; ++i) steepness *= (1 - last.limb[0]) - last.limb[1];
    const auto figure = question.of_slope ? proven_nearest(value.at(last)) : piece.condition(last, *x, steepness);
    if (figure) zeros.push_back({static_cast<double>(span), *x, 1, *figure, 0});
    return figure.has_value();
  };
  const std::size_t before = zeros.size();
  if (std::ranges::all_of(brackets, add)) return true;
  zeros.resize(before);
  return false;
}

}  // namespace lastbit
