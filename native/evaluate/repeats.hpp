// A polynomial has few roots, so a long list of exact zeros repeats its parameters. Each is settled once.
#pragma once

#include "evaluate/batch.hpp"
#include "runtime/buffer.hpp"

namespace lastbit {
inline namespace LASTBIT_TARGET {

// The points that are still open. A stage reads ahead of where it writes, so one list serves them all.
struct OpenList {
  Buffer<std::int64_t> points;
  std::int64_t count = 0;
};

class Repeats {
 public:
  // Takes out of the list the points that repeat one of its first few.
  Repeats(const RoundedEvaluation& job, OpenList& open) : job_(job), copies_(open.count) {
    const std::int64_t listed = open.count;
    open.count = 0;
    for (std::int64_t i = 0; i < listed; ++i) {
      const std::int64_t point = open.points[i];
      const std::uint64_t x = bits_of(x_of(job.points, point)), y = bits_of(y_of(job.points, point));
      Original& slot = originals_[(x ^ (y >> 7)) * 0x9e3779b97f4a7c15 >> (64 - kSlotBits)];
      if (slot.point >= 0 && slot.x == x && slot.y == y) {
        copies_[count_++] = {point, slot.point};
        ++slot.copies;
        continue;
      }
      if (slot.copies == 0) slot = {x, y, point, 0};
      open.points[open.count++] = point;
    }
  }

  // How many of the points taken out repeat one that is still open.
  std::int64_t open() const {
    const int columns = job_.numerator->columns;
    std::int64_t count = 0;
    for (const Original& slot : originals_) {
      bool is_open = false;
      for (int column = 0; slot.copies && column < columns; ++column) {
        is_open |= __builtin_isnan(job_.results.values[slot.point * columns + column]);
      }
      count += is_open * slot.copies;
    }
    return count;
  }

  void copy_results() const {
    const int columns = job_.numerator->columns;
    double* const arrays[] = {job_.results.values, job_.results.error_bounds, job_.results.condition_numbers};
    for (double* array : arrays) {
      for (int column = 0; array && column < columns; ++column) {
        for (std::int64_t i = 0; i < count_; ++i) {
          array[copies_[i].to * columns + column] = array[copies_[i].from * columns + column];
        }
      }
    }
  }

 private:
  static constexpr int kSlotBits = 5;
  struct Original {
    std::uint64_t x = 0, y = 0;
    std::int64_t point = -1, copies = 0;
  };
  struct Copy {
    std::int64_t to, from;
  };

  const RoundedEvaluation& job_;
  Original originals_[1 << kSlotBits];
  Buffer<Copy> copies_;
  std::int64_t count_ = 0;
};

}  // namespace LASTBIT_TARGET
}  // namespace lastbit
