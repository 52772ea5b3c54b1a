// Derivation: docs/exact-intersections.md.
#include "intersect/algebraic.hpp"

#include <algorithm>
#include <cmath>

#include "exact/gcd.hpp"
#include "exact/implicit.hpp"
#include "exact/unit_root.hpp"
#include "intersect/meeting_condition.hpp"

namespace lastbit {
namespace {

// Beyond these limits FLINT's asymptotically fast algebra is the better choice, and its effort is governed.
constexpr int kLargestDegree = 12, kLargestResultant = 18, kWidestAxis = 256;

// A power of two for each axis that brings its largest coordinate to [1, 2).
std::optional<Point> axis_scales(Coordinates first, Coordinates second) {
  Point scale{1, 1};
  for (int axis = 0; axis < 2; ++axis) {
    double largest = 0;
    int lowest = kNoBits;
    for (const Coordinates curve : {first, second}) {
      for (std::size_t i = axis; i < curve.size(); i += 2) {
        if (!std::isfinite(curve[i])) return std::nullopt;
        largest = max(largest, abs(curve[i])), lowest = std::min(lowest, lowest_bit(curve[i]));
      }
    }
    if (largest == 0) continue;
    const int highest = std::ilogb(largest);
    if (highest - lowest > kWidestAxis || std::abs(highest) > 1022) return std::nullopt;
    scale[axis] = power_of_two(-highest);
  }
  return scale;
}

struct Curve : ExactCurve {
  Coordinates points;

  explicit Curve(Coordinates coordinates) : points(coordinates) {
    for (int axis = 0; axis < 2; ++axis) {
      std::vector<Dyadic> column(degree_of(points) + 1);
      for (std::size_t i = 0; i < column.size(); ++i) column[i] = points[2 * i + axis];
      (axis ? y : x) = ExactPolynomial::from_bernstein(std::move(column));
    }
  }
};

// The value of top / bottom at a root, as a parameter.
struct Place {
  UnitRoot& root;
  const ExactPolynomial &top, &bottom;

  explicit Place(UnitRoot& at) : Place(at, identity(), one()) {}
  Place(UnitRoot& at, const ExactPolynomial& a, const ExactPolynomial& b) : root(at), top(a), bottom(b) {}

  std::optional<Parameter> rounded() const {
    const double value = root.rounded(top, bottom);
    if (value < 0x1p-200 && root.sign_of(top) != 0) return std::nullopt;
    if (value <= 0.75) return Parameter{value, 1 - value};
    const ExactPolynomial gap = bottom - top;
    const double rest = root.rounded(gap, bottom);
    if (rest < 0x1p-200 && root.sign_of(gap) != 0) return std::nullopt;
    return Parameter{value, rest};
  }

 private:
  static const ExactPolynomial& identity() {
    static const ExactPolynomial p = ExactPolynomial::linear(0.0, 1.0);
    return p;
  }
  static const ExactPolynomial& one() {
    static const ExactPolynomial p = ExactPolynomial::constant(1.0);
    return p;
  }
};

// Finds where a path, with the parameter s, meets an invertible curve, with the parameter t. False means undecided.
class Solver {
 public:
  Solver(const Curve& path, const Curve& curve, Point scale, Meetings& out)
      : path_(path), curve_(curve), scale_(scale), out_(out) {}

  bool with_itself() { return double_point_crossings(true, true); }

  bool with_the_curve() {
    found_ = eliminate(curve_, path_);
    if (found_.resultant.is_zero()) return along_one_curve();
    const auto [simple, multiple] = split_by_multiplicity(found_.resultant);
    for (const bool transversal : {false, true}) {
      auto roots = unit_roots(transversal ? simple : multiple);
      if (!roots || !std::ranges::all_of(*roots, [&](UnitRoot& s) { return visit(s, transversal); })) return false;
    }
    return true;
  }

 private:
  bool visit(UnitRoot& s, bool transversal) {
    const int side = s.sign_of(found_.bottom);
    if (side == 0) return through_double_point(s);
    if (side * s.sign_of(found_.top) < 0 || side * s.sign_of(found_.bottom - found_.top) < 0) return true;
    return add(s, Place(s, found_.top, found_.bottom), transversal, true);
  }

  bool through_double_point(UnitRoot& s) {
    const auto [node, cusp] = split_by_multiplicity(double_point_parameters(curve_));
    const bool is_node = node.degree() > 0;
    auto ts = unit_roots(is_node ? node : cusp);
    return ts && std::ranges::all_of(*ts, [&](UnitRoot& t) { return add(s, Place(t), is_node, false); });
  }

