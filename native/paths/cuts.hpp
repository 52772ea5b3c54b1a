// Where each edge must be cut so that no other meets it between two cuts. Derivation: docs/booleans.md, "Cutting".
#pragma once

#include <deque>

#include "intersect/intersect.hpp"
#include "paths/ray.hpp"

namespace lastbit {

// A parameter and a point, each correctly rounded.
struct Stop {
  double s;
  Point point;
};

struct CutEdge {
  std::vector<Stop> stops;      // from the start to the end
  std::vector<Sample> samples;  // one between each two
  bool quiet_start, quiet_end;  // no other edge comes there but its neighbour, and that one parts from it at once
  std::deque<Dyadic> long_samples;
};

class Cuts {
 public:
  Cuts(const Edges& edges, FillEffort& effort);

  // With `exactly`, a cusp is a cut too.
  void cut(std::int64_t edge, bool exactly, CutEdge& out);

 private:
  struct Mark {
    std::int64_t edge;
    Stop stop;
  };
  using Link = std::pair<std::int64_t, std::int64_t>;

  void meet(std::int64_t i, std::int64_t j);
  void mark_ends_within(std::int64_t line, std::int64_t other);
  void cut_exactly(std::int64_t edge, CutEdge& out);

  const Edges& edges_;
  FillEffort& effort_;
  std::vector<Mark> marks_;      // sorted
  std::vector<Link> may_meet_;   // sorted, each pair both ways round
  std::vector<bool> undecided_;  // by edge: its marks may lack some
  Meetings meetings_;
  std::vector<Stop> stops_;
};

}  // namespace lastbit
