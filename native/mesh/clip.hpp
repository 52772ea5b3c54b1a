// The boundary of the intersection of two curved elements, found without deciding any topology.
// Derivation: docs/transfer-method.md, "Clipping".
#pragma once

#include "mesh/arc.hpp"

namespace lastbit {

template <int N>
class Clipper {
 public:
  // Over each x, every pair of arcs gives its lower one to the result. `noise` is the error of a coordinate.
  void clip(const Chain<N>& first, const Chain<N>& second, double noise, Chain<N>& result) {
    noise_ = noise;
    events_.clear();
    for (std::size_t i = 0; i < first.size(); ++i) {
      for (std::size_t j = 0; j < second.size(); ++j) {
        const Arc<N>&a = first[i].arc, &b = second[j].arc;
        const double from = max(a.left(), b.left()), to = min(a.right(), b.right());
        if (from >= to) continue;
        arcs_[0] = i, arcs_[1] = first.size() + j;
        count_ = -first[i].count * second[j].count;
        if (const int side = compare_heights(a, b)) {
          give(side, from, to);
        } else {
          order(a.between(from, to), b.between(from, to), 0);
        }
      }
    }
    std::ranges::sort(events_,
                      [](const Event& x, const Event& y) { return x.arc != y.arc ? x.arc < y.arc : x.x < y.x; });
    result.clear();
    int count = 0, before = 0;
    double start = 0;
    for (std::size_t i = 0; i < events_.size(); ++i) {
      const auto [arc, x, change] = events_[i];
      count += change;
      if (count == before || (i + 1 < events_.size() && events_[i + 1].arc == arc && events_[i + 1].x == x)) continue;
      if (before)
        result.push_back(
            {(arc < first.size() ? first[arc] : second[arc - first.size()]).arc.between(start, x), before});
      before = count, start = x;
    }
  }

 private:
  static constexpr int kMostDepth = 50;
  static constexpr double kNegligibleArea = 1e-19;

  // From x on, an arc counts `change` more times.
  struct Event {
    std::size_t arc;
    double x;
    int change;
  };

  // `side` is positive where the first arc lies above the second.
  void give(int side, double from, double to) {
    events_.push_back({arcs_[side > 0], from, count_});
    events_.push_back({arcs_[side > 0], to, -count_});
  }

  static int compare_heights(const Arc<N>& a, const Arc<N>& b) {
    const auto range = [](const Arc<N>& arc) {
      Point bounds{arc.p[0][1], -arc.p[0][1]};
      for (const Point p : arc.p) bounds = lower(bounds, Point{p[1], -p[1]});
      return bounds;
    };
    const Point first = range(a), second = range(b);
    return first[0] >= -second[1] ? 1 : second[0] >= -first[1] ? -1 : 0;
  }

  // The two have the same ends in x.
  void order(const Arc<N>& a, const Arc<N>& b, int depth) {
    std::array<Point, N> legs;
    double least_run = kInfinity, longest = 0, drift = 0, bend = 0;
    for (int i = 0; i < N; ++i) {
      legs[i] = double(N) * (b.p[i + 1] - b.p[i]);
      least_run = min(least_run, legs[i][0]);
      longest = max(longest, taxicab(legs[i]));
      drift = max(drift, abs(a.p[i][0] - b.p[i][0]));
    }
    for (int i = 0; i < N; ++i) {
      for (int j = 0; j + 1 < N; ++j) bend = max(bend, (N - 1) * abs(cross(legs[i], legs[j + 1] - legs[j])));
    }
    // The Bernstein coefficients of b' x (a - b), which is the gap times b's run, to within `doubt`.
    std::array<double, 2 * N> gap{};
    for (int i = 0; i < N; ++i) {
      for (int j = 0; j <= N; ++j)
        gap[i + j] += cross(legs[i], a.p[j] - b.p[j]) * (choose(N - 1, i) * choose(N, j) / choose(2 * N - 1, i + j));
    }
    const bool steady = drift < least_run;
    const double lag = steady ? drift / least_run : 1, doubt = bend * lag * lag / 2;
    double least = kInfinity, most = -kInfinity, sum = 0;
    for (int i = 0; i < 2 * N; ++i) {
      const double here = steady && (i == 0 || i == 2 * N - 1) ? 0 : doubt;
      least = min(least, gap[i] - here), most = max(most, gap[i] + here), sum += gap[i];
    }
    const double negligible = noise_ * longest + kNegligibleArea, width = a.right() - a.left();
    const bool above = least >= -negligible, below = most <= negligible;
    if (above || below || depth == kMostDepth || width <= noise_) {
      return give((above != below ? above : sum > 0) ? 1 : -1, a.left(), a.right());
    }
    if (const int side = compare_heights(a, b)) return give(side, a.left(), a.right());

    // Any cut is right. One at a crossing is the last that is needed.
    const bool crosses =
        depth % 4 < 3 && min(gap.front(), gap.back()) < -negligible && max(gap.front(), gap.back()) > negligible;
    const double s = crosses ? crossing(a, b) : 0.5;
    double x = a.at(s)[0][0];
    const bool inside = a.left() < x && x < a.right();
    if (!inside) x = a.left() + width / 2;
    if (!(a.left() < x && x < a.right())) return give(sum > 0 ? 1 : -1, a.left(), a.right());
    const auto as = a.split(inside ? s : a.parameter_of(x), x), bs = b.split(b.parameter_of(x), x);
    order(as[0], bs[0], depth + 1);
    order(as[1], bs[1], depth + 1);
  }

  // Newton's method from where the chords cross. Returns a's parameter, or 1/2.
  static double crossing(const Arc<N>& a, const Arc<N>& b) {
    const double start = a.p[0][1] - b.p[0][1], end = a.p[N][1] - b.p[N][1];
    double s = start / (start - end), t = s;
    for (int iteration = 0; iteration < 8; ++iteration) {
      const auto [here, da] = a.at(s);
      const auto [there, db] = b.at(t);
      const Point step = Point{cross(db, here - there), cross(da, here - there)} / cross(da, db);
      s += step[0], t += step[1];
      if (!(0 < s && s < 1)) return 0.5;
      if (taxicab(step) < 1e-9) break;
    }
    return s;
  }

  std::vector<Event> events_;
  std::size_t arcs_[2] = {};
  int count_ = 0;
  double noise_ = 0;
};

}  // namespace lastbit
