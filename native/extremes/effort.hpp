// Bounds the exact algebra of one call over all its threads, and lets a long search be stopped.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

namespace lastbit::extremes {

enum class Refusal { none, too_slow, too_large, interrupted };

using Clock = std::chrono::steady_clock;

class Effort {
 public:
  // `checkpoint` is called now and then on the constructing thread, and stops the work by throwing.
  Effort(double seconds, std::function<void()> checkpoint) : left_(seconds), checkpoint_(std::move(checkpoint)) {}

  Refusal refusal() const { return refusal_; }

  // Runs a part of the work, unless another has been refused.
  template <class Work>
  void attempt(const Work& work) {
    try {
      if (refusal_ == Refusal::none) work();
    } catch (Refusal why) {
      refusal_ = why;
    } catch (...) {
      refusal_ = Refusal::interrupted;
      throw;
    }
  }

  void poll(Clock::time_point now = Clock::now()) {
    if (refusal_ != Refusal::none) throw refusal_.load();
    if (std::this_thread::get_id() != caller_ || now - polled_ < std::chrono::milliseconds(30)) return;
    polled_ = now;
    checkpoint_();
  }

  // Whether any time is left.
  bool spend(Clock::duration time) {
    const double seconds = std::chrono::duration<double>(time).count();
    double old = left_;
    while (!left_.compare_exchange_weak(old, old - seconds)) {
    }
    return old > seconds;
  }

 private:
  std::atomic<double> left_;
  std::atomic<Refusal> refusal_ = Refusal::none;
  const std::function<void()> checkpoint_;
  const std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point polled_ = Clock::now();
};

// Charges its lifetime to the effort.
class ExactWork {
 public:
  explicit ExactWork(Effort& effort) : effort_(effort) { check(); }
  ~ExactWork() { effort_.spend(Clock::now() - since_); }

  // Call before a step. That cannot be interrupted, and its time goes with the square of `size`.
  void check(double size = 0) {
    if (size > kLargestStep) throw Refusal::too_large;
    const Clock::time_point now = Clock::now();
    const Clock::duration spent = now - since_;
    since_ = now;
    if (!effort_.spend(spent)) throw Refusal::too_slow;
    effort_.poll(now);
  }

 private:
  static constexpr double kLargestStep = 150'000;

  Effort& effort_;
  Clock::time_point since_ = Clock::now();
};

}  // namespace lastbit::extremes
