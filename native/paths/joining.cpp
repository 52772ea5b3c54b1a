// Where several pieces leave a point, any choice gives the same winding numbers. The sharpest turn to the left keeps
// regions that only touch in separate contours.
#include "paths/joining.hpp"

#include <stdexcept>

#include "paths/edges.hpp"
#include "paths/runs.hpp"

namespace lastbit {
namespace {

// Rises with the angle, from -2 to 2, of the curve's point about `reach` from one end. That parts tangent curves too.
double heading(const Segment& segment, bool from_end, double reach) {
  const int degree = segment.degree();
  const auto index = [&](int i) { return from_end ? degree - i : i; };
  Point p[4] = {};
  for (int i = 1; i <= degree; ++i)
    p[i] = (segment.point(index(i)) - segment.point(index(0))) * (segment.weight(index(i)) / segment.weight(index(0)));
  const double t = taxicab(p[1]) > 0 ? min(0.25, reach / (degree * taxicab(p[1]))) : 0x1p-8;
  for (int k = degree; k > 0; --k) {
    for (int i = 0; i < k; ++i) p[i] += t * (p[i + 1] - p[i]);
  }
  if (!(taxicab(p[0]) > 0)) return 0;
  const double share = p[0][1] / taxicab(p[0]);
  return p[0][0] >= 0 ? share : share >= 0 ? 2 - share : -2 - share;
}

class Departures {
 public:
  explicit Departures(std::span<const KeptPiece> pieces) : pieces_(pieces), used_(pieces.size()) {
    all_.reserve(pieces.size());
    for (std::size_t i = 0; i < pieces.size(); ++i) all_.push_back({place_of(pieces[i].shape.start()), i, 0, 0});
    std::ranges::sort(all_, {}, &Departure::place);
    for (auto first = all_.begin(), end = first; first != all_.end(); first = end) {
      end = std::find_if(first, all_.end(), [&](const Departure& each) { return each.place != first->place; });
      if (end - first > 1) sort_by_heading({first, end});
    }
  }

  bool is_used(std::size_t piece) const { return used_[piece]; }
  void use(std::size_t piece) { used_[piece] = true; }

  // The first that is free, clockwise from where this piece came.
  std::size_t after(std::size_t piece) const {
    const Segment& arriving = pieces_[piece].shape;
    const auto here = run_of(all_, place_of(arriving.end()), &Departure::place);
    const std::ptrdiff_t count = std::ssize(here);
    const double back = count > 1 ? heading(arriving, true, here[0].reach) : 0;
    const std::ptrdiff_t above = std::ranges::lower_bound(here, back, {}, &Departure::heading) - here.begin();
    for (std::ptrdiff_t step = 1; step <= count; ++step) {
      if (const std::size_t next = here[(above - step + count) % count].piece; !used_[next]) return next;
    }
    throw std::logic_error("a contour of the result does not close");
  }

 private:
  using Place = std::pair<double, double>;
  struct Departure {
    Place place;
    std::size_t piece;
    double heading, reach;
  };

  static Place place_of(Point p) { return {double{p[0]}, double{p[1]}}; }

  void sort_by_heading(std::span<Departure> here) const {
    double reach = kInfinity;
    for (const Departure& each : here) {
      const Box box = pieces_[each.piece].shape.box();
      reach = min(reach, taxicab(box.most - box.least) * 0x1p-16);
    }
    for (Departure& each : here) each.reach = reach, each.heading = heading(pieces_[each.piece].shape, false, reach);
    std::ranges::sort(here, {}, [](const Departure& each) { return std::pair(each.heading, each.piece); });
  }

  std::span<const KeptPiece> pieces_;
  std::vector<Departure> all_;
  std::vector<bool> used_;
};

}  // namespace

std::vector<Segment> joined(std::span<const KeptPiece> pieces) {
  Departures departures(pieces);
  std::vector<Segment> out;
  out.reserve(pieces.size());
  for (std::size_t first = 0; first < pieces.size(); ++first) {
    if (departures.is_used(first)) continue;
    const std::size_t start = out.size();
    // The first piece stays free until the contour comes back to it.
    std::size_t piece = first;
    do {
      out.push_back(pieces[piece].shape);
      out.back().begins = 0;
      departures.use(piece = departures.after(piece));
    } while (piece != first);
    // A contour that was turned round keeps its start.
    if (pieces[first].backward) std::rotate(out.begin() + start, out.begin() + start + 1, out.end());
    out[start].begins = Segment::kClosed;
    // Rounding has flattened a sliver.
    if (out.size() == start + 2 && out[start].degree() + out.back().degree() == 2) out.resize(start);
  }
  return out;
}

}  // namespace lastbit
