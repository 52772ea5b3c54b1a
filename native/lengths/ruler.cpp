#include "lengths/ruler.hpp"

#include <algorithm>
#include <cmath>

namespace lastbit {
namespace {

constexpr Precise kOpen{{0, 0}, kInfinity};

double scaled(double x, std::int64_t exponent) {
  return std::ldexp(x, static_cast<int>(std::clamp<std::int64_t>(exponent, -4000, 4000)));
}

// The sum that takes this in covers its underflow.
Precise scaled(const Precise& x, std::int64_t exponent) {
  return {{scaled(x.limb[0], exponent), scaled(x.limb[1], exponent)}, scaled(x.radius, exponent)};
}

}  // namespace

Ruler::Ruler(std::int64_t count, Pieces pieces, const LengthKernels& kernels)
    : count_(count), pieces_(std::move(pieces)), kernels_(kernels), stretches_(count) {
  for (std::int64_t i = 0; i < count; ++i) stretches_[i] = {i, 0, kOpen, {}, -1};
}

void Ruler::measure(std::int64_t index) {
  const std::optional<Speed> speed = speed_of(piece(index));
  if (!speed) return;
  const Panels panels(*speed, kernels_);
  if (panels.is_proven()) stretches_[index] = {index, speed->exponent, panels.length(), {}, -1};
}

std::vector<std::int64_t> Ruler::open_pieces() const {
  std::vector<std::int64_t> open;
  for (const Stretch& stretch : stretches_) {
    if (stretch.length.radius == kInfinity) open.push_back(stretch.piece);
  }
  return open;
}

bool Ruler::add_part(std::int64_t index, const std::vector<bool>& halves, Speed speed) {
  const Panels panels(speed, kernels_);
  if (!panels.is_proven()) return false;
  Dyadic start = piece(index).start, width = Dyadic(piece(index).end) - start;
  for (const bool is_later : halves) {
    width = width.times_two_to(-1);
    if (is_later) start += width;
  }
  stretches_.push_back({index, speed.exponent, panels.length(), {}, std::ssize(parts_)});
  parts_.push_back({std::move(speed), start, width});
  return true;
}

Pair<double> Ruler::add_up() {
  // What stands still or was replaced holds no place.
  std::erase_if(stretches_, [](const Stretch& stretch) { return stretch.length.limb[0] == 0; });
  if (stretches_.empty()) return {0, 0};
  if (!parts_.empty()) std::ranges::stable_sort(stretches_, {}, &Stretch::piece);
  exponent_ = INT64_MIN;
  for (const Stretch& s : stretches_) exponent_ = std::max(exponent_, s.exponent + std::ilogb(s.length.limb[0]));
  Precise sum = precise(0);
  for (Stretch& s : stretches_) {
    s.reached = sum = distilled(PreciseSum().add(sum).add(scaled(s.length, s.exponent - exponent_)).ball());
  }
  total_ = (Dyadic(sum.limb[0]) + sum.limb[1]).nearest(exponent_);
  const double error = (abs((sum.limb[0] - scaled(total_, -exponent_)) + sum.limb[1]) + sum.radius) * kRadiusMargin;
  const double bound = scaled(error, exponent_);
  return {total_, scaled(bound, -exponent_) < error ? std::nextafter(bound, kInfinity) : bound};
}

void Ruler::find(std::span<const std::int64_t> order, const double* lengths, Place* places) const {
  const Stretch* known = nullptr;
  std::optional<Speed> speed;
  std::optional<Panels> panels;
  for (const std::int64_t i : order) {
    if (!(lengths[i] > 0) || stretches_.empty()) {
      places[i] = {0, piece(0).start};
      continue;
    }
    if (lengths[i] >= total_) {
      places[i] = {count_ - 1, piece(count_ - 1).end};
      continue;
    }
    const Precise target = precise(scaled(lengths[i], -exponent_));
    const auto falls_short = [&](const Stretch& s) { return gap(s.reached, target) < 0; };
    const Stretch* stretch = &*std::partition_point(stretches_.begin(), stretches_.end() - 1, falls_short);
    const CurvePiece whole = piece(stretch->piece);
    const Part* part = stretch->part < 0 ? nullptr : &parts_[stretch->part];
    if (stretch != known) {
      if (!part) speed = speed_of(whole);
      panels.emplace(part ? part->speed : *speed, kernels_);
      known = stretch;
    }
    const Precise before = stretch == stretches_.data() ? precise(0) : stretch[-1].reached;
    const Precise rest = distilled(PreciseSum().add(target).add(-before).ball());
    const std::optional<Dyadic> along = panels->place_of(scaled(rest, exponent_ - stretch->exponent));
    const Dyadic start = part ? part->start : whole.start, width = part ? part->width : whole.end - start;
    places[i] = {stretch->piece, along ? (start + width * along->times_two_to(-1)).nearest() : kNotANumber};
  }
}

}  // namespace lastbit
