// Sweeps along the first curve, counting the stretches of the second that are within the tolerance.
// Derivation: docs/contact-proofs.md.
#include "intersect/contacts.hpp"

#include <algorithm>

#include "intersect/contact_boxes.hpp"
#include "intersect/point_gap.hpp"

namespace lastbit {
namespace nearness {
namespace {

// The count changes at s. Both parameters are correctly rounded.
struct Event {
  Precise place;
  double s, t;
  int change;
};

// A place within the tolerance at which the distance may be least.
struct Approach {
  double s;
  Separation separation;
};

template <int N>
class Sweep {
 public:
  Sweep(const Frame& frame, Coordinates first, Coordinates second, double tolerance)
      : curves_{first, second},
        a_(frame, first),
        b_(frame, second),
        boxes_(frame, first, second, tolerance),
        tolerance_(tolerance),
        scale_(frame.scale[0]) {
    events_.reserve(8);
  }

  bool run(const Meetings& known, std::vector<Contact>& out) {
    for (const bool last : {false, true}) {
      if (!add_end_of_first(last) || !add_end_of_second(last)) return false;
    }
    return add_offset_events() && join_events(out) && measure(known, out);
  }

 private:
  bool is_copy() const {
    const auto matches = [&](bool reversed) {
      for (int i = 0; i <= a_.degree; ++i) {
        if (!same(point_of(curves_[0], i), point_of(curves_[1], reversed ? a_.degree - i : i))) return false;
      }
      return true;
    };
    return a_.degree == b_.degree && (matches(false) || matches(true));
  }

  bool are_parallel_lines() const {
    return a_.degree == 1 && b_.degree == 1 && outer(a_.exact()[1], b_.exact()[1]).is_zero();
  }

  bool add_end_of_first(bool last) {
    const Point range = boxes_.near_end(1, last);
    if (range[0] > range[1]) return true;
    std::vector<Foot> feet;
    if (!PointGap(a_.control_point(last * a_.degree), b_, tolerance_).find_feet(range[0], range[1], feet)) return false;
    if (feet.empty()) return true;
    const Foot* nearest = &feet[0];
    for (const Foot& foot : std::span(feet).subspan(1)) {
      const Separation &here = foot.separation, &best = nearest->separation;
      const int side = here.error == 0 && best.error == 0 ? compare(here.square, best.square) : here.order(best);
      if (side == 0 && here.error + best.error > 0) return false;
      if (side < 0) nearest = &foot;
    }
    const std::optional<double> t = nearest->at.rounded();
    if (!t) return false;
    const int count = static_cast<int>(2 * std::ranges::count(feet, true, &Foot::least) - std::ssize(feet));
    events_.push_back({precise(last), double(last), *t, last ? -count : count});
    approaches_.push_back({double(last), nearest->separation});
    return true;
  }

  // Passages through the circle round an end count where that end is a local minimum of the distance.
  bool add_end_of_second(bool last) {
    if (is_copy() || is_point(curves_[0]) || (last && is_point(curves_[1]))) return true;
    const Point range = boxes_.near_end(0, last);
    if (range[0] > range[1]) return true;
    const Vector<Dyadic> end = b_.control_point(last * b_.degree);
    const PointGap gap(end, a_, tolerance_);
    std::vector<Foot> feet;
    std::vector<Passage> passages;
    if (!gap.find_feet(range[0], range[1], feet)) return false;
    for (const Foot& foot : feet) {
      const std::optional<double> s = foot.at.rounded();
      if (!s) return false;
      approaches_.push_back({*s, foot.separation});
    }
    if (feet.empty()) return true;

    const int repeated = std::min(repeats(curves_[1], last), b_.degree - 1);
    const Vector<Dyadic> inward = b_.control_point(last ? b_.degree - 1 - repeated : 1 + repeated) - end;
    on_normal_[last] = !is_point(curves_[1]);
    for (int i = 0; i <= a_.degree && on_normal_[last]; ++i)
      on_normal_[last] = inner(a_.control_point(i) - end, inward).is_zero();
    // The passages are then zeros of the offset systems.
    if (on_normal_[last]) return repeated == 0;

    if (!gap.find_passages(feet, passages)) return false;
    for (const Passage& passage : passages) {
      const Rough drift = inner(a_.over(rough(passage.at.ball())).tangent, {rough(inward.x), rough(inward.y)});
      const int side =
          sign_of(rough(inner(a_.at(passage.at.place).point - end, inward)) + drift * Rough{{0}, passage.at.error});
      if (side > 0) continue;
      const std::optional<double> s = passage.at.rounded();
      if ((side == 0 && !is_point(curves_[1])) || !s) return false;
      events_.push_back({passage.at.ball(), *s, double(last), passage.entering ? 1 : -1});
    }
    return true;
  }

