// The nearest point of some links, in exact arithmetic. Derivation: docs/nearest.md, "Equally near".
#pragma once

#include "extremes/approach.hpp"
#include "extremes/exact_link.hpp"
#include "extremes/extremes.hpp"

namespace lastbit::extremes {

class ExactNearest {
 public:
  ExactNearest(const double* point, ExactWork& work) : point_(point), work_(work) {}

  // Links come in ascending order.
  void add(std::int64_t index, const ExactLink& link);
  Foot foot();

 private:
  // The squared distance along a link is top / bottom.
  struct Profile {
    std::int64_t index;
    ExactPolynomial parameter, top, bottom;
    Dyadic top_length, bottom_length;
  };

  // Whether `a` is nearer than `b`. `is_known_tie` is asked once, if they are close, and may answer that `a` need not
  // replace `b`.
  bool is_nearer(const Profile& p, Approach& a, const Profile& q, Approach& b,
                 const std::function<bool()>& is_known_tie);
  double distance();

  const double* point_;
  ExactWork& work_;
  Profile profile_;
  std::optional<Approach> best_;
};

}  // namespace lastbit::extremes
