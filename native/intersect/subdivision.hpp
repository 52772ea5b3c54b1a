// What the searches on Bézier curves and on spans share. Derivation: docs/geometry-proofs.md, "Existence and rounding".
#pragma once

#include "intersect/frame.hpp"

namespace lastbit {

// The first cut keeps simple fractions off all later ones. It has 13 bits, so the boxes' ends stay exact.
constexpr double kFirstCut = 4079.0 / 8192;
constexpr int kMostDepth = 38;

// Newton's method from the crossing of the chords, in the pieces' own parameters. It proves nothing, and may end a
// little outside them.
template <class Part>
std::optional<Point> guess_crossing(const Part& a, const Part& b) {
  Point da = a.chord(), db = b.chord(), gap = a.p[0] - b.p[0], local{};
  for (int iteration = 0; iteration < 12; ++iteration) {
    const Point step = Point{cross(db, gap), cross(da, gap)} / cross(da, db);
    local += step;
    if (!(abs(local[0] - 0.5) < 0.75 && abs(local[1] - 0.5) < 0.75)) return std::nullopt;
    if (taxicab(step) < 1e-7) break;
    const PointAndTangent here = a.at(local[0]), there = b.at(local[1]);
    da = here.tangent, db = there.tangent, gap = here.point - there.point;
  }
  if (!(max(abs(local[0] - 0.5), abs(local[1] - 0.5)) - 0.5 < 0x1p-30)) return std::nullopt;
  return local;
}

// How far a computed tangent can be from the true one anywhere within `reach`, with the inversion's roundings.
inline double tangent_slack(int n, double reach) { return 16 * n * (n + 3) * kUnitRoundoff + 8 * n * (n - 1) * reach; }

// A coordinate of a common point, from its enclosure in the frame.
inline std::optional<double> rounded_coordinate(const Frame& frame, Coordinates first, Coordinates second, int axis,
                                                PreciseSum local) {
  // A curve that is constant on this axis gives the coordinate, which may be a zero that no bound would prove.
  for (const Coordinates curve : {first, second}) {
    bool constant = true;
    for (int i = 1; i <= degree_of(curve); ++i) constant = constant && curve[2 * i + axis] == curve[axis];
    if (constant) return curve[axis] + 0.0;
  }
  const std::optional<double> scaled = proven_nearest(local.add(exactly(frame.origin[axis])).ball());
  if (!scaled || abs(*scaled / frame.scale[axis]) < 0x1p-1021) return std::nullopt;
  return *scaled / frame.scale[axis];
}

}  // namespace lastbit
