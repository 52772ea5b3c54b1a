#include "paths/boolean.hpp"

#include <stdexcept>

#include "paths/joining.hpp"
#include "paths/pieces.hpp"
#include "paths/runs.hpp"

namespace lastbit {
namespace {

// What becomes of a piece. Of several that coincide, only the first edge's can be kept.
enum class Fate { unknown, dropped, forward, backward };

class Classifier {
 public:
  Classifier(const Edges& edges, int operands, Operation operation, FillRule rule, FillEffort& effort)
      : edges_(edges), operation_(operation), rule_(rule), effort_(effort), turns_(operands) {}

  // Unknown only at a cusp.
  Fate fate_at(std::int64_t edge, Sample sample) {
    RayStart start(edges_[edge], sample, effort_);
    const Segment& shape = edges_[edge].shape;
    // An edge crosses a ray from itself just once if it is monotonic across it.
    const bool turn = !monotonic_direction(shape, 1 - clearer_axis_) && monotonic_direction(shape, clearer_axis_);
    const int first_axis = clearer_axis_ ^ turn;
    const Fate fate = along(start, edge, first_axis);
    return fate == Fate::unknown ? along(start, edge, 1 - first_axis) : fate;
  }

 private:
  // An operand's winding numbers just before the ray's start, and just after.
  struct Turns {
    std::int64_t beside[2] = {};
    bool listed = false;
  };

  Fate along(RayStart& start, std::int64_t edge, int axis) {
    const int handedness = axis ? -1 : 1;
    int direction = 0;
    bool is_first = true;
    edges_.along_ray(start.box(), axis, [&](std::int64_t i) {
      effort_.count_ray_step();
      const RayCrossings found = start.crossings(edges_[i], axis);
      if (i == edge) direction = handedness * found.through_start;
      is_first &= i >= edge || !found.through_start;
      Turns& turns = turns_[edges_[i].operand];
      if (!std::exchange(turns.listed, true)) listed_.push_back(edges_[i].operand);
      turns.beside[0] += handedness * (found.beyond + found.through_start),
          turns.beside[1] += handedness * found.beyond;
    });
    const bool before = is_inside(0), after = is_inside(1);
    for (const int operand : listed_) turns_[operand] = {};
    listed_.clear();
    if (direction == 0) return Fate::unknown;
    return before == after || !is_first ? Fate::dropped : before == (direction > 0) ? Fate::forward : Fate::backward;
  }

  bool is_inside(int side) const {
    const auto fills = [&](int operand) {
      const std::int64_t turns = turns_[operand].beside[side];
      return rule_ == FillRule::nonzero ? turns != 0 : rule_ == FillRule::even_odd ? turns % 2 != 0 : turns > 0;
    };
    const std::int64_t count = std::ranges::count_if(listed_, fills);
    if (operation_ == Operation::all) return count == std::ssize(turns_);
    if (operation_ == Operation::first_only) return count == 1 && fills(0);
    return operation_ == Operation::any ? count > 0 : count % 2 == 1;
  }

