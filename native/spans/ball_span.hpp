// A span in Bézier form, with balls for control points. Derivation: docs/spline-intersections.md, "Crossings in balls".
#pragma once

#include "arithmetic/ball_quotient.hpp"
#include "spans/span.hpp"

namespace lastbit {

struct BallPoint {
  Precise axis[2];
  Point magnitude;  // the sum of the terms' sizes
};

inline BallPoint blend(const BallPoint& from, const BallPoint& to, const Precise& share, const Precise& rest) {
  const auto on = [&](int axis) {
    return distilled(PreciseSum().add_product(rest, from.axis[axis]).add_product(share, to.axis[axis]).ball());
  };
  return {{on(0), on(1)}, centre(rest) * from.magnitude + centre(share) * to.magnitude};
}

// In the frame's coordinates. The degree is from 1 to kLargestCurveDegree.
class BallSpan {
 public:
  BallSpan(const Frame& frame, const Span& given) : span(given) {
    const int n = span.degree();
    for (int i = 0; i <= n; ++i) {
      points_[i] = {{exactly(frame.exact(span.points(), i, 0)), exactly(frame.exact(span.points(), i, 1))},
                    sizes(point_of(span.points(), i) * frame.scale)};
    }
    // Inserts each end as a knot until it is there n times.
    const double *knots = span.spline.x.window(span.index), start = span.start(), end = span.end();
    for (int round = 1; round < n; ++round) {
      for (int i = 0; i < n - round && knots[i + round - 1] < start; ++i) {
        points_[i] = inserted(i, knots[i + round - 1], start, knots[i + n]);
      }
    }
    for (int round = 1; round < n; ++round) {
      for (int i = n; i > round && knots[n + i - round] > end; --i) {
        points_[i] = inserted(i - 1, start, end, knots[n + i - round]);
      }
    }
    // Starting one level down allows each coordinate 4u more error than a rounding, which covers the radius.
    piece.stored_degree = n, piece.depth = 1;
    for (int i = 0; i <= n; ++i) {
      const auto& [x, y] = points_[i].axis;
      piece.p[i] = Point{centre(x), centre(y)};
      is_sharp = is_sharp && x.radius + y.radius < 0x1p-70 && taxicab(piece.p[i]) <= 4;
    }
    piece.find_box();
  }

  BallPoint at(double local) const {
    const Precise share = precise(local), rest = exactly(two_sum(1.0, -local));
    BallPoint row[kLargestCurveDegree + 1];
    row[0] = blend(points_[0], points_[1], share, rest);
    for (int i = 1; i < span.degree(); ++i) row[i] = blend(points_[i], points_[i + 1], share, rest);
    for (int count = span.degree() - 1; count > 0; --count) {
      for (int i = 0; i < count; ++i) row[i] = blend(row[i], row[i + 1], share, rest);
    }
    return row[0];
  }

  // The curve's own parameter, correctly rounded.
  std::optional<double> parameter(const Precise& local) const {
    const Precise width = exactly(two_sum(span.end(), -span.start()));
    return proven_nearest(PreciseSum().add(exactly(span.start())).add_product(width, local).ball());
  }

  const Span span;
  Piece<0> piece;
  bool is_sharp = true;  // nothing here may be used otherwise

 private:
  // Between points i and i + 1, as `knot` lies between `low` and `high`.
  BallPoint inserted(int i, double low, double knot, double high) const {
    const Precise share = ball_quotient<2>(exactly(two_sum(knot, -low)), exactly(two_sum(high, -low)));
    return blend(points_[i], points_[i + 1], share, distilled(PreciseSum().add(exactly(1.0)).add(-share).ball()));
  }

  BallPoint points_[kLargestCurveDegree + 1];
};

}  // namespace lastbit
