// Two spans in exact arithmetic. Derivation: docs/spline-intersections.md, "Exact forms".
#include <algorithm>

#include "spans/homogeneous_span.hpp"

namespace lastbit {
namespace {

// Beyond these limits FLINT is the better choice, and its effort is governed.
constexpr int kLargestDegree = 12, kMostWords = 32;

bool within_reach(const Span& span) {
  const auto is_moderate = [](double x) { return x == 0 || (abs(x) > 0x1p-200 && abs(x) < 0x1p200); };
  const double* knots = span.spline.x.window(span.index);
  return span.degree() <= kLargestDegree && span.is_moderate() && std::ranges::all_of(span.points(), is_moderate) &&
         std::ranges::all_of(span.weights(), is_moderate) && span.weight_ratio() < 0x1p60 &&
         std::all_of(knots, knots + 2 * span.degree(), is_moderate);
}

class SpanRecord final : public ExactRecord {
 public:
  SpanRecord(const HomogeneousSpan& a, const HomogeneousSpan& b, Point scale, SpanMeetings& out)
      : spans_{&a, &b}, scale_(scale), out_(out) {}

  bool point(bool swapped, UnitRoot& s, const ExactParameter& t, bool transversal, const Determinant&) override {
    const HomogeneousSpan &a = *spans_[swapped], &b = *spans_[!swapped];
    const std::optional<Parameter> near_s = rounded({s}), near_t = rounded(t);
    if (!near_s || !near_t) return false;
    const SpanPlace at[2] = {place(a, {s}, *near_s), place(b, t, *near_t)};
    double condition = kInfinity;
    if (transversal) {
      // Each tangent is off by less than 2^-46 of its terms, so this test leaves six digits.
      SpanMotion u(a, *near_s, scale_), v(b, *near_t, scale_);
      double determinant = cross(u.tangent, v.tangent);
      const double terms = u.tangent_terms[0] * v.tangent_terms[1] + u.tangent_terms[1] * v.tangent_terms[0];
      if (!(abs(determinant) > 0x1p-22 * terms)) {
        if (&t.root != &s) return false;
        determinant = sharpen_tangents(a, b, t, scale_, u.tangent, v.tangent);
      }
      if (!(abs(determinant) > 0x1p-600)) return false;
      condition = intersection_condition(at[0].value, at[1].value, u.tangent, v.tangent, determinant,
                                         u.magnitude + v.magnitude);
    }
    const double x = s.rounded(a.axis[0], a.w), y = s.rounded(a.axis[1], a.w);
    out_.points.push_back({at[swapped], at[!swapped], x, y, double(transversal), condition});
    return is_new(at[swapped], at[!swapped]);
  }

  bool stretch(UnitRoot s0, UnitRoot t0, UnitRoot s1, UnitRoot t1) override {
    UnitRoot* roots[4] = {&s0, &t0, &s1, &t1};
    SpanPlace at[4];
    for (int i = 0; i < 4; ++i) {
      const std::optional<Parameter> near = rounded({*roots[i]});
      if (!near) return false;
      at[i] = place(*spans_[i % 2], {*roots[i]}, *near);
    }
    const auto is_point = [&](int i) { return spans_[i]->slope(0).is_zero() && spans_[i]->slope(1).is_zero(); };
    double direction[2];
    for (int i = 0; i < 2; ++i) {
      direction[i] = (at[i + 2].local > at[i].local) - (at[i + 2].local < at[i].local);
      // A parameter stands still only while the other span is a point. Otherwise rounding hides its direction.
      if (direction[i] == 0 && !is_point(1 - i)) return false;
    }
    out_.stretches.push_back({at[0], at[1], at[2], at[3], direction[0], direction[1]});
    return is_new(at[0], at[1]) && is_new(at[2], at[3]);
  }

 private:
  static SpanPlace place(const HomogeneousSpan& span, const ExactParameter& at, Parameter near) {
    const double local = near.rest == 0 ? 1 : min(near.value, 1 - kUnitRoundoff);
    return {span.index, local, at.root.rounded(span.parameter[0] * at.bottom + span.parameter[1] * at.top, at.bottom)};
  }

  // Local parameters name a meeting for the neighbouring pairs, so no two may share them.
  bool is_new(const SpanPlace& s, const SpanPlace& t) {
    const std::pair name(s.local, t.local);
    if (std::ranges::find(names_, name) != names_.end()) return false;
    names_.push_back(name);
    return true;
  }

  const HomogeneousSpan* spans_[2];
  const Point scale_;
  SpanMeetings& out_;
  std::vector<std::pair<double, double>> names_;
};

bool is_short(const ExactCurve& curve) {
  for (int i = 0; i <= curve.degree(); ++i) {
    if (std::max({curve.x[i].words(), curve.y[i].words(), curve.w[i].words()}) > kMostWords) return false;
  }
  return true;
}

}  // namespace

bool exact_span_meetings(const Span& first, const Span& second, Kinship kinship, SpanMeetings& out) {
  if (!within_reach(first) || !within_reach(second)) return false;
  const HomogeneousSpan a(first), b(second);
  const bool is_rational = a.w.degree() > 0 || b.w.degree() > 0;
  const auto curve_of = [&](const HomogeneousSpan& own, const HomogeneousSpan& other) {
    if (is_rational) return ExactCurve::of_ratios(own.axis[0], own.axis[1], own.w);
    // Both w are constant. Scaling the plane by their product clears them, and moves no parameter.
    const Dyadic factor = own.w[0] == other.w[0] ? Dyadic(1.0) : other.w[0];
    return ExactCurve{factor * own.axis[0], factor * own.axis[1]};
  };
  const ExactCurve p = curve_of(a, b), q = curve_of(b, a);
  SpanRecord record(a, b, Frame(first.points(), second.points()).scale, out);
  return is_short(p) && is_short(q) && solve_exactly({p, q, record}, kinship == Kinship::same);
}

}  // namespace lastbit
