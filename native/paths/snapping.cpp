// All in plain arithmetic: this chooses a nearby input, and proves nothing.
#include "paths/snapping.hpp"

#include <cmath>
#include <map>
#include <tuple>

#include "paths/pieces.hpp"

namespace lastbit {
namespace {

double norm(Point p) {
  const double size = taxicab(p);
  return size > 0 ? size * std::sqrt(dot(p / size, p / size)) : 0;
}

Box around(const Box& box, double reach) { return {box.least - reach, box.most + reach}; }

// The curve's point less `origin`, and a multiple of its tangent by which that moves with t.
std::pair<Point, Point> gap_and_velocity(const Segment& segment, double t, Point origin) {
  Point p[4] = {};
  double w[4] = {};
  for (int i = 0; i <= segment.degree(); ++i) w[i] = segment.weight(i), p[i] = (segment.point(i) - origin) * w[i];
  for (int k = segment.degree(); k > 1; --k) {
    for (int i = 0; i < k; ++i) p[i] += t * (p[i + 1] - p[i]), w[i] += t * (w[i + 1] - w[i]);
  }
  const double weight = w[0] + t * (w[1] - w[0]);
  const Point gap = (p[0] + t * (p[1] - p[0])) / weight;
  return {gap, (p[1] - p[0] - gap * (w[1] - w[0])) * (segment.degree() / weight)};
}

// A parameter at which the segment is within reach of the point, by projections from several starts.
std::optional<double> passes_near(const Segment& segment, Point point, double reach) {
  const int starts = segment.degree() == 1 ? 1 : 2 * segment.degree();
  double best = 0, least = kInfinity;
  for (int start = 0; start < starts; ++start) {
    double t = (start + 0.5) / starts;
    for (int step = 0; step < 12; ++step) {
      const auto [gap, velocity] = gap_and_velocity(segment, t, point);
      if (norm(gap) < least) least = norm(gap), best = t;
      const double speed = norm(velocity), next = min(1.0, max(0.0, t - dot(gap, velocity / speed) / speed));
      if (!(abs(next - t) > 0x1p-52)) break;
      t = next;
    }
  }
  return least <= reach ? std::optional(best) : std::nullopt;
}

bool stays_near(const Segment& segment, const Segment& other, double reach) {
  for (double t = 0.0625; t < 1; t += 0.0625) {
    if (!passes_near(other, gap_and_velocity(segment, t, Point{}).first, reach)) return false;
  }
  return true;
}

// Splits each curve where it doubles back within the tolerance, so that its two sides can find each other.
std::vector<Segment> split_at_hairpins(Segments segments, double reach) {
  std::vector<Segment> parts;
  for (const Segment& segment : segments) {
    const Point extent = segment.box().most - segment.box().least;
    const int axis = extent[1] > extent[0];
    const auto rises = [&](double t) { return gap_and_velocity(segment, t, segment.start()).second[axis] > 0; };
    const std::size_t first = parts.size();
    Stop from{0, segment.start()};
    for (int step = 0; step < 32 && !monotonic_direction(segment, axis); ++step) {
      double low = step / 32.0, high = (step + 1) / 32.0;
      if (rises(low) == rises(high)) continue;
      for (int halving = 0; halving < 46; ++halving)
        (rises((low + high) / 2) == rises(low) ? low : high) = (low + high) / 2;
      const auto [tip, velocity] = gap_and_velocity(segment, low, Point{});
      // The acceleration is at most 12 times the extent, so this takes every radius of curvature up to the reach.
      if (low < 0x1p-40 || high > 1 - 0x1p-40 || dot(velocity, velocity) > 12 * reach * extent[axis]) continue;
      parts.push_back(piece_between(segment, from, {low, tip}));
      from = {low, tip};
    }
    parts.push_back(piece_between(segment, from, {1, segment.end()}));
    parts[first].begins = segment.begins;
  }
  return parts;
}

// For each edge, where its start goes: to the first start within reach that has not moved itself.
std::vector<Point> gathered_starts(const Edges& edges, double reach, std::vector<Point>& corners) {
  const auto box_at = [&](std::int64_t i) { return Box{edges[i].shape.start(), edges[i].shape.start()}; };
  const BoxTree tree(edges.count(), box_at);
  std::vector<Point> starts(edges.count());
  std::vector<bool> placed(edges.count());
  for (std::int64_t i = 0; i < edges.count(); ++i) {
    if (placed[i]) continue;
    const Point corner = corners.emplace_back(edges[i].shape.start());
    tree.touching(around(box_at(i), reach), [&](std::int64_t j) {
      if (!placed[j] && norm(edges[j].shape.start() - corner) <= reach) placed[j] = true, starts[j] = corner;
    });
  }
  return starts;
}

// Gives pieces that have the same ends, and stay near each other, the shape of the first of them.
class Twins {
 public:
  Twins(double reach, FillEffort& effort) : reach_(reach), effort_(effort) {}

