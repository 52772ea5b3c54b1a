// A span in Bézier form, with balls for control points. Derivation: docs/spline-intersections.md, "Crossings in balls".
#pragma once

#include <type_traits>

#include "arithmetic/ball_quotient.hpp"
#include "intersect/subdivision.hpp"
#include "spans/rational_piece.hpp"
#include "spans/span.hpp"
#include "splines/bezier_form.hpp"

namespace lastbit {

// A third axis is a weight, and everything else is then multiplied by it.
template <int Axes>
struct BallPoint {
  Precise axis[Axes];
  Point magnitude;  // the sum of the terms' sizes
};

template <int Axes>
BallPoint<Axes> blend(const BallPoint<Axes>& from, const BallPoint<Axes>& to, const Precise& share,
                      const Precise& rest) {
  BallPoint<Axes> between;
  LASTBIT_UNROLL for (int k = 0; k < Axes; ++k) {
    between.axis[k] = distilled(PreciseSum().add_product(rest, from.axis[k]).add_product(share, to.axis[k]).ball());
  }
  between.magnitude = centre(rest) * from.magnitude + centre(share) * to.magnitude;
  return between;
}

constexpr double kLargestWeightRatio = 0x1p11;

// In the frame's coordinates. The degree is from 1 to kLargestCurveDegree, and the ratio of weights within the limit.
template <bool Rational>
class BallSpan {
  using Control = BallPoint<2 + Rational>;

 public:
  using Part = std::conditional_t<Rational, RationalPiece, Piece<0>>;

  BallSpan(const Frame& frame, const Span& given) : span(given) {
    const int n = span.degree();
    for (int i = 0; i <= n; ++i) {
      for (int k = 0; k < 2; ++k) points_[i].axis[k] = exactly(frame.exact(span.points(), i, k));
      points_[i].magnitude = sizes(point_of(span.points(), i) * frame.scale);
    }
    if constexpr (Rational) weigh();
    for_each_insertion(span.spline.x.window(span.index), n, [&](const Insertion& step) {
      const Blend between(step);
      points_[step.to] = blend(points_[step.from], points_[step.from + 1], between.share, between.rest);
    });
    if constexpr (Rational) {
      piece.products.stored_degree = piece.weights.stored_degree = n;
      for (int i = 0; i <= n; ++i) {
        const auto& [x, y, w] = points_[i].axis;
        piece.products.p[i] = Point{centre(x), centre(y)}, piece.weights.p[i] = Point{centre(w), centre(w)};
        is_sharp = is_sharp && x.radius + y.radius + w.radius < 0x1p-70;
      }
      piece.project();
    } else {
      // Starting one level down allows each coordinate 4u more error than a rounding, which covers the radius.
      piece.stored_degree = n, piece.depth = 1;
      for (int i = 0; i <= n; ++i) {
        const auto& [x, y] = points_[i].axis;
        piece.p[i] = Point{centre(x), centre(y)};
        is_sharp = is_sharp && x.radius + y.radius < 0x1p-70 && taxicab(piece.p[i]) <= 4;
      }
      piece.find_box();
    }
  }

  // Bounds each coordinate of a tangent.
  double most_speed() const { return span.degree() * (Rational ? 8 * ratio_ : 4); }

  // How far a computed tangent can be from the true one anywhere within `reach`, with the inversion's roundings.
  double slack(double reach) const {
    const int n = span.degree();
    if constexpr (Rational) return 32 * n * ratio_ * (4 * (n + 1) * kUnitRoundoff + n * ratio_ * reach);
    // Twice a Bézier curve's, since the control points are off by their radii as well as by a rounding.
    return 2 * tangent_slack(n, reach);
  }

  BallPoint<2> at(double local) const {
    const Precise share = precise(local), rest = exactly(two_sum(1.0, -local));
    Control row[kLargestCurveDegree + 1];
    row[0] = blend(points_[0], points_[1], share, rest);
    for (int i = 1; i < span.degree(); ++i) row[i] = blend(points_[i], points_[i + 1], share, rest);
    for (int count = span.degree() - 1; count > 0; --count) {
      for (int i = 0; i < count; ++i) row[i] = blend(row[i], row[i + 1], share, rest);
    }
    if constexpr (Rational) {
      const auto& [x, y, w] = row[0].axis;
      return {{ball_quotient<2>(x, w), ball_quotient<2>(y, w)}, row[0].magnitude / centre(w)};
    } else {
      return row[0];
    }
  }

  // The curve's own parameter, correctly rounded.
  std::optional<double> parameter(const Precise& local) const {
    const Precise width = exactly(two_sum(span.end(), -span.start()));
    return proven_nearest(PreciseSum().add(exactly(span.start())).add_product(width, local).ball());
  }

  const Span span;
  Part piece;
  bool is_sharp = true;  // nothing here may be used otherwise

 private:
  // The weights are scaled exactly, so that the largest is in [1, 2).
  void weigh() {
    const std::span<const double> weights = span.weights();
    const int exponent = weights.empty() ? 0 : std::ilogb(std::ranges::max(weights));
    ratio_ = span.weight_ratio();
    for (int i = 0; i <= span.degree(); ++i) {
      const double weight = weights.empty() ? 1 : std::ldexp(weights[i], -exponent);
      for (int k = 0; k < 2; ++k) points_[i].axis[k] = distilled(product<2>(points_[i].axis[k], exactly(weight)));
      points_[i].axis[2] = precise(weight), points_[i].magnitude *= weight;
    }
  }

  Control points_[kLargestCurveDegree + 1];
  double ratio_ = 1;  // of the largest weight to the least
};

}  // namespace lastbit
