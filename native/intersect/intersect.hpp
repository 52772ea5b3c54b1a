// Intersections of planar Bézier curves: proven, or left undecided.
#pragma once

#include <span>
#include <vector>

namespace lastbit {

// x0, y0, x1, y1, ...
using Coordinates = std::span<const double>;

// s, t, x and y are correctly rounded.
struct Crossing {
  double s, t, x, y, condition;
  bool transversal;
};

// A maximal stretch that the curves share: s ascends, and t is in step with it.
struct Overlap {
  double s[2], t[2];
};

// A maximal stretch of the first curve within a tolerance of the second.
struct Contact {
  double s[2], t[2], distance;
};

// One pair's results. Points are sorted by (s, t), and overlaps by (s[0], s[1], t[0], t[1]).
struct Meetings {
  std::vector<Crossing> points;
  std::vector<Overlap> overlaps;

  bool empty() const { return points.empty() && overlaps.empty(); }
  void clear() { points.clear(), overlaps.clear(); }
};

// An empty `second` asks where `first` meets itself. Replaces `out` with every intersection, or empties it and returns
// false.
bool proven_meetings(Coordinates first, Coordinates second, Meetings& out);

// True only if the curves stay farther apart than `distance`.
bool proven_apart(Coordinates first, Coordinates second, double distance);

}  // namespace lastbit
