// The proven zeros of a system in (s, t), by interval Newton. Derivation: docs/contact-proofs.md, "Zeros in the
// square".
#pragma once

#include "intersect/contact_systems.hpp"

namespace lastbit::nearness {

using Box = Vector<Rough>;

// A zero lies at start + step.
struct Zero {
  Point start;
  Box step;

  Box box() const { return {exactly(start[0]) + step.x, exactly(start[1]) + step.y}; }
  Precise s() const { return {{start[0], middle(step.x)}, step.x.radius}; }
  Precise t() const { return {{start[1], middle(step.y)}, step.y.radius}; }
};

// A zero lies within `error` of (s, t) on both axes.
struct SharpZero {
  Dyadic s, t;
  double error;
};

inline bool holds(Rough wide, Rough part) { return largest(part - exactly(middle(wide))) < wide.radius; }
inline bool holds(const Box& wide, const Box& part) { return holds(wide.x, part.x) && holds(wide.y, part.y); }
inline bool disjoint(const Box& a, const Box& b) { return sign_of(a.x - b.x) || sign_of(a.y - b.y); }

inline Rough hull(Rough a, Rough b) {
  const double centre =
      (min(middle(a) - a.radius, middle(b) - b.radius) + max(middle(a) + a.radius, middle(b) + b.radius)) / 2;
  return {{centre}, max(largest(a - exactly(centre)), largest(b - exactly(centre)))};
}

template <class System>
class ZeroSet {
 public:
  explicit ZeroSet(const System& equations) : system(equations) {}

  // True if the box holds no zero but a listed one. The jets are those over the box.
  bool accounts_for(const Box& box, const Jet& a, const Jet& b) {
    const Jacobian slopes = system.jacobian(a, b);
    if (excluded(box, slopes)) return true;
    if (!sign_of(slopes.determinant())) return false;
    const auto alone = [&](const Zero& zero) {
      const Box place = zero.box();
      return holds(box, place) || sign_of(jacobian({hull(box.x, place.x), hull(box.y, place.y)}).determinant());
    };
    for (const Zero& zero : zeros) {
      if (alone(zero)) return true;
    }
    Point guess = middle(box);
    const std::optional<Zero> found = add_near(box, guess);
    return found && alone(*found);
  }

  // Looks for a zero in or beside the box. One that is returned is listed, and differs from all others in the list.
  std::optional<Zero> add_near(const Box& box, Point& at) {
    double previous = kInfinity;
    for (int iteration = 0;; ++iteration) {
      const Point step = newton_step(system.estimate(at));
      at += step;
      const Point away = sizes(at - middle(box));
      if (iteration == 12 || !(away[0] < 1.5 * box.x.radius && away[1] < 1.5 * box.y.radius)) return std::nullopt;
      // Small enough, or lost in rounding errors.
      const double size = taxicab(step);
      if (size < 1e-8 * min(box.x.radius, box.y.radius) || (size < 1e-8 && size > previous / 4)) break;
      previous = size;
    }
    const std::optional<Box> step = proven_step(exact_vector(at), value_at(at[0], at[1]));
    if (!step) return std::nullopt;
    const Zero zero{at, *step};
    for (const Zero& other : zeros) {
      if (!disjoint(zero.box(), other.box())) return std::nullopt;
    }
    if (zeros.empty()) zeros.reserve(4);
    zeros.push_back(zero);
    return zero;
  }

  // Newton's method with exact residuals, until the zero is `enough`.
  template <class Enough>
  bool sharpen(const Zero& zero, const Enough& enough) const {
    const double error = max(spread(zero.step.x), spread(zero.step.y));
    SharpZero sharp{Dyadic(zero.start[0]) + middle(zero.step.x), Dyadic(zero.start[1]) + middle(zero.step.y), error};
    for (int iteration = 0; !enough(sharp); ++iteration) {
      // The zero is in this box, so the mean value theorem encloses the same zero again.
      const Rough reach{{0}, sharp.error};
      const Box step = solve(jacobian({rough(sharp.s) + reach, rough(sharp.t) + reach}), value_at(sharp.s, sharp.t));
      if (iteration == 8 || !(largest(step) < 1)) return false;
      sharp = {sharp.s + middle(step.x), sharp.t + middle(step.y), max(spread(step.x), spread(step.y))};
    }
    return true;
  }

  const System system;
  std::vector<Zero> zeros;

 private:
  static Point newton_step(const Estimate& here) {
    return Point{cross(here.by_t, here.value), cross(here.value, here.by_s)} / cross(here.by_s, here.by_t);
  }

  static Box solve(const Jacobian& slopes, const Vector<Rough>& value) {
    return Box{outer(slopes.by_t, value), outer(value, slopes.by_s)} * inverse(slopes.determinant());
  }

  Jacobian jacobian(const Box& box) const {
    return system.jacobian(system.first.over(box.x), system.second.over(box.y));
  }

  template <class Parameter>
  Vector<Rough> value_at(const Parameter& s, const Parameter& t) const {
    return system.value(system.first.at(s), system.second.at(t));
  }

  std::optional<Box> proven_step(const Box& start, const Vector<Rough>& value) const {
    for (double reach = 0x1p-46; reach < 0x1p-20; reach *= 0x1p5) {
      const Rough around{{0}, reach};
      const Box step = solve(jacobian({start.x + around, start.y + around}), value);
      if (largest(step) < reach) return step;
    }
    return std::nullopt;
  }

  // Some combination of the two equations keeps one sign, by the mean value theorem.
  bool excluded(const Box& box, const Jacobian& slopes) const {
    const Vector<Rough> value =
        system.value(system.first.over(exactly(middle(box.x))), system.second.over(exactly(middle(box.y))));
    const Rough ds{{0}, box.x.radius}, dt{{0}, box.y.radius};
    for (const Point direction :
         {normal_to(middle(slopes.by_s)), normal_to(middle(slopes.by_t)), middle(value), Point{1, 0}, Point{0, 1}}) {
      const Vector<Rough> weights = exact_vector(direction);
      if (sign_of(inner(weights, value) + inner(weights, slopes.by_s) * ds + inner(weights, slopes.by_t) * dt))
        return true;
    }
    return false;
  }
};

}  // namespace lastbit::nearness
