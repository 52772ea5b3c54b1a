#include "bindings/segment_pairs.hpp"

#include <optional>

#include "bindings/segment_tables.hpp"
#include "paths/neighbours.hpp"

namespace lastbit::bindings {
namespace {

using Indices = Array<std::int64_t>;
constexpr std::int64_t kSegmentsPerTask = 1024;

// Ascending pairs i <= j whose boxes come within `reach`: with i < split <= j, or any if `split` is 0. Those that their
// joint explains are left out. `following` has each segment's successor. Gives up soon after `most` pairs.
Indices segment_pairs(const Doubles& table, const Indices& following, std::int64_t split, double reach,
                      std::int64_t most) {
  const Segments segments = segments_of(table);
  const auto next = span_of(following);
  const std::int64_t count = std::ssize(segments), firsts = split ? split : count;
  require(std::ssize(next) == count && 0 <= split && split <= count, "inconsistent path");
  const auto is_explained = [&](std::int64_t i, std::int64_t j) {
    if (i == j) return reach > 0 || is_monotonic(segments[i]);
    const auto test = reach > 0 ? runs_on : only_joined;
    return (next[i] == j && test(segments[i], segments[j])) || (next[j] == i && test(segments[j], segments[i]));
  };
  std::vector<std::int64_t> pairs, partners;
  std::optional<BoxTree> tree;
  run_released((firsts + kSegmentsPerTask - 1) / kSegmentsPerTask, 1, [&](std::int64_t task) {
    if (!tree) tree.emplace(count - split, [&](std::int64_t j) { return segments[split + j].box(); });
    const std::int64_t end = std::min(firsts, (task + 1) * kSegmentsPerTask);
    for (std::int64_t i = task * kSegmentsPerTask; i < end && std::ssize(pairs) / 2 <= most; ++i) {
      const Box box = segments[i].box();
      partners.clear();
      // Rounding is monotonic, so the widened box loses no side that is within reach.
      tree->touching({box.least - reach, box.most + reach}, [&](std::int64_t j) {
        if (i <= split + j && !is_explained(i, split + j)) partners.push_back(split + j);
      });
      std::ranges::sort(partners);
      for (const std::int64_t j : partners) pairs.push_back(i), pairs.push_back(j);
    }
  });
  return Indices(std::vector<py::ssize_t>{std::ssize(pairs) / 2, 2}, pairs.data());
}

}  // namespace

void bind_segment_pairs(py::module_& module) { module.def("segment_pairs", segment_pairs, Guarded()); }

}  // namespace lastbit::bindings
