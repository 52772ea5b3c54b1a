// Values by index, made at first use and shared between threads, up to a number that bounds the memory.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

namespace lastbit::extremes {

template <class T>
class Memo {
 public:
  Memo(std::int64_t size, std::int64_t room) : slots_(size), room_(room) {}
  ~Memo() {
    for (const auto& slot : slots_) delete slot.load();
  }

  // A value for which there is no room lives in `spare`.
  template <class... Arguments>
  const T& get(std::int64_t i, std::unique_ptr<T>& spare, Arguments&&... arguments) {
    if (const T* known = slots_[i]) return *known;
    spare = std::make_unique<T>(arguments...);
    const T* none = nullptr;
    return room_-- > 0 && slots_[i].compare_exchange_strong(none, spare.get()) ? *spare.release() : *spare;
  }

 private:
  std::vector<std::atomic<const T*>> slots_;
  std::atomic<std::int64_t> room_;
};

}  // namespace lastbit::extremes
