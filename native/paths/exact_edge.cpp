#include "paths/exact_edge.hpp"

#include "exact/gcd.hpp"
#include "exact/implicit.hpp"
#include "paths/fill_effort.hpp"

namespace lastbit {
namespace {

// Doubles span about 2,100 binades.
constexpr int kDeepest = 2400;

}  // namespace

ExactEdge::ExactEdge(const Segment& segment) {
  const auto column = [&](int axis) {
    std::vector<Dyadic> c;
    for (int i = 0; i <= segment.degree(); ++i)
      c.push_back(Dyadic(axis < 2 ? segment.point(i)[axis] : 1) * segment.weight(i));
    return ExactPolynomial::from_bernstein(std::move(c));
  };
  x = column(0), y = column(1), w = segment.is_arc() ? column(2) : ExactPolynomial::one();
}

ExactPolynomial ExactEdge::on_curve_of(const Segment& other) const {
  // Twice the area of the triangle that a point of this edge makes with two control points, times w.
  const auto area = [&](int i, int j) {
    const Point a = other.point(i), b = other.point(j);
    return (Dyadic(b[0]) - a[0]) * (y - Dyadic(a[1]) * w) - (Dyadic(b[1]) - a[1]) * (x - Dyadic(a[0]) * w);
  };
  if (other.degree() == 1) return area(0, 1);
  if (other.degree() == 2) {
    // The barycentric coordinates are in proportion to the weighted Bernstein functions.
    const ExactPolynomial middle = area(2, 0);
    return (Dyadic(other.weight(0)) * other.weight(2)) * (middle * middle) -
           (Dyadic(other.weight(1)) * other.weight(1) * 4.0) * (area(0, 1) * area(1, 2));
  }
  const ExactEdge curve(other);
  if (w.degree() == 0 && w[0] == 1.0) return eliminate({curve.x, curve.y}, {x, y}).resultant;

  // Bezout's determinant, with each entry times w.
  const ExactPolynomial dx = x - curve.x[0] * w, dy = y - curve.y[0] * w;
  const auto with_gap = [&](int i) { return curve.y[i] * dx - curve.x[i] * dy; };
  const auto crossed = [&](int i, int j) { return (curve.x[i] * curve.y[j] - curve.x[j] * curve.y[i]) * w; };
  const ExactPolynomial c10 = with_gap(1), c20 = with_gap(2), c30 = with_gap(3), c21 = crossed(2, 1);
  if (std::max(curve.x.degree(), curve.y.degree()) == 2) return c21 * c10 - c20 * c20;
  const ExactPolynomial c31 = crossed(3, 1), c32 = crossed(3, 2), middle = c30 + c21;
  return c10 * (c32 * middle - c31 * c31) + c20 * (c31 * c30 - c32 * c20) + c30 * (c31 * c20 - c30 * middle);
}

ExactPolynomial ExactEdge::at_point(Point p) const { return gcd(x - Dyadic(p[0]) * w, y - Dyadic(p[1]) * w); }

ExactPolynomial ExactEdge::at_double_point() const { return double_point_parameters({x, y}); }

void for_each_root(const ExactPolynomial& p, const std::function<void(UnitRoot&)>& visit) {
  if (p.degree() > 0 && !for_each_unit_root(p, [&](UnitRoot& root, bool) { return visit(root), true; }, kDeepest))
    throw FillLimit::depth;
}

}  // namespace lastbit
