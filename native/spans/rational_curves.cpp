#include "spans/rational_curves.hpp"

#include <array>
#include <tuple>

#include "spans/span.hpp"

namespace lastbit {
namespace {

constexpr int kMostPoints = kLargestCurveDegree + 1;

bool fits(const WeightedCurve& curve) { return degree_of(curve.points) < kMostPoints; }

SplineView spline_of(const WeightedCurve& curve) {
  static constexpr auto kKnots = [] {
    std::array<double, 2 * kMostPoints> knots{};
    std::fill(knots.begin() + kMostPoints, knots.end(), 1.0);
    return knots;
  }();
  static constexpr std::int32_t kFirst = 0;
  SplineView view{};
  view.x.degree = degree_of(curve.points), view.x.spans = 1, view.x.first = view.y.first = &kFirst;
  view.x.breaks = &kKnots[kMostPoints - 1], view.x.knots = view.x.breaks - view.x.degree;
  view.columns = view.width = 2, view.row = 2, view.points = curve.points.data();
  return view;
}

}  // namespace

bool rational_meetings(const WeightedCurve& first, const WeightedCurve& second, Meetings& out) {
  out.clear();
  const bool itself = second.points.empty();
  const WeightedCurve& other = itself ? first : second;
  if (!fits(first) || !fits(other)) return false;
  const SplineView views[2] = {spline_of(first), spline_of(other)};
  const Span a{views[0], 0, first.weights}, b{views[1], 0, other.weights};
  if (a.gap_to(b) > 0) return true;
  const Kinship kinship = kinship_of(a, b, itself);
  SpanMeetings found;
  if (!meetings_in_balls(a, b, kinship, found)) {
    found = {};
    if (!exact_span_meetings(a, b, kinship, found)) return false;
  }
  for (const SpanPoint& at : found.points) {
    out.points.push_back({at.s.value, at.t.value, at.x, at.y, at.condition, at.transversal != 0});
  }
  for (const SpanStretch& along : found.stretches) {
    out.overlaps.push_back({{along.s0.value, along.s1.value}, {along.t0.value, along.t1.value}});
  }
  std::ranges::sort(out.points, {}, [](const Crossing& at) { return std::pair(at.s, at.t); });
  std::ranges::sort(out.overlaps, {}, [](const Overlap& o) { return std::tuple(o.s[0], o.s[1], o.t[0], o.t[1]); });
  return true;
}

bool rational_apart(const WeightedCurve& first, const WeightedCurve& second, double distance) {
  if (!fits(first) || !fits(second)) return false;
  const SplineView views[2] = {spline_of(first), spline_of(second)};
  return spans_apart({views[0], 0, first.weights}, {views[1], 0, second.weights}, distance);
}

}  // namespace lastbit
