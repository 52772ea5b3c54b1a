#include "intersect/point_gap.hpp"

namespace lastbit::nearness {
namespace {

int degree(const ExactPolynomial& p) { return static_cast<int>(p.size()) - 1; }

Dyadic value(const ExactPolynomial& p, const Dyadic& x) {
  if (x.is_zero()) return p[0];
  Dyadic sum = p.back();
  for (int k = degree(p) - 1; k >= 0; --k) sum = sum * x + p[k];
  return sum;
}

ExactPolynomial derivative(const ExactPolynomial& p) {
  ExactPolynomial slope(degree(p));
  for (int k = 1; k <= degree(p); ++k) slope[k - 1] = p[k] * double(k);
  return slope;
}

ExactPolynomial shifted(ExactPolynomial p, double by) {
  if (by != 0) shift(p.data(), degree(p), Dyadic(by));
  return p;
}

// Bounds the second derivative on [-1.02, 1.02], where no power up to the 24th reaches 2.
double most_bend(const ExactPolynomial& p) {
  double sum = 0;
  for (int k = 2; k <= degree(p); ++k) sum += 2 * k * (k - 1) * largest(rough(p[k]));
  return sum;
}

double plain_value(const ExactPolynomial& p, double x) {
  double sum = 0;
  for (int k = degree(p); k >= 0; --k) sum = sum * x + p[k].nearest();
  return sum;
}

// Approximates a root between `below`, where p is negative, and `above`, where it is positive.
double estimate_root(const ExactPolynomial& p, double below, double above, double x) {
  double terms[2 * kLargestDegree + 1];
  for (int k = 0; k <= degree(p); ++k) terms[k] = p[k].nearest();
  for (int iteration = 0; iteration < 80; ++iteration) {
    double height = 0, slope = 0;
    for (int k = degree(p); k >= 0; --k) slope = slope * x + height, height = height * x + terms[k];
    (height < 0 ? below : above) = x;
    const double next = x - height / slope;
    const bool inside = min(below, above) <= next && next <= max(below, above);
    if (inside && abs(next - x) <= 1e-9 * abs(x)) return next;
    x = inside ? next : (below + above) / 2;
  }
  return x;
}

// Newton's method with exact values, until a root in (low, high) is proven to about 130 bits.
std::optional<Root> sharp_root(const ExactPolynomial& p, const ExactPolynomial& slope, Dyadic x, double low,
                               double high) {
  const double bend = most_bend(p);
  for (int iteration = 0; iteration < 8 && abs(x.nearest() - 0.5) < 0.51; ++iteration) {
    const Dyadic height = value(p, x);
    double error = 0;
    if (!height.is_zero()) {
      const Rough rise = rough(height), run = rough(value(slope, x));
      const double reach = 2 * largest(rise * inverse(run));
      if (!(reach < 1)) break;
      const Rough step = -rise * inverse(run + Rough{{0}, bend * reach});
      const bool proven = reach < 0.01 && largest(step) < reach;
      x += proven ? middle(step) : -middle(rise) / middle(run);
      error = proven ? spread(step) : 1;
    }
    if (error > 0x1p-130) continue;
    if (compare(x - error, low) > 0 && compare(x + error, high) < 0) return Root{x, error};
    break;
  }
  return std::nullopt;
}

// The signs just inside each end of (0, 1), and Descartes' bound on the roots between.
struct Signs {
  int first = 0, last = 0, changes = 0;