  bool add_offset_events() {
    if (is_copy() || is_point(curves_[0]) || is_point(curves_[1])) return true;
    if (are_parallel_lines()) {
      const Vector<Dyadic>& direction = b_.exact()[1];
      const Dyadic height = outer(direction, a_.exact()[0] - b_.exact()[0]);
      return height * height != inner(direction, direction) * tolerance_ * tolerance_;
    }
    const DirectedCurve guide(b_, curves_[1]);
    ZeroSet<OffsetSystem> sides[2] = {ZeroSet<OffsetSystem>({a_, guide, tolerance_}),
                                      ZeroSet<OffsetSystem>({a_, guide, -tolerance_})};
    if (!boxes_.find(sides)) return false;
    for (const auto& side : sides) {
      for (const Zero& zero : side.zeros) {
        if (!add_offset_event(side, zero)) return false;
      }
    }
    return true;
  }

  bool add_offset_event(const ZeroSet<OffsetSystem>& side, const Zero& zero) {
    const Box box = zero.box();
    const Jet here = a_.over(box.x), there = side.system.second.over(box.y);
    const int convex =
        sign_of(inner(there.tangent, there.tangent) * there.pace - inner(here.point - there.point, there.bend));
    const int approaching = sign_of(outer(here.tangent, there.tangent)) * (side.system.offset > 0 ? 1 : -1);
    if (convex == 0 || approaching == 0) return false;
    // Both are set only where the enclosure that proved `convex` reaches an end along whose normal the first curve
    // runs.
    const bool at_start = on_normal_[0] && abs(middle(box.y)) <= box.y.radius;
    const bool at_end = on_normal_[1] && abs(middle(box.y) - 1) <= box.y.radius;
    if ((at_start || at_end) && convex < 0) return false;
    const auto settle = [&](const Precise& s, const Precise& t) {
      const int s_inside = within_unit(s), t_inside = at_start || at_end ? 1 : within_unit(t);
      if (s_inside < 0 || t_inside < 0) return true;
      const std::optional<double> s_rounded = proven_nearest(s),
                                  t_rounded = at_start || at_end ? double(at_end) : proven_nearest(t);
      if (!(s_inside && t_inside && s_rounded && t_rounded)) return false;
      events_.push_back({s, *s_rounded, *t_rounded, convex * approaching});
      return true;
    };
    return settle(zero.s(), zero.t()) || side.sharpen(zero, [&](const SharpZero& sharp) {
      return settle(enclosing(sharp.s, sharp.error), enclosing(sharp.t, sharp.error));
    });
  }

  // 1 if the ball is proven to lie in (0, 1), -1 if outside [0, 1], else 0.
  static int within_unit(const Precise& x) {
    const Precise tidy = distilled(x);
    return proven_sign(tidy) *
           proven_sign({{1 - tidy.limb[0], -tidy.limb[1]}, tidy.radius + (abs(tidy.limb[0] - 1) > 0.25 ? 0.125 : 0)});
  }

  bool join_events(std::vector<Contact>& out) {
    std::ranges::sort(events_, {}, [](const Event& e) { return std::pair(e.s, centre(e.place - precise(e.s))); });
    int count = 0;
    for (const Event& event : events_) {
      const Event* const previous = &event == events_.data() ? nullptr : &event - 1;
      // Stretches must differ after rounding too, so that a rounded s names its stretch.
      if (previous && previous->s == event.s && (count == 0 || order(previous->place, event.place) >= 0)) return false;
      if (count == 0) out.push_back({{event.s, event.s}, {event.t, event.t}, 0});
      count += event.change;
      if (count < 0) return false;
      out.back().s[1] = event.s, out.back().t[1] = event.t;
    }
    return count == 0;
  }