  // Both run along one algebraic curve. Where their degrees agree, t = (start + slope s) / unit.
  bool along_one_curve() {
    if (path_.degree() != curve_.degree()) return false;
    const ExactPolynomial map = found_.bottom.leading().sign() * scaled_quotient(found_.top, found_.bottom);
    const Dyadic unit = magnitude(found_.bottom.leading());
    const bool rising = map[1].sign() > 0;
    // At each end of the overlap, t is clamped to [0, 1], and s follows from it.
    const Dyadic ends[2] = {map[0], map[0] + map[1]};
    const int above = compare(ends[!rising], unit), below = ends[rising].sign();
    if (above < 0 && below > 0) {
      Overlap overlap;
      for (int end = 0; end < 2; ++end) {
        const Dyadic t = ends[end].sign() < 0 ? Dyadic() : compare(ends[end], unit) > 0 ? unit : ends[end];
        overlap.s[end] = nearest_ratio(t - map[0], map[1]) + 0.0, overlap.t[end] = nearest_ratio(t, unit);
      }
      out_.overlaps.push_back(overlap);
    } else if (above == 0 || below == 0) {
      UnitRoot s((above == 0) != rising, 1.0), t(above == 0, 1.0);
      if (!add(s, Place(t), false, false)) return false;
    }
    return double_point_crossings(rising, false);
  }

  // Each branch of the path through the node crosses the curve's other branch.
  bool double_point_crossings(bool rising, bool itself) {
    const ExactPolynomial of_s = double_point_parameters(path_);
    if (compare(of_s[1] * of_s[1], of_s[0] * of_s[2] * 4.0) <= 0) return true;
    const ExactPolynomial of_t = double_point_parameters(curve_);
    auto ss = unit_roots(of_s), ts = unit_roots(of_t);
    if (!ss || !ts) return false;
    for (UnitRoot& s : *ss) {
      const bool s_later = s.sign_of(of_s.derivative()) > 0;
      for (UnitRoot& t : *ts) {
        const bool other_branch = (s_later != (t.sign_of(of_t.derivative()) > 0)) == rising;
        if (other_branch && !(itself && s_later) && !add(s, Place(t), true, false)) return false;
      }
    }
    return true;
  }

  // A meeting that is said to be transversal but is not `regular` still has to be proven so, by its determinant.
  bool add(UnitRoot& root, const Place& place, bool transversal, bool regular) {
    const std::optional<Parameter> s = Place(root).rounded(), t = place.rounded();
    if (!s || !t) return false;
    std::optional<double> condition = kInfinity;
    if (transversal) {
      const Motion a(path_.points, *s, scale_), b(curve_.points, *t, scale_);
      std::optional<double> determinant = plain_determinant(a, b);
      if (!determinant && !regular) return false;
      if (!determinant) {
        determinant = root.rounded((Dyadic(scale_[0]) * scale_[1]) * found_.resultant.derivative(), found_.weight);
      }
      condition = meeting_condition(*s, *t, a, b, *determinant);
    }
    if (!condition) return false;
    out_.points.push_back({s->value, t->value, root.rounded(path_.x), root.rounded(path_.y), *condition, transversal});
    return true;
  }

  const Curve &path_, &curve_;
  const Point scale_;
  Meetings& out_;
  Elimination found_;
};

// Rounded parameters decide the order of the points, so they must differ.
bool are_distinct(const std::vector<Crossing>& points) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (points[i].s == points[j].s && points[i].t == points[j].t) return false;
    }
  }
  return true;
}

}  // namespace

bool exact_meetings(Coordinates first, Coordinates second, Meetings& out) {
  const std::optional<Point> scale = axis_scales(first, second);
  if (!scale || std::max(degree_of(first), degree_of(second)) > kLargestDegree) return false;
  const Curve a(first);
  if (second.empty()) return is_invertible(a) && Solver(a, a, *scale, out).with_itself() && are_distinct(out.points);
  const Curve b(second);
  if (a.degree() * b.degree() > kLargestResultant) return false;
  const bool swapped = is_invertible(a) && (a.degree() < b.degree() || !is_invertible(b));
  if (!swapped && !is_invertible(b)) return false;
  if (!Solver(swapped ? b : a, swapped ? a : b, *scale, out).with_the_curve()) return false;
  // Overlaps have equal degrees, and so are never swapped.
  for (Crossing& point : out.points) {
    if (swapped) std::swap(point.s, point.t);
  }
  return are_distinct(out.points);
}

}  // namespace lastbit