  Segment chosen_for(const Segment& piece) {
    const Point a = piece.start(), b = piece.end();
    std::vector<Segment>& known =
        by_ends_[std::min(std::tuple(a[0], a[1], b[0], b[1]), std::tuple(b[0], b[1], a[0], a[1]))];
    for (const Segment& twin : known) {
      effort_.count_pair();
      bool is_near = piece.degree() + twin.degree() == 2;
      if (!is_near)
        effort_.exactly([&] { is_near = stays_near(piece, twin, reach_) && stays_near(twin, piece, reach_); });
      if (!is_near) continue;
      // Two loops from one point may run opposite ways.
      const bool forward = is_same(a, b) ? (turning(piece) > 0) == (turning(twin) > 0) : is_same(twin.start(), a);
      return piece_between(twin, {forward ? 0.0 : 1.0, a}, {forward ? 1.0 : 0.0, b});
    }
    return known.emplace_back(piece);
  }

 private:
  static double turning(const Segment& loop) {
    return cross(loop.point(1) - loop.start(), loop.point(2) - loop.start());
  }

  const double reach_;
  FillEffort& effort_;
  std::map<std::tuple<double, double, double, double>, std::vector<Segment>> by_ends_;
};

}  // namespace

std::vector<std::vector<Segment>> snapped(std::span<const Segments> operands, double tolerance, FillEffort& effort) {
  std::vector<std::vector<Segment>> split;
  for (const Segments segments : operands) split.push_back(split_at_hairpins(segments, tolerance));
  const Edges edges(std::vector<Segments>(split.begin(), split.end()), true);
  std::vector<Point> corners;
  const std::vector<Point> starts = gathered_starts(edges, tolerance, corners);
  const BoxTree tree(std::ssize(corners), [&](std::int64_t i) { return Box{corners[i], corners[i]}; });
  Twins twins(tolerance, effort);
  std::vector<std::vector<Segment>> moved(operands.size());
  std::vector<Stop> stops;
  bool begins = true;
  for (std::int64_t i = 0; i < edges.count(); ++i) {
    const Edge& edge = edges[i];
    const Point from = starts[i], to = starts[edge.next];
    stops.assign({{0, from}, {1, to}});
    tree.touching(around(edge.box, tolerance), [&](std::int64_t j) {
      effort.count_pair();
      if (is_same(corners[j], from) || is_same(corners[j], to)) return;
      const std::optional<double> s = passes_near(edge.shape, corners[j], tolerance);
      if (s && 0 < *s && *s < 1) effort.count_crossings(1), stops.push_back({*s, corners[j]});
    });
    std::ranges::stable_sort(stops, {}, &Stop::s);
    for (std::size_t k = 1; k < stops.size(); ++k) {
      const Segment piece = piece_between(edge.shape, stops[k - 1], stops[k]);
      if (is_same(piece.start(), piece.end()) && stays_near(piece, Segment::line(from, from), tolerance)) continue;
      moved[edge.operand].emplace_back(twins.chosen_for(piece)).begins =
          std::exchange(begins, false) * Segment::kClosed;
    }
    begins |= edge.next <= i;
  }
  return moved;
}

}  // namespace lastbit
