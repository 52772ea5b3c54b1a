// Uninitialised, aligned working memory for per-target code, which may not use std::vector (see target.hpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#include "arithmetic/target.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

template <class T>
class Buffer {
 public:
  explicit Buffer(std::int64_t count) {
    const std::size_t bytes = sizeof(T) * static_cast<std::size_t>(count);
    data_ = static_cast<T*>(bytes <= sizeof nearby_ ? nearby_ : ::operator new(bytes, kAlignment));
  }
  ~Buffer() {
    if (data_ != static_cast<void*>(nearby_)) ::operator delete(data_, kAlignment);
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  T* data() const { return data_; }
  T& operator[](std::int64_t i) const { return data_[i]; }

 private:
  static constexpr std::align_val_t kAlignment{64};
  T* data_;
  alignas(64) unsigned char nearby_[2048];  // spares small calls the heap
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
