// The limits on filling paths, and the chance to interrupt it.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <utility>

namespace lastbit {

// Thrown.
enum class FillLimit { pairs, crossings, exact_seconds, depth, coordinate };

class FillEffort {
 public:
  // `checkpoint` is called now and then, and stops the work by throwing.
  FillEffort(std::int64_t pairs, std::int64_t crossings, double exact_seconds, std::function<void()> checkpoint)
      : pairs_(pairs), crossings_(crossings), seconds_(exact_seconds), checkpoint_(std::move(checkpoint)) {}

  double seconds_left() const { return seconds_; }

  void count_pair() {
    if (--pairs_ < 0) throw FillLimit::pairs;
    if (pairs_ % (1 << 15) == 0) checkpoint_();
  }

  // About a sixteenth of a pair's work: a ray and a segment.
  void count_ray_step() {
    if (++ray_steps_ % 16 == 0) count_pair();
  }

  void count_crossings(std::int64_t count) {
    if ((crossings_ -= count) < 0) throw FillLimit::crossings;
  }

  template <class Work>
  void exactly(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if ((seconds_ -= spent) < 0) throw FillLimit::exact_seconds;
    if ((unchecked_seconds_ += spent) > 0.03) checkpoint_(), unchecked_seconds_ = 0;
  }

 private:
  std::int64_t pairs_, crossings_, ray_steps_ = 0;
  double seconds_, unchecked_seconds_ = 0;
  std::function<void()> checkpoint_;
};

}  // namespace lastbit
