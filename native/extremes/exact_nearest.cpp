#include "extremes/exact_nearest.hpp"

namespace lastbit::extremes {
namespace {

// p(1 - u)
ExactPolynomial mirrored(const ExactPolynomial& p) {
  std::vector<Dyadic> c(p.degree() + 1);
  for (int i = 0; i <= p.degree(); ++i) c[i] = p[i];
  for (int k = 0; k < p.degree(); ++k) {
    for (int i = p.degree() - 1; i >= k; --i) c[i] += c[i + 1];
  }
  for (int i = 1; i <= p.degree(); i += 2) c[i] = -c[i];
  return ExactPolynomial(std::move(c));
}

// Every coefficient of a polynomial that is not zero is a multiple of 2 to this power.
double grain_of(const ExactPolynomial& p) {
  std::int64_t lowest = p.leading().lowest_bit();
  for (int i = 0; i < p.degree(); ++i) lowest = p[i].is_zero() ? lowest : std::min(lowest, p[i].lowest_bit());
  return lowest;
}

// Bounds the logarithm of the Mahler measure of each root.
double measure_bits(const ExactPolynomial& p) { return length_of(p).highest_bit() + 1 - grain_of(p); }

}  // namespace

bool ExactNearest::is_nearer(const Profile& p, Approach& a, const Profile& q, Approach& b,
                             const std::function<bool()>& is_known_tie) {
  // The sign is that of p.top(a) q.bottom(b) - q.top(b) p.bottom(a), a polynomial of these degrees and this length.
  const double in_a = std::max(p.top.degree(), p.bottom.degree()), in_b = std::max(q.top.degree(), q.bottom.degree());
  const Dyadic length = p.top_length * q.bottom_length + q.top_length * p.bottom_length;
  for (bool first = true;; first = false) {
    const Dyadic a_top = p.top.at(a.x), a_bottom = p.bottom.at(a.x), b_top = q.top.at(b.x), b_bottom = q.bottom.at(b.x);
    const Dyadic value = a_top * b_bottom - b_top * a_bottom, error = length * (a.radius() * in_a + b.radius() * in_b);
    if (error.is_zero() || compare(magnitude(value), error) > 0) return value.sign() < 0;
    work_.check(3 * (a.x.words() * in_a + b.x.words() * in_b));
    if (first && is_known_tie()) return false;
    if (a.is_exact) return b.root.sign_of(a_top * q.bottom - a_bottom * q.top) < 0;
    if (b.is_exact) return a.root.sign_of(b_bottom * p.top - b_top * p.bottom) < 0;
    if (first && b.root.sign_of(q.top) == 0) return false;
    if (first && a.root.sign_of(p.top) == 0) return true;

    // Liouville's inequality: the value is zero, or at least 2^least.
    const double m = a.polynomial.degree(), n = b.polynomial.degree();
    const double grain = min(grain_of(p.top) + grain_of(q.bottom), grain_of(q.top) + grain_of(p.bottom));
    const double least = grain - m * n * (length.highest_bit() + 1 - grain) - in_a * n * measure_bits(a.polynomial) -
                         in_b * m * measure_bits(b.polynomial);
    if (error.highest_bit() + 2 <= least) return false;
    (compare(a.radius(), b.radius()) > 0 ? a : b).improve();
  }
}

void ExactNearest::add(std::int64_t index, const ExactLink& link) {
  work_.check();
  Profile p{index, link.parameter, {}, link.w * link.w, {}, {}};
  for (std::size_t k = 0; k < link.x.size(); ++k) {
    const ExactPolynomial gap = link.x[k] - point_[k] * link.w;
    p.top = std::move(p.top) + gap * gap;
  }
  p.top_length = length_of(p.top), p.bottom_length = length_of(p.bottom);
  const auto mirrors = [&](const Profile& q) {
    return (mirrored(p.top) * q.bottom - q.top * mirrored(p.bottom)).is_zero();
  };

  Approach best(0.0);
  const auto offer = [&](Approach place) {
    // Where the distances are symmetric, what lies beyond the middle has come before.
    const auto is_image = [&] { return mirrors(p) && place.root.sign_of(ExactPolynomial::linear(-0.5, 1.0)) > 0; };
    if (is_nearer(p, place, p, best, is_image)) best = std::move(place);
  };
  if (const ExactPolynomial slope = link.distance_slope(point_); !slope.is_zero()) {
    ExactRoots stationary(slope, work_);
    for (UnitRoot& root : stationary.roots) work_.check(), offer(Approach(std::move(root), stationary.square_free));
    offer(Approach(1.0));
  }

  // Links with the same distances, in either direction, have the same least one.
  const auto is_image = [&] {
    return mirrors(profile_) || (p.top * profile_.bottom - profile_.top * p.bottom).is_zero();
  };
  if (!best_ || is_nearer(p, best, profile_, *best_, is_image)) profile_ = std::move(p), best_ = std::move(best);
}

double ExactNearest::distance() {
  const Profile& p = profile_;
  Approach& at = *best_;
  if (at.root.sign_of(p.top) == 0) return 0;
  Dyadic top, bottom;
  for (;; at.improve()) {
    const double degree = std::max(p.top.degree(), p.bottom.degree());
    work_.check(3 * at.x.words() * degree);
    top = p.top.at(at.x), bottom = p.bottom.at(at.x);
    const Dyadic share = (at.radius() * degree).times_two_to(52);
    if (compare(top, p.top_length * share) > 0 && compare(bottom, p.bottom_length * share) > 0) break;
  }
  const std::int64_t half = (top.highest_bit() - bottom.highest_bit()) / 2;
  const double ratio = top.nearest(-bottom.highest_bit() - 2 * half) / bottom.nearest(-bottom.highest_bit());

  // The guess is a few places off at most.
  std::uint64_t bits = bits_of(Dyadic(std::sqrt(ratio)).nearest(half));
  const auto number = [](std::uint64_t b) {
    return b == bits_of(kInfinity) ? Dyadic(1.0).times_two_to(1024) : Dyadic(from_bits(b));
  };
  const auto rounds_above = [&](std::uint64_t b) {
    const Dyadic tie = (number(b) + number(b + 1)).times_two_to(-1);
    const int side = at.root.sign_of(p.top - (tie * tie) * p.bottom);
    return side > 0 || (side == 0 && (b & 1));
  };
  const std::uint64_t guess = bits;
  while (bits < bits_of(kInfinity) && rounds_above(bits)) ++bits;
  while (bits > 0 && bits <= guess && !rounds_above(bits - 1)) --bits;
  return from_bits(bits);
}

Foot ExactNearest::foot() { return {profile_.index, best_->root.rounded(profile_.parameter), distance()}; }

}  // namespace lastbit::extremes
