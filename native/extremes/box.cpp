// Rounding is monotonic, so the box is that of the rounded ends and turning points.
#include "extremes/ball_roots.hpp"
#include "extremes/exact_link.hpp"
#include "extremes/extremes.hpp"

namespace lastbit::extremes {
namespace {

class BoxSearch {
 public:
  BoxSearch(int dimension, Effort& effort, double* box) : least_(box), most_(box + dimension), effort_(effort) {
    std::fill_n(least_, dimension, kInfinity), std::fill_n(most_, dimension, -kInfinity);
  }

  void add_corners(const Link& link) {
    for (const double* corner : {link.corner(0), link.corner(1)}) {
      for (int k = 0; corner && k < link.dimension; ++k) add(k, corner[k]);
    }
  }

  // Its corners have been added.
  void add_link(const Link& link) {
    double extent = 0;
    bool may_reach_out = false;
    for (int k = 0; k < link.dimension; ++k) {
      const auto [low, high] = link.hull(k);
      if (low == high) add(k, low);
      extent = max(extent, high - low), may_reach_out = may_reach_out || !holds(k, low, high);
    }
    if (!may_reach_out) return;
    const double scale = scale_for(extent);
    const BallLink balls(link, scale);
    exact_.reset();
    for (int k = 0; k < link.dimension; ++k) {
      const auto [low, high] = link.hull(k);
      if (!holds(k, low, high) && !add_in_balls(link, balls, scale, k)) add_exactly(link, k);
    }
  }

 private:
  void add(int k, double x) { least_[k] = min(least_[k], x + 0.0), most_[k] = max(most_[k], x + 0.0); }
  bool holds(int k, double low, double high) const { return least_[k] <= low && high <= most_[k]; }

  const ExactLink& exact(const Link& link, ExactWork& work) { return exact_ ? *exact_ : exact_.emplace(link, work); }

  bool add_in_balls(const Link& link, const BallLink& balls, double scale, int k) {
    const auto add_at = [&](const Precise& u) {
      const Precise x = PreciseSum().add(exactly(balls.origin[k])).add(scaled(balls.offset(k, u), 1 / scale)).ball();
      if (const std::optional<double> rounded = proven_nearest(x)) return add(k, *rounded), true;
      return proven_sign(difference(x, precise(least_[k]))) > 0 && proven_sign(difference(x, precise(most_[k]))) < 0;
    };
    std::span<const Precise> slope = balls.v[k];
    if (has_doubtful_end(balls.v[k])) {
      ExactWork work(effort_);
      slope = without_end_roots(slope, exact(link, work).v[k]);
    }
    if (!slope.empty() && !(finder_.find(slope, false) && std::ranges::all_of(finder_.roots, add_at))) return false;
    return (link.corner(0) || add_at(precise(0))) && (link.corner(1) || add_at(precise(1)));
  }

  void add_exactly(const Link& link, int k) {
    ExactWork work(effort_);
    const ExactLink& form = exact(link, work);
    for (const double u : {0.0, 1.0}) add(k, nearest_ratio(form.x[k].at(u), form.w.at(u)));
    if (form.v[k].is_zero()) return;
    ExactRoots turns(form.v[k], work);
    for (UnitRoot& root : turns.roots) work.check(), add(k, root.rounded(form.x[k], form.w));
  }

  double *least_, *most_;
  Effort& effort_;
  BallRoots finder_;
  std::optional<ExactLink> exact_;
};

}  // namespace

void find_box(const Chain& chain, Effort& effort, double* box) {
  BoxSearch search(chain.dimension, effort, box);
  for (std::int64_t i = 0; i < chain.size; ++i) search.add_corners(chain[i]);
  // A coarse sample comes first, so that even along a steady rise most hulls are inside the box already.
  constexpr std::int64_t kStride = 64;
  for (const bool is_coarse : {true, false}) {
    for (std::int64_t i = 0; i < chain.size; ++i) {
      if (i % kStride == kStride - 1) effort.poll();
      if ((i % kStride == 0 || i == chain.size - 1) == is_coarse) search.add_link(chain[i]);
    }
  }
}

}  // namespace lastbit::extremes
