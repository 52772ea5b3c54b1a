// A piece of an element's edge that runs to the right, and so is the graph of a function of x.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "mesh/mesh.hpp"

namespace lastbit {

template <int N>
struct Arc {
  std::array<Point, N + 1> p;

  double left() const { return p[0][0]; }
  double right() const { return p[N][0]; }

  // The point, and the tangent.
  std::array<Point, 2> at(double t) const {
    auto b = p;
    for (int k = N; k > 1; --k) {
      for (int i = 0; i < k; ++i) b[i] += t * (b[i + 1] - b[i]);
    }
    return {b[0] + t * (b[1] - b[0]), double(N) * (b[1] - b[0])};
  }

  std::array<Arc, 2> split(double t) const {
    Arc first, second = *this;
    for (int k = 0; k <= N; ++k) {
      first.p[k] = second.p[0];
      for (int i = 0; i < N - k; ++i) second.p[i] += t * (second.p[i + 1] - second.p[i]);
    }
    return {first, second};
  }

  // Beside a vertical tangent the parameter is ill-conditioned, but its x is not, and only that enters an integral.
  double parameter_of(double x) const {
    const double noise = 2 * kUnitRoundoff * max(abs(left()), abs(right()));
    double low = 0, high = 1, t = (x - left()) / (right() - left());
    for (int iteration = 0; iteration < 60; ++iteration) {
      const auto [point, tangent] = at(t);
      const double miss = point[0] - x, next = t - miss / tangent[0];
      if (abs(miss) <= noise) break;
      (miss > 0 ? high : low) = t;
      const bool inside = low <= next && next <= high;
      if (inside && abs(next - t) < 1e-9) return next;
      t = inside ? next : (low + high) / 2;
    }
    return t;
  }

  // Cut at the parameter t, whose x is taken to be exactly this.
  std::array<Arc, 2> split(double t, double x) const {
    auto halves = split(t);
    halves[0].p[N][0] = halves[1].p[0][0] = x;
    return halves;
  }

  Arc between(double from, double to) const {
    const Arc rest = from > left() ? split(parameter_of(from), from)[1] : *this;
    return to < right() ? rest.split(rest.parameter_of(to), to)[0] : rest;
  }
};

// An arc of a boundary, with how many times the boundary runs along it to the right.
template <int N>
struct Directed {
  Arc<N> arc;
  int count;
};

template <int N>
using Chain = std::vector<Directed<N>>;

// Vertical pieces are left out.
template <int N>
void add_arc(Arc<N> arc, int count, Chain<N>& chain) {
  const bool backward = arc.left() > arc.right();
  if (backward) std::ranges::reverse(arc.p);
  if (arc.left() < arc.right()) chain.push_back({arc, backward ? -count : count});
}

// An element's edges, raised to degree N and cut where they turn back in x.
template <int N>
void trace_boundary(const Nodes& control, ElementType type, Chain<N>& chain) {
  chain.clear();
  const int order = std::min(type.order, N);
  for (int edge = 0; edge < type.corners; ++edge) {
    Arc<N> rest{};
    rest.p[0] = control[edge];
    for (int i = 1; i < order; ++i) rest.p[i] = control[type.corners - 1 + (order - 1) * edge + i];
    rest.p[order] = control[edge + 1 < type.corners ? edge + 1 : 0];
    // Both elements on an edge trace it the same way, and so round it alike: no gap opens between them.
    const Point chord = rest.p[order] - rest.p[0];
    const int direction = (chord[0] != 0 ? chord[0] : chord[1]) > 0 ? 1 : -1;
    if (direction < 0) std::reverse(rest.p.begin(), rest.p.begin() + order + 1);
    for (int n = order; n < N; ++n) {
      rest.p[n + 1] = rest.p[n];
      for (int i = n; i > 0; --i) rest.p[i] += (rest.p[i - 1] - rest.p[i]) * (i / (n + 1.0));
    }
    if constexpr (N > 1) {
      // The slope in x is a + 2bt + ct^2.
      const double a = rest.p[1][0] - rest.p[0][0], second = rest.p[2][0] - rest.p[1][0];
      const double b = N == 2 ? (second - a) / 2 : second - a,
                   c = N == 2 ? 0 : rest.p[N][0] - rest.p[2][0] - 2 * second + a;
      const double q = -(b + std::copysign(std::sqrt(max(b * b - a * c, 0)), b));
      double done = 0;
      for (const double t : {std::fmin(a / q, q / c), std::fmax(a / q, q / c)}) {
        if (!(b * b > a * c && done < t && t < 1)) continue;
        const auto halves = rest.split((t - done) / (1 - done));
        add_arc(halves[0], direction, chain);
        rest = halves[1], done = t;
      }
    }
    add_arc(rest, direction, chain);
  }
}

}  // namespace lastbit
