// Finds in balls the places that may be nearest, and leaves ties and doubts to exact arithmetic.
// Derivation: docs/nearest.md, "The search".
#include "extremes/ball_roots.hpp"
#include "extremes/exact_nearest.hpp"
#include "extremes/link_tree.hpp"
#include "extremes/memo.hpp"

namespace lastbit::extremes {
namespace {

// All squares are of scaled distances.
struct Candidate {
  std::int64_t link;
  Precise u, square;
  double excess;         // how far the square at the centre of u may be above that at u
  const double* corner;  // the point, if it is a control point

  bool is_end() const { return u.radius == 0; }
  bool precedes(const Candidate& c) const { return link != c.link ? link < c.link : u.limb[0] < c.u.limb[0]; }
};

// From |sqrt(1 + z) - 1 - z / 2| <= z^2 / 2.
std::optional<double> rounded_distance(const Precise& square, double scale) {
  if (!(centre(square) > 0x1p-800)) return std::nullopt;
  const double root = std::sqrt(centre(square));
  const Precise rest = distilled(plus_product(square, exactly(-root), exactly(root)));
  const double step = centre(rest) / (2 * root), size = (rest.limb_sizes() + rest.radius) / root;
  const double radius = (rest.radius + size * size) / (2 * root) + 3 * kUnitRoundoff * abs(step) + kRadiusFloor;
  const double distance = proven_nearest({{root, step}, radius}).value_or(0) / scale;
  return distance > 0x1p-1021 && distance < kInfinity ? std::optional(distance) : std::nullopt;
}

struct Search final : NearestSearch {
  Search(const Chain& given, std::int64_t points, Effort& allowed)
      : chain(given),
        effort(allowed),
        tree(chain, points > 64),
        balls(chain.size, 1 + 600'000 / ((chain.degree + 1) * (chain.dimension + std::int64_t{1}))),
        exact(chain.size, 1 + 100'000 / ((chain.degree + 1) * (chain.dimension + std::int64_t{1}))) {}

  void find(const double* points, std::int64_t count, std::int64_t* links, double* t, double* distances) override;

  const Chain& chain;
  Effort& effort;
  const LinkTree tree;
  Memo<BallSlopes> balls;
  Memo<ExactLink> exact;
};

// One thread's, for one point after another.
class Seeker {
 public:
  explicit Seeker(Search& search) : search_(search), chain_(search.chain), offset_(chain_.dimension) {}

  Foot foot(const double* point) {
    point_ = point, limit_ = kInfinity;
    candidates_.clear(), open_.clear(), rivals_.clear();
    search_.tree.search(point, limit_, [&](std::int64_t i, double least) {
      if (++visits_ % 256 == 0) search_.effort.poll();
      if (!adds_candidates(i)) open_.push_back({i, least});
    });
    for (const auto& [i, least] : open_) {
      if (least <= limit_) rivals_.push_back(i);
    }
    if (const Candidate* best = first_of_the_least()) {
      if (const std::optional<Foot> found = rivals_.empty() ? rounded(*best) : std::nullopt) return *found;
      rivals_.push_back(best->link);
    }
    std::ranges::sort(rivals_);
    rivals_.erase(std::unique(rivals_.begin(), rivals_.end()), rivals_.end());
    ExactWork work(search_.effort);
    ExactNearest nearest(point, work);
    for (const std::int64_t i : rivals_) nearest.add(i, exact(i, work));
    return nearest.foot();
  }

 private:
  const ExactLink& exact(std::int64_t i, ExactWork& work) {
    return search_.exact.get(i, spare_exact_, chain_[i], work);
  }

  // The local minima of the distance along a link, but for a start that is the end of the link before.
  bool adds_candidates(std::int64_t i) {
    const Link link = chain_[i];
    const BallSlopes& balls = search_.balls.get(i, spare_balls_, link, search_.tree.scale);
    slope_ = balls.fixed;
    for (int k = 0; k < link.dimension; ++k) {
      offset_[k] = scaled(difference(balls.origin[k], point_[k]), search_.tree.scale);
      for (std::size_t j = 0; j < slope_.size(); ++j)
        slope_[j] = plus_product(slope_[j], offset_[k], balls.moving[k][j]);
    }
    for (Precise& c : slope_) c = distilled(c);
    std::span<const Precise> slope = slope_;
    if (!slope.empty() && has_doubtful_end(slope_)) {
      ExactWork work(search_.effort);
      slope = without_end_roots(slope, exact(i, work).distance_slope(point_));
    }

    const auto add = [&](const Precise& u, double excess, const double* corner) {
      Precise square = precise(0);
      for (int k = 0; k < link.dimension; ++k) {
        const Precise gap = difference(balls.offset(k, u), -offset_[k]);
        square = plus_product(square, gap, gap);
      }
      const double most = (square.limb_sizes() + square.radius) * (1 + 0x1p-40) + square.radius * 0x1p-9;
      if (!(most < 0x1p990)) return false;
      candidates_.push_back({i, u, distilled(square), excess, corner});
      limit_ = min(limit_, most);
      return true;
    };
    if (slope.empty()) return chain_.is_joined(i) || add(precise(0), 0, link.corner(0));
    if (!finder_.find(slope, true)) return false;
    if (centre(slope.front()) > 0 && !chain_.is_joined(i) && !add(precise(0), 0, link.corner(0))) return false;
    for (const Precise& u : finder_.roots) {
      const double w = balls.least_weight, r = max(u.radius, 0x1p-400);
      if (!add(u, w > 0x1p-100 ? 2 * (r * r * finder_.steepest + kRadiusFloor) / (w * w * w) : kInfinity, nullptr))
        return false;
    }
    return centre(slope.back()) > 0 || add(precise(1), 0, link.corner(1));
  }

  // Adds to the rivals the links of the other candidates that may be as near.
  const Candidate* first_of_the_least() {
    if (candidates_.empty()) return nullptr;
    const Candidate* best = &*std::ranges::min_element(
        candidates_, {}, [](const Candidate& c) { return std::pair(c.square.limb[0], c.square.limb[1]); });
    const auto coincides = [&](const Candidate& c) {
      return c.corner && best->corner && std::equal(c.corner, c.corner + chain_.dimension, best->corner);
    };
    for (const Candidate& c : candidates_) {
      if (coincides(c) && c.precedes(*best)) best = &c;
    }
    for (const Candidate& c : candidates_) {
      if (&c != best && !coincides(c) && proven_sign(difference(c.square, best->square)) <= 0)
        rivals_.push_back(c.link);
    }
    return best;
  }

  std::optional<Foot> rounded(const Candidate& c) {
    const Link link = chain_[c.link];
    std::optional<double> t = (c.u.limb[0] == 0 ? link.start() : link.end()) + 0.0;
    if (!c.is_end()) t = proven_nearest(plus_product(precise(link.start()), c.u, difference(link.end(), link.start())));
    if (!t) return std::nullopt;
    std::optional<double> distance = rounded_distance(c.square, search_.tree.scale);
    if (!distance) distance = small_distance(c);
    return distance ? std::optional(Foot{c.link, *t, *distance}) : std::nullopt;
  }

  // Near the curve the gaps cancel. They are taken exactly at the centre of u, where the square is all but stationary.
  std::optional<double> small_distance(const Candidate& c) {
    ExactWork work(search_.effort);
    const ExactLink& link = exact(c.link, work);
    const auto square_at = [&](const Dyadic& u) {
      const Dyadic w = link.w.at(u);
      Dyadic sum;
      for (int k = 0; k < chain_.dimension; ++k) {
        const Dyadic gap = link.x[k].at(u) - w * point_[k];
        sum += gap * gap;
      }
      return std::pair(sum, w * w);
    };
    if (square_at(c.u.limb[0]).first.is_zero() && abs(c.u.limb[1]) <= c.u.radius) return 0;
    const auto [top, bottom] = square_at(Dyadic(c.u.limb[0]) + c.u.limb[1]);
    const double scale = search_.tree.scale;
    Precise square = ball_quotient<2>(top.enclosed(2 * std::ilogb(scale) - bottom.highest_bit()),
                                      bottom.enclosed(-bottom.highest_bit()));
    square.radius += c.excess;
    return rounded_distance(distilled(square), scale);
  }

  Search& search_;
  const Chain& chain_;
  const double* point_ = nullptr;
  double limit_ = 0;  // the least square is at most this
  std::int64_t visits_ = 0;
  BallForm offset_, slope_;
  BallRoots finder_;
  std::vector<Candidate> candidates_;
  std::vector<std::pair<std::int64_t, double>> open_;  // links that balls leave undecided, with their least squares
  std::vector<std::int64_t> rivals_;
  std::unique_ptr<BallSlopes> spare_balls_;
  std::unique_ptr<ExactLink> spare_exact_;
};

void Search::find(const double* points, std::int64_t count, std::int64_t* links, double* t, double* distances) {
  Seeker seeker(*this);
  for (std::int64_t i = 0; i < count; ++i) {
    const Foot foot = seeker.foot(points + i * chain.dimension);
    links[i] = foot.link, t[i] = foot.t, distances[i] = foot.distance;
  }
}

}  // namespace

std::unique_ptr<NearestSearch> nearest_search(const Chain& chain, std::int64_t points, Effort& effort) {
  return std::make_unique<Search>(chain, points, effort);
}

}  // namespace lastbit::extremes
