#include "arithmetic/ball_quotient.hpp"
#include "roots/isolate.hpp"
#include "roots/spans.hpp"

namespace lastbit {
namespace {

// Without a radius, unless it overflows.
Precise difference(double a, double b) { return exactly(two_sum(a, -b)); }

bool is_zero(const Precise& x) { return x.limb[0] == 0 && x.limb[1] == 0 && x.radius == 0; }

// A zero stays exact, which a product's radius would spoil.
Precise scaled(const Precise& x, const Precise& factor) { return is_zero(x) ? x : distilled(product<2>(x, factor)); }

// The value at `at` of the line through (low, first) and (high, second).
Precise blend(const Precise& first, const Precise& second, double low, double high, double at) {
  if (at == low) return first;
  if (at == high) return second;
  const Precise share = ball_quotient<2>(difference(at, low), difference(high, low));
  const Precise rest = PreciseSum().add(exactly(1.0)).add(-share).ball();
  return distilled(PreciseSum().add_product(first, rest).add_product(second, share).ball());
}

class SpanInBalls {
 public:
  SpanInBalls(const SpanQuestion& question, std::int64_t span)
      : question_(question),
        n_(question.spline.x.degree),
        knots_(question.spline.x.window(span)),
        c_(cell_points(question.spline, span)),
        start_(question.spline.x.breaks[span]),
        end_(question.spline.x.breaks[span + 1]),
        width_(difference(end_, start_)) {}

  // The spline less the level, in t = (x - start) / width.
  Form form() const {
    Form p{!question_.spline.in_powers, std::vector<Precise>(n_ + 1)};
    std::vector<Precise>& d = p.d;
    if (!p.bernstein) {
      d[0] = difference(c_[0], question_.level);
      Precise power = width_;
      for (int i = 1; i <= n_; ++i, power = scaled(power, width_)) d[i] = scaled(precise(c_[i]), power);
      return p;
    }
    for (int i = 0; i <= n_; ++i) d[i] = difference(c_[i], question_.level);
    // Insert the start, then the end, until each is there n times.
    for (int r = 1; r < n_; ++r) {
      for (int i = 0; i < n_ - r; ++i) d[i] = blend(d[i], d[i + 1], knots_[i + r - 1], knots_[i + n_], start_);
    }
    for (int r = 1; r < n_; ++r) {
      for (int i = n_; i > r; --i) d[i] = blend(d[i - 1], d[i], start_, knots_[n_ + i - r], end_);
    }
    for (int i = 1; i < n_; ++i) d[i] = scaled(d[i], binomials(n_)[i]);
    return p;
  }

  std::optional<double> place(const Precise& t) const {
    return proven_nearest(plus_product(precise(start_), t, width_));
  }

  // `slope` is in t.
  std::optional<double> condition(const Precise& t, double x, double slope) const {
    const double size = term_sizes(t.limb[0], (1 - t.limb[0]) - t.limb[1]) + abs(question_.level);
    const double ratio = size / abs(slope), reach = width_.limb[0] / abs(x);
    const auto is_moderate = [](double y) { return y > 0x1p-500 && y < 0x1p500; };
    return size > 0x1p-900 && is_moderate(ratio) && is_moderate(reach) ? std::optional(ratio * reach) : std::nullopt;
  }

 private:
  // By Horner or de Boor, on positive numbers only.
  double term_sizes(double t, double rest) const {
    const double behind = t * width_.limb[0], ahead = rest * width_.limb[0];
    double b[kLargestPreciseDegree + 1];
    for (int i = 0; i <= n_; ++i) b[i] = abs(c_[i]);
    for (int r = 1; r <= n_; ++r) {
      if (question_.spline.in_powers) {
        b[n_ - r] += behind * b[n_ - r + 1];
        continue;
      }
      for (int i = 0; i <= n_ - r; ++i) {
        const double low = knots_[i + r - 1], high = knots_[i + n_];
        b[i] = (high - end_ + ahead) / (high - low) * b[i] + (start_ - low + behind) / (high - low) * b[i + 1];
      }
    }
    return b[0];
  }

  const SpanQuestion& question_;
  const int n_;
  const double *const knots_, *const c_;
  const double start_, end_;
  const Precise width_;
};

// Isolation reads the first limbs alone, and allows each little more than a rounding error.
bool is_sharp(const Precise& x) { return x.radius <= 0x1p-58 * abs(x.limb[0]) && abs(x.limb[0]) < 0x1p900; }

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
  Form of_slope{};
  if (question.of_slope) {
    of_slope = value.derivative();
    for (int i = 0; !value.bernstein && i < value.degree(); ++i) {
      if (is_zero(value.d[i + 1])) of_slope.d[i] = precise(0);
    }
  }
  const Form& p = question.of_slope ? of_slope : value;
  std::vector<Bracket> brackets;
  if (!std::ranges::all_of(p.d, is_sharp) || !Isolation(p).run(0, 1, brackets)) return false;

  const double sign = p.d[0].limb[0] > 0 ? 1 : -1;
  ends = {{sign, 0, 0}, {brackets.size() % 2 ? -sign : sign, 0, 0}};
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
    const auto figure = question.of_slope ? proven_nearest(value.at(last)) : piece.condition(last, *x, root->slope);
    if (figure) zeros.push_back({static_cast<double>(span), *x, 1, *figure, 0});
    return figure.has_value();
  };
  const std::size_t before = zeros.size();
  if (std::ranges::all_of(brackets, add)) return true;
  zeros.resize(before);
  return false;
}

}  // namespace lastbit
