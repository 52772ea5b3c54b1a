#include "runtime/pages.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>

namespace lastbit {
namespace {

// The grain is a multiple of every usual page size.
constexpr std::size_t kGrain = 1 << 16, kHugePage = 1 << 21;

struct Block {
  void* data;
  std::size_t bytes;
};

// Oldest first. Plain data, since an array may be freed while the process exits.
Block kept[Pages::kMostBytesKept / Pages::kLeastBytes];
std::size_t kept_count = 0, kept_bytes = 0;

Block take_kept(std::size_t index) {
  const Block block = kept[index];
  std::copy(kept + index + 1, kept + kept_count--, kept + index);
  kept_bytes -= block.bytes;
  return block;
}

std::size_t rounded_up(std::size_t size, std::size_t step) { return (size + step - 1) / step * step; }

void* map_aligned(std::size_t bytes) {
  void* mapped = mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t head = rounded_up(address, kHugePage) - address;
  char* start = static_cast<char*>(mapped) + head;
  if (head > 0) munmap(mapped, head);
  munmap(start + bytes, kHugePage - head);
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
  return start;
}

void* acquire(std::size_t bytes) {
  for (std::size_t i = kept_count; i-- > 0;) {
    if (kept[i].bytes == bytes) return take_kept(i).data;
  }
  return map_aligned(bytes);
}

}  // namespace

Pages::Pages(std::size_t bytes) : bytes_(rounded_up(std::max(bytes, kLeastBytes), kGrain)), data_(acquire(bytes_)) {}

Pages::~Pages() {
  if (!data_) return;
  if (bytes_ > kMostBytesKept) {
    munmap(data_, bytes_);
    return;
  }
  while (kept_bytes + bytes_ > kMostBytesKept) {
    const Block oldest = take_kept(0);
    munmap(oldest.data, oldest.bytes);
  }
  kept[kept_count++] = {data_, bytes_};
  kept_bytes += bytes_;
}

}  // namespace lastbit
