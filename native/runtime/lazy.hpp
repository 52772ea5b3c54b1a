// A value that is made on first use, once, whichever threads ask.
#pragma once

#include <atomic>
#include <mutex>

namespace lastbit {

template <class T>
class Lazy {
 public:
  template <class Make>
  const T& get(const Make& make) const {
    if (!made_.load(std::memory_order_acquire)) {
      const std::lock_guard hold(making_);
      if (!made_) value_ = make(), made_ = true;
    }
    return value_;
  }

 private:
  mutable std::atomic<bool> made_ = false;
  mutable std::mutex making_;
  mutable T value_;
};

}  // namespace lastbit
