// How edges cross a ray, exactly. Derivation: docs/booleans.md, "Rays".
#pragma once

#include <optional>

#include "arithmetic/dyadic.hpp"
#include "paths/edges.hpp"
#include "paths/fill_effort.hpp"

namespace lastbit {

// A parameter strictly between two cuts.
struct Sample {
  double rounded;
  const Dyadic* exact;  // null if it is that double
};

// A crossing counts 1 where the other coordinate rises. A point level with the ray counts as below it.
struct RayCrossings {
  int beyond = 0, through_start = 0;
  bool touches_start = false;  // known only for a ray from a double
};

class RayStart {
 public:
  RayStart(Point point, FillEffort& effort) : at_(point), error_{}, effort_(effort) {}
  RayStart(const Edge& edge, Sample sample, FillEffort& effort);

  Box box() const { return {at_ - error_, at_ + error_}; }

  // The edge's box touches the ray from `box()`.
  RayCrossings crossings(const Edge& edge, int axis);

 private:
  struct Exact {
    Dyadic at[2], weight;
  };

  const Exact& exact();
  bool is_above(double coordinate, int axis);
  int exact_side(const Segment& line);
  RayCrossings exact_crossings(const Segment& segment, int axis);

  Point at_, error_;
  FillEffort& effort_;
  const Edge* own_ = nullptr;
  Sample sample_{};
  std::optional<Exact> exact_;
};

struct WindingNumber {
  std::int64_t turns;  // 0 on the path
  bool on_path;
};

WindingNumber winding_number(const Edges& edges, Point point, FillEffort& effort);

}  // namespace lastbit
