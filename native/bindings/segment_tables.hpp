// Paths' tables, in and out.
#pragma once

#include "bindings/common.hpp"
#include "paths/segment.hpp"

namespace lastbit::bindings {

constexpr py::ssize_t kSegmentWidth = sizeof(Segment) / sizeof(double);

inline Segments segments_of(const Doubles& table) {
  require(table.ndim() == 2 && table.shape(1) == kSegmentWidth, "inconsistent path");
  const Segments segments{reinterpret_cast<const Segment*>(table.data()), static_cast<std::size_t>(table.shape(0))};
  const auto is_sound = [](const Segment& s) {
    return s.stored_degree == 2 || (!s.is_arc() && (s.stored_degree == 1 || s.stored_degree == 3));
  };
  require(std::ranges::all_of(segments, is_sound) && (segments.empty() || segments[0].begins), "inconsistent path");
  return segments;
}

inline Doubles table_of(Segments segments) {
  Doubles table(std::vector<py::ssize_t>{std::ssize(segments), kSegmentWidth});
  std::ranges::copy(segments, reinterpret_cast<Segment*>(table.mutable_data()));
  return table;
}

}  // namespace lastbit::bindings