  explicit Signs(const ExactPolynomial& p) {
    ExactPolynomial terms(p.rbegin(), p.rend());
    for (int done = 0; done < degree(p); ++done) {
      for (int k = degree(p) - 1; k >= done; --k) terms[k] += terms[k + 1];
    }
    for (const Dyadic& term : terms) {
      if (term.is_zero()) continue;
      if (last == 0) last = term.sign();
      changes += term.sign() == -first;
      first = term.sign();
    }
  }
};

}  // namespace

PointGap::PointGap(const Vector<Dyadic>& point, const PowerCurve& curve, double tolerance)
    : limit_(Dyadic(tolerance) * tolerance), excess_(2 * curve.degree + 1) {
  std::vector<Vector<Dyadic>> gap = curve.exact();
  gap[0] = gap[0] - point;
  for (int i = 0; i <= curve.degree; ++i) {
    for (int j = 0; j <= i; ++j) excess_[i + j] += inner(gap[i], gap[j]).times_two_to(j < i);
  }
  excess_[0] -= limit_;
  slope_ = derivative(excess_);
}

bool PointGap::find_feet(double low, double high, std::vector<Foot>& feet) const {
  return isolate(slope_, 0, 1, low, high, 0, feet);
}

bool PointGap::isolate(const ExactPolynomial& cell, double low, double high, double from, double to, int depth,
                       std::vector<Foot>& feet) const {
  if (high < from || low > to) return true;
  const Signs signs(cell);
  if (signs.first == 0) return add_turn({0.0, 0}, 1, feet);  // the curve is a point
  if (signs.changes > 1) {
    if (depth == 40) return false;
    ExactPolynomial left(cell.size());
    for (int k = 0; k <= degree(cell); ++k) left[k] = cell[k].times_two_to(-k);
    const ExactPolynomial right = shifted(left, 1);
    const double cut = (low + high) / 2;
    return isolate(left, low, cut, from, to, depth + 1, feet) &&
           (!right[0].is_zero() || add_turn({cut, 0}, right[1].sign(), feet)) &&
           isolate(right, cut, high, from, to, depth + 1, feet);
  }
  if (low == 0 && signs.first > 0 && !add_turn({0.0, 0}, 1, feet)) return false;
  if (signs.changes == 1) {
    const bool least = signs.first < 0;
    const double guess = low + (high - low) * estimate_root(cell, !least, least, 0.5);
    const std::optional<Root> root = sharp_root(slope_, derivative(slope_), guess, low, high);
    if (!root || !add_turn(*root, least ? 1 : -1, feet)) return false;
  }
  return high < 1 || signs.last > 0 || add_turn({1.0, 0}, 1, feet);
}

// Fails on a turn within the tolerance whose kind is unknown (0), and on one at the tolerance.
bool PointGap::add_turn(const Root& at, int convex, std::vector<Foot>& feet) const {
  const Separation separation{value(excess_, at.place) + limit_,
                              at.error == 0 ? 0 : most_bend(excess_) * at.error * at.error + kRadiusFloor};
  const int side = sign_of(separation.minus(limit_));
  if (side < 0) feet.push_back({at, separation, convex > 0});
  return side > 0 || (side < 0 && convex != 0);
}

bool PointGap::find_passages(const std::vector<Foot>& feet, std::vector<Passage>& passages) const {
  const int at_start = excess_[0].sign(), at_end = value(excess_, 1.0).sign();
  if (at_start == 0 || at_end == 0) return false;
  for (const Foot& foot : feet) {
    if (!foot.least) continue;
    const double centre = foot.at.place.nearest();
    const ExactPolynomial local = shifted(excess_, centre);
    // About here some term first makes up for the constant one.
    double width = 1;
    for (int k = 1; k <= degree(local); ++k) {
      const double ratio = abs(local[0].nearest() / local[k].nearest());
      if (k <= 2 || width > 1e-6) width = min(width, std::pow(ratio, 1.0 / k));
    }
    for (const bool entering : {true, false}) {
      const bool outermost = &foot == (entering ? &feet.front() : &feet.back());
      if (outermost ? (entering ? at_start : at_end) < 0 : !(&foot)[entering ? -1 : 1].least) continue;
      const double room = entering ? centre : 1 - centre, way = entering ? -1 : 1;
      double near = 0, far = min(width, room);
      while (far > 0 && far < room && plain_value(local, way * far) < 0) near = far, far = min(1.25 * far, room);
      const Dyadic guess = Dyadic(centre) + estimate_root(local, way * near, way * far, way * far);
      const std::optional<Root> root = sharp_root(excess_, slope_, guess, 0, 1);
      // The count is right, so distinct roots are all the roots.
      if (!root || (!passages.empty() && order(passages.back().at.ball(), root->ball()) >= 0)) return false;
      passages.push_back({*root, entering});
    }
  }
  return true;
}

}  // namespace lastbit::nearness
