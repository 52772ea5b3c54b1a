#include "paths/cuts.hpp"

#include "intersect/line_pair.hpp"
#include "paths/exact_edge.hpp"
#include "paths/hulls.hpp"
#include "paths/runs.hpp"

namespace lastbit {
namespace {

// No simple fraction, so that a sample is seldom level with a corner.
constexpr double kSampleShare = 0.48713;

double next_above(double s) { return from_bits(bits_of(s + 0.0) + 1); }

// Parts rising stops into runs with no double between neighbours. A run with one rounded point becomes one stop.
// `order(first, end)` adds the stops and samples of any other run, or returns false.
template <class Order>
bool add_runs(std::span<const Stop> stops, CutEdge& out, const Order& order) {
  out.stops.clear(), out.samples.clear();
  for (std::size_t first = 0, end; first < stops.size(); first = end) {
    bool one_point = true;
    for (end = first + 1; end < stops.size() && stops[end].s <= next_above(stops[end - 1].s); ++end)
      one_point &= is_same(stops[end].point, stops[first].point);
    if (first == 0) {
      out.quiet_start = end == 1;
    } else {
      const double low = stops[first - 1].s, high = stops[first].s, middle = low + (high - low) * kSampleShare;
      out.samples.push_back({low < middle && middle < high ? middle : next_above(low), nullptr});
    }
    out.quiet_end = end == first + 1;
    if (one_point) out.stops.push_back(stops[end == stops.size() ? end - 1 : first]);
    if (!one_point && !order(first, end)) return false;
  }
  return true;
}

Dyadic between(UnitRoot& lesser, UnitRoot& greater) {
  for (Dyadic low = 0.0, high = 1.0;;) {
    const Dyadic middle = (low + high).times_two_to(-1);
    if (lesser.side_of(middle) >= 0) {
      low = middle;
    } else if (greater.side_of(middle) <= 0) {
      high = middle;
    } else {
      return middle;
    }
  }
}

bool have_one_polygon(const Segment& a, const Segment& b) {
  bool forward = a.degree() == b.degree(), backward = forward;
  for (int i = 0; i <= a.degree(); ++i)
    forward &= is_same(a.point(i), b.point(i)), backward &= is_same(a.point(i), b.point(a.degree() - i));
  return forward || backward;
}

}  // namespace

Cuts::Cuts(const Edges& edges, FillEffort& effort) : edges_(edges), effort_(effort), undecided_(edges.count()) {
  const BoxTree tree(edges.count(), [&](std::int64_t i) { return edges[i].box; });
  for (std::int64_t i = 0; i < edges.count(); ++i) {
    tree.touching(edges[i].box, [&](std::int64_t j) {
      if (j >= i) meet(i, j);
    });
  }
  std::ranges::sort(marks_, {}, [](const Mark& mark) { return std::pair(mark.edge, mark.stop.s); });
  std::ranges::sort(may_meet_);
}

void Cuts::meet(std::int64_t i, std::int64_t j) {
  effort_.count_pair();
  const Segment &a = edges_[i].shape, &b = edges_[j].shape;
  if (i == j && (a.degree() < 3 || monotonic_direction(a, 0) || monotonic_direction(a, 1))) return;
  if ((edges_[i].next == j && part_at_joint(a, b)) || (edges_[j].next == i && part_at_joint(b, a))) return;
  const bool has_arc = a.is_arc() || b.is_arc();
  if (has_arc && (lies_beside(a, b) || lies_beside(b, a))) return;
  bool decided = false;
  const auto find = [&] {
    decided = proven_meetings(a.coordinates(), i == j ? Coordinates() : b.coordinates(), meetings_);
  };
  if (!has_arc) a.degree() + b.degree() == 2 ? find() : effort_.exactly(find);
  if (decided && meetings_.empty()) return;

  effort_.count_crossings(decided ? std::ssize(meetings_.points) + std::ssize(meetings_.overlaps) : 1);
  if (i != j) may_meet_.insert(may_meet_.end(), {{i, j}, {j, i}});
  if (decided && !meetings_.overlaps.empty()) {
    if (have_one_polygon(a, b)) {
      for (const std::int64_t k : {i, j})
        marks_.insert(marks_.end(), {{k, {0, edges_[k].shape.start()}}, {k, {1, edges_[k].shape.end()}}});
    } else if (a.degree() + b.degree() == 2) {
      mark_ends_within(i, j), mark_ends_within(j, i);
    } else {
      decided = false;
    }
  }
  if (!decided) {
    undecided_[i] = undecided_[j] = true;
    return;
  }
  for (const Crossing& c : meetings_.points)
    marks_.insert(marks_.end(), {{i, {c.s, Point{c.x, c.y}}}, {j, {c.t, Point{c.x, c.y}}}});
}

// Both lie on one line.
void Cuts::mark_ends_within(std::int64_t line, std::int64_t other) {
  for (const double end : {0, 1}) {
    const Point point = edges_[other].shape.point(end ? 3 : 0);
    if (const std::optional<Place> place = place_on_line(edges_[line].shape.coordinates(), point))
      marks_.insert(marks_.end(), {{line, {place->at, point}}, {other, {end, point}}});
  }
}

void Cuts::cut(std::int64_t edge, bool exactly, CutEdge& out) {
  if (!exactly && !undecided_[edge]) {
    stops_.assign(1, {0, edges_[edge].shape.start()});
    for (const Mark& mark : run_of(marks_, edge, &Mark::edge)) stops_.push_back(mark.stop);
    stops_.push_back({1, edges_[edge].shape.end()});
    if (add_runs(stops_, out, [](std::size_t, std::size_t) { return false; })) return;
  }
  cut_exactly(edge, out);
  out.quiet_start = out.quiet_end = false;
}

void Cuts::cut_exactly(std::int64_t index, CutEdge& out) {
  const Edge& edge = edges_[index];
  const ExactEdge exact(edge.shape);
  struct Root {
    Stop stop;
    UnitRoot root;
  };
  std::deque<Root> roots{{{0, edge.shape.start()}, {0.0, 1.0}}, {{1, edge.shape.end()}, {1.0, 1.0}}};
  // Rounding is monotonic, so a point that rounds to outside a box is outside it.
  const auto add_roots = [&](const ExactPolynomial& p, const Box& box) {
    for_each_root(p, [&](UnitRoot& root) {
      const Point point{root.rounded(exact.x, exact.w), root.rounded(exact.y, exact.w)};
      if (box.touches({point, point})) roots.push_back({{root.rounded(), point}, root});
    });
  };
  effort_.exactly([&] { add_roots(exact.at_double_point(), edge.box); });
  for (const Link& link : run_of(may_meet_, index, &Link::first)) {
    const Edge& other = edges_[link.second];
    effort_.exactly([&] {
      const ExactPolynomial on_curve = exact.on_curve_of(other.shape);
      if (!on_curve.is_zero()) return add_roots(on_curve, other.box);
      for (const Point end : {other.shape.start(), other.shape.end()}) add_roots(exact.at_point(end), other.box);
    });
  }

  std::vector<Root*> sorted;
  for (Root& root : roots) sorted.push_back(&root);
  std::ranges::sort(sorted, {}, [](const Root* root) { return root->stop.s; });
  stops_.clear();
  for (const Root* root : sorted) stops_.push_back(root->stop);
  out.long_samples.clear();
  add_runs(stops_, out, [&](std::size_t first, std::size_t end) {
    const auto is_before = [&](Root* a, Root* b) {
      bool before = false;
      if (a != b) effort_.exactly([&] { before = a->root.side_of(b->root) < 0; });
      return before;
    };
    std::sort(sorted.begin() + first, sorted.begin() + end, is_before);
    out.stops.push_back(sorted[first]->stop);
    for (std::size_t k = first + 1; k < end; ++k) {
      if (is_same(sorted[k]->stop.point, sorted[k - 1]->stop.point)) continue;
      effort_.exactly([&] { out.long_samples.push_back(between(sorted[k - 1]->root, sorted[k]->root)); });
      out.samples.push_back({out.long_samples.back().nearest(), &out.long_samples.back()});
      out.stops.push_back(sorted[k]->stop);
    }
    return true;
  });
}

}  // namespace lastbit
