// A planar curve in powers of its parameter, at three precisions. Derivation: docs/contact-proofs.md, "Enclosures".
#pragma once

#include <algorithm>
#include <vector>

#include "intersect/contact_numbers.hpp"
#include "intersect/ends.hpp"
#include "intersect/frame.hpp"

namespace lastbit::nearness {

constexpr int kLargestDegree = 12;

// Turns the coefficients of p(x) into those of p(x + by), of which only the first `wanted` are finished.
template <class Number, class Offset>
void shift(Number* terms, int degree, const Offset& by, int wanted = 2 * kLargestDegree) {
  for (int done = 0; done < degree && done < wanted; ++done) {
    for (int k = degree - 1; k >= done; --k) terms[k] += terms[k + 1] * by;
  }
}

struct Jet {
  Vector<Rough> point, tangent, bend;
  Rough pace = {{1}, 0};  // the derivative is pace * tangent
};

template <class Number>
struct Motion {
  Vector<Number> point, tangent;
};

class PowerCurve {
 public:
  PowerCurve(const Frame& frame, Coordinates curve) : degree(degree_of(curve)), frame_(frame), curve_(curve) {
    fill(
        precise_, [&](int i, int axis) { return exactly(frame.exact(curve, i, axis)); },
        [](double x) { return exactly(x); });
    round_terms();
  }

  // The curve's derivative, divided by t^first (1 - t)^last, which must divide it.
  PowerCurve(const PowerCurve& curve, int first, int last)
      : degree(std::max(1, curve.degree - 1 - first - last)),
        frame_(curve.frame_),
        curve_(curve.curve_),
        exact_(degree + 1) {
    const int count = curve.degree - first - last;
    for (int k = 0; k < count; ++k) {
      const auto& [x, y] = curve.exact()[k + first + 1];
      exact_[k] = {x * (k + first + 1.0), y * (k + first + 1.0)};
    }
    for (int pass = 0; pass < last; ++pass) {
      for (int k = 1; k < count; ++k) exact_[k] = {exact_[k].x + exact_[k - 1].x, exact_[k].y + exact_[k - 1].y};
    }
    for (int k = 0; k <= degree; ++k) precise_[k] = {exact_[k].x.enclosed(), exact_[k].y.enclosed()};
    round_terms();
  }

  PointAndTangent near(double x) const {
    Point point = plain_[degree], tangent{};
    for (int k = degree - 1; k >= 0; --k) tangent = tangent * x + point, point = point * x + plain_[k];
    return {point, tangent};
  }

  // Encloses the curve and two derivatives for every parameter in the ball.
  Jet over(Rough x) const {
    if (!(abs(middle(x)) <= kWidest)) return {{kUnknown, kUnknown}, {kUnknown, kUnknown}, {kUnknown, kUnknown}};
    Point terms[kLargestDegree + 1], most[kLargestDegree + 1];
    terms[2] = most[2] = Point{};
    for (int k = 0; k <= degree; ++k) terms[k] = plain_[k];
    shift(terms, degree, middle(x));
    for (int k = 0; k <= degree; ++k) most[k] = sizes(terms[k]) + noise_[k];
    shift(most, degree, spread(x), 3);
    const auto derivative = [&](int k, double factorial) {
      const Point value = terms[k] * factorial;
      const Point radius = (most[k] * (1 + (4 * degree + 4) * kUnitRoundoff) - sizes(terms[k])) * factorial;
      return Vector<Rough>{{{value[0]}, radius[0]}, {{value[1]}, radius[1]}};
    };
    return {derivative(0, 1), derivative(1, 1), derivative(2, 2)};
  }

  Motion<Precise> at(double x) const { return horner(precise_, exactly(x)); }
  Motion<Dyadic> at(const Dyadic& x) const { return horner(exact().data(), x); }

  Vector<Dyadic> control_point(int i) const { return {coordinate(i, 0), coordinate(i, 1)}; }

  const std::vector<Vector<Dyadic>>& exact() const {
    if (exact_.empty()) {
      exact_.resize(degree + 1);
      fill(exact_.data(), [&](int i, int axis) { return coordinate(i, axis); }, [](double x) { return Dyadic(x); });
    }
    return exact_;
  }

  const int degree;

 private:
  static constexpr double kWidest = 1.25;

  void round_terms() {
    for (int k = 0; k <= degree; ++k) {
      const Vector<Precise>& term = precise_[k];
      plain_[k] = Point{centre(term.x), centre(term.y)};
      noise_[k] = sizes(plain_[k]) * ((4 * degree + 4) * kUnitRoundoff) + Point{term.x.radius, term.y.radius};
    }
    shift(noise_, degree, kWidest);
  }

  Dyadic coordinate(int i, int axis) const {
    return Dyadic(curve_[2 * i + axis] * frame_.scale[axis]) - frame_.origin[axis];
  }

  template <class Number, class Coordinate, class Lift>
  void fill(Vector<Number>* terms, const Coordinate& given, const Lift& lift) const {
    for (int i = 0; i <= degree; ++i) terms[i] = {given(i, 0), given(i, 1)};
    for (int k = 1; k <= degree; ++k) {
      for (int i = degree; i >= k; --i) terms[i] = terms[i] - terms[i - 1];
    }
    const auto row = binomials(degree);
    for (int k = 1; k < degree; ++k) {
      const auto factor = lift(row[k].limb[0]);
      terms[k] = {terms[k].x * factor, terms[k].y * factor};
    }
  }

  template <class Number, class Parameter>
  Motion<Number> horner(const Vector<Number>* terms, const Parameter& x) const {
    Motion<Number> motion{terms[degree], terms[degree]};
    auto& [point, tangent] = motion;
    for (int k = degree - 1; k >= 0; --k) {
      point = {point.x * x + terms[k].x, point.y * x + terms[k].y};
      if (k > 0) tangent = {tangent.x * x + point.x, tangent.y * x + point.y};
    }
    return motion;
  }

  const Frame& frame_;
  const Coordinates curve_;
  Vector<Precise> precise_[kLargestDegree + 1];
  Point plain_[kLargestDegree + 1];
  Point noise_[kLargestDegree + 1];  // the error of each Taylor coefficient, at any centre up to kWidest
  mutable std::vector<Vector<Dyadic>> exact_;
};

}  // namespace lastbit::nearness