  const Edges& edges_;
  const int clearer_axis_ = edges_.clearer_axis();
  const Operation operation_;
  const FillRule rule_;
  FillEffort& effort_;
  std::vector<Turns> turns_;
  std::vector<int> listed_;
};

// With both ends at one point, only a cubic's loop encloses anything. One this short is far below the rounding.
bool vanishes(const Segment& shape, const Stop& from, const Stop& to) {
  return is_same(from.point, to.point) && (shape.degree() < 3 || to.s - from.s < 0x1p-30);
}

// A curve that was straightened gets its degree back, and if it is whole and has no spike, its control points.
Segment written(const Edge& edge, const Stop& from, const Stop& to) {
  const Segment* curve = edge.straightened;
  if (!curve || curve->is_arc()) return piece_between(edge.shape, from, to);
  const Box box = curve->box();
  if (abs(to.s - from.s) == 1 && is_same(box.least, edge.box.least) && is_same(box.most, edge.box.most))
    return piece_between(*curve, from, to);
  Segment piece = *curve;
  for (int i = 0; i <= piece.degree(); ++i) piece.set_point(i, i < 2 ? from.point : to.point);
  return piece;
}

struct Stretch {
  std::int64_t edge;
  Stop from, to;  // in the edge's direction
  bool backward;
};

// An edge is whole again across a cut at which no other part of the result arrives.
std::vector<KeptPiece> merged(const Edges& edges, std::span<const Stretch> kept) {
  std::vector<std::pair<double, double>> departures;
  const auto goes_on = [&](const Stretch& a, const Stretch& b) {
    if (a.edge != b.edge || a.backward != b.backward || a.to.s != b.from.s || !is_same(a.to.point, b.from.point))
      return false;
    if (departures.empty()) {
      for (const Stretch& each : kept) {
        const Point start = each.backward ? each.to.point : each.from.point;
        departures.emplace_back(start[0], start[1]);
      }
      std::ranges::sort(departures);
    }
    return run_of(departures, std::pair<double, double>(a.to.point[0], a.to.point[1])).size() == 1;
  };
  std::vector<KeptPiece> pieces;
  pieces.reserve(kept.size());
  for (std::size_t first = 0, last; first < kept.size(); first = last + 1) {
    for (last = first; last + 1 < kept.size() && goes_on(kept[last], kept[last + 1]);) ++last;
    const Stop &from = kept[first].from, &to = kept[last].to;
    const Edge& edge = edges[kept[first].edge];
    const bool backward = kept[first].backward;
    if (!vanishes(edge.shape, from, to))
      pieces.push_back({written(edge, backward ? to : from, backward ? from : to), backward});
  }
  return pieces;
}

// Fills in the pieces' fates, or returns false at a cusp. The first is known if `inherited` is.
bool classify(Classifier& classifier, const Edges& edges, std::int64_t edge, const CutEdge& cut, Fate inherited,
              std::vector<Fate>& fates) {
  fates.assign(cut.samples.size(), Fate::unknown);
  for (std::size_t k = 0; k < fates.size(); ++k) {
    if (vanishes(edges[edge].shape, cut.stops[k], cut.stops[k + 1])) continue;
    fates[k] =
        k == 0 && cut.quiet_start && inherited != Fate::unknown ? inherited : classifier.fate_at(edge, cut.samples[k]);
    if (fates[k] == Fate::unknown) return false;
  }
  return true;
}

}  // namespace

std::vector<Segment> combine(std::span<const Segments> operands, Operation operation, FillRule rule,
                             FillEffort& effort) {
  const Edges edges(operands, true);
  Cuts cuts(edges, effort);
  Classifier classifier(edges, static_cast<int>(operands.size()), operation, rule, effort);
  std::vector<Stretch> kept;
  kept.reserve(edges.count());
  CutEdge cut;
  std::vector<Fate> fates;
  Fate inherited = Fate::unknown;
  for (std::int64_t edge = 0; edge < edges.count(); ++edge) {
    for (bool exactly = false;
         cuts.cut(edge, exactly, cut), !classify(classifier, edges, edge, cut, inherited, fates);) {
      if (std::exchange(exactly, true)) throw std::logic_error("an edge does not cross itself at a regular point");
    }
    inherited = cut.quiet_end && edges[edge].next == edge + 1 ? fates.back() : Fate::unknown;

    for (std::size_t k = 0, from = 0; k < fates.size(); ++k) {
      // What vanishes goes with a neighbour.
      if (fates[k] == Fate::unknown) continue;
      std::size_t to = k + 1;
      while (to < fates.size() && fates[to] == Fate::unknown) ++to;
      if (fates[k] != Fate::dropped) kept.push_back({edge, cut.stops[from], cut.stops[to], fates[k] == Fate::backward});
      from = to;
    }
  }
  return joined(merged(edges, kept));
}

}  // namespace lastbit
