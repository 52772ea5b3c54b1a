// Memory for large results. Faulting fresh pages in takes longer than evaluating a cubic into them, so blocks start
// on a huge page, and the last few that were freed are kept for the next call.
#pragma once

#include <cstddef>

namespace lastbit {

// Callers take turns: the bindings hold the GIL.
class Pages {
 public:
  static constexpr std::size_t kLeastBytes = 1 << 20, kMostBytesKept = 64 << 20;

  explicit Pages(std::size_t bytes);
  ~Pages();
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;

  // Uninitialised; null if the system refused.
  void* data() const { return data_; }

 private:
  std::size_t bytes_;
  void* data_;
};

}  // namespace lastbit