  bool measure(const Meetings& known, std::span<Contact> contacts) {
    for (Contact& contact : contacts) {
      const auto holds_s = [&](double s) { return contact.s[0] <= s && s <= contact.s[1]; };
      if (std::ranges::any_of(known.points, holds_s, &Crossing::s) ||
          std::ranges::any_of(known.overlaps, [&](const Overlap& overlap) { return holds_s(overlap.s[0]); })) {
        continue;
      }
      if (!add_parallel_approaches(Point{contact.s[0] - 0x1p-50, contact.s[1] + 0x1p-50})) return false;
      contact.distance = kInfinity;
      for (const Approach& approach : approaches_) {
        if (!holds_s(approach.s)) continue;
        const std::optional<double> distance = approach.separation.root();
        if (!distance) return false;
        contact.distance = min(contact.distance, *distance / scale_);
      }
      if (contact.distance == kInfinity) return false;
    }
    return true;
  }

  bool add_parallel_approaches(Point range) {
    // Lines that do not meet are as near at one of their ends as anywhere.
    if ((a_.degree == 1 && b_.degree == 1) || is_point(curves_[0]) || is_point(curves_[1])) return true;
    const DirectedCurve first(a_, curves_[0]), second(b_, curves_[1]);
    ZeroSet<ParallelSystem> set({first, second});
    if (!boxes_.find(set, range)) return false;
    return std::ranges::all_of(set.zeros, [&](const Zero& zero) {
      const Jet here = a_.over(zero.box().x), there = b_.over(zero.box().y);
      const double speed = largest(here.tangent) + largest(there.tangent);
      const double bend =
          speed * speed + largest(here.point - there.point) * (largest(here.bend) + largest(there.bend));
      return set.sharpen(zero, [&](const SharpZero& sharp) {
        const int s_inside = within_unit(enclosing(sharp.s, sharp.error)),
                  t_inside = within_unit(enclosing(sharp.t, sharp.error));
        if (s_inside < 0 || t_inside < 0) return true;
        const Vector<Dyadic> gap = a_.at(sharp.s).point - b_.at(sharp.t).point;
        const Separation separation{inner(gap, gap), 2 * bend * sharp.error * sharp.error + kRadiusFloor};
        const int side = sign_of(separation.minus(Dyadic(tolerance_) * tolerance_));
        if (side > 0) return true;
        const std::optional<double> s = Root{sharp.s, sharp.error}.rounded();
        if (!(s_inside && t_inside && side && s && (separation.root() || sharp.error < 0x1p-130))) return false;
        approaches_.push_back({*s, separation});
        return true;
      });
    });
  }

  const Coordinates curves_[2];
  const PowerCurve a_, b_;
  ContactBoxes<N> boxes_;
  const double tolerance_, scale_;
  bool on_normal_[2] = {};  // the first curve runs along the normal at this end of the second
  std::vector<Event> events_;
  std::vector<Approach> approaches_;
};

// Distances need one scale on both axes. Within these limits it is exact.
std::optional<Frame> even_frame(Coordinates first, Coordinates second) {
  double extent = 0, smallest = kInfinity, greatest = 0;
  for (const Coordinates curve : {first, second}) {
    if (degree_of(curve) < 1 || degree_of(curve) > kLargestDegree) return std::nullopt;
    for (std::size_t i = 0; i < curve.size(); ++i) {
      extent = max(extent, abs(curve[i] - first[i % 2])), greatest = max(greatest, abs(curve[i]));
      if (curve[i] != 0) smallest = min(smallest, abs(curve[i]));
    }
  }
  if (!(extent > 0x1p-500 && greatest < 0x1p500 && smallest > 0x1p-200 * extent && greatest < 0x1p100 * extent))
    return std::nullopt;
  Frame frame(first, second);
  const double scale = std::ldexp(1.0, -std::ilogb(extent));
  frame.scale = Point{scale, scale}, frame.origin = point_of(first, 0) * scale;
  return frame;
}

}  // namespace
}  // namespace nearness

bool proven_contacts(Coordinates first, Coordinates second, double tolerance, const Meetings& known,
                     std::vector<Contact>& out) {
  const std::optional<Frame> frame = nearness::even_frame(first, second);
  if (!frame) return false;
  const double scaled = tolerance * frame->scale[0];
  if (!(scaled > 0x1p-100 && scaled < 0x1p100)) return false;
  return degree_of(first) == 3 && degree_of(second) == 3
             ? nearness::Sweep<3>(*frame, first, second, scaled).run(known, out)
             : nearness::Sweep<0>(*frame, first, second, scaled).run(known, out);
}

}  // namespace lastbit
