// Hands the kernels' enclosures to judge.cpp. Only the build that probed.py makes includes this.
#pragma once

#include "arithmetic/ball.hpp"
#include "evaluate/batch.hpp"

#pragma GCC visibility push(default)
extern "C" {
extern double hunt_shrink;
std::int64_t hunt_point_at(double x, double y);
void hunt_ball(const char* stage, const char* form, std::int64_t place, const double* limbs, int count, double radius,
               int exponent);
}
#pragma GCC visibility pop

namespace lastbit {
inline namespace LASTBIT_TARGET {
namespace probe {

// The hunt runs on one thread.
inline const char* stage;
inline bool divides;
inline std::int64_t first_place, columns;

struct Limbs {
  int count;
  Unpacked limb[kLimbs], radius;

  Limbs() = default;
  Limbs(Lanes hi, Lanes lo, Lanes size) : count(2), limb{hi, lo}, radius(size) {}
  template <int K>
  Limbs(const Ball<K>& ball, Lanes size) : count(K), radius(size) {
    for (int i = 0; i < K; ++i) limb[i] = ball.limb[i];
  }

  [[gnu::noinline]] void report(const char* form, int lane, std::int64_t place, int exponent) const {
    double numbers[kLimbs];
    for (int i = 0; i < count; ++i) numbers[i] = limb[i].lane[lane];
    hunt_ball(stage, form, place, numbers, count, radius.lane[lane], exponent);
  }
};

// The ball that the next enclosure was cut from, if its count is not 0.
inline Limbs whole;

[[gnu::noinline]] inline void real(const Batch& batch, LaneSet lanes, int width, int column, const Limbs& pair,
                                   int exponent) {
  const bool was_cut = whole.count > 2;
  for (; lanes; lanes &= lanes - 1) {
    const int lane = __builtin_ctz(lanes);
    const std::int64_t place = batch.point(lane) * width + column;
    pair.report(was_cut ? "cut" : "", lane, place, exponent);
    if (was_cut && !divides) whole.report("", lane, place, exponent);
  }
  whole.count = 0;
}

[[gnu::noinline]] inline void in_powers(const Limbs& pair) {
  for (int lane = 0; lane < kLanes; ++lane) pair.report("", lane, first_place + lane * columns, 0);
}

// Later stages get copies of the open points, so a point is known by its coordinates.
[[gnu::noinline]] inline void complex(const char* name, Unpacked x, Unpacked y, const Limbs& re, const Limbs& im,
                                      int exponent) {
  stage = name;
  for (int lane = 0; lane < kLanes; ++lane) {
    const std::int64_t point = hunt_point_at(x.lane[lane], y.lane[lane]);
    re.report("", lane, 2 * point, exponent);
    im.report("", lane, 2 * point + 1, exponent);
  }
}

}  // namespace probe
}  // namespace LASTBIT_TARGET
}  // namespace lastbit
