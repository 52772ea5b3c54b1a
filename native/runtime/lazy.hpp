// A value that is made on first use, once, whichever threads ask.
#pragma once

#include <unistd.h>

#include <atomic>

namespace lastbit {

template <class T>
class Lazy {
 public:
  ~Lazy() { delete made_.load(); }

  template <class Make>
  const T& get(const Make& make) const {
    if (const T* value = made_.load(std::memory_order_acquire)) return *value;
    const Turn turn(maker_);
    if (!made_) made_ = new T(make());
    return *made_;
  }

 private:
  // A lock that names its holder's process. A forked child takes it over, as the thread that held it is not there.
  class Turn {
   public:
    explicit Turn(std::atomic<pid_t>& holder) : holder_(holder) {
      for (const pid_t self = getpid(); holder.exchange(self) == self;) holder.wait(self);
    }
    ~Turn() { holder_ = 0, holder_.notify_all(); }

   private:
    std::atomic<pid_t>& holder_;
  };

  mutable std::atomic<const T*> made_ = nullptr;
  mutable std::atomic<pid_t> maker_ = 0;
};

}  // namespace lastbit
