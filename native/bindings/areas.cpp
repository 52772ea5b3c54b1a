#include "bindings/areas.hpp"

#include "bindings/segment_tables.hpp"
#include "paths/area.hpp"

namespace lastbit::bindings {
namespace {

// The area, or else NaN and 60 times the area without the arcs' bulges, as terms (number, power of two).
py::tuple path_area(const Doubles& table, int threads) {
  constexpr std::size_t kRows = 1024;
  const Segments path = segments_of(table);
  std::vector<AreaSum> parts((path.size() + kRows - 1) / kRows);
  run_released(std::ssize(parts), threads, [&](std::size_t task) {
    parts[task].add(path, task * kRows, std::min(path.size(), (task + 1) * kRows));
  });
  AreaSum total;
  for (const AreaSum& part : parts) total.add(part);
  const double area = total.rounded();
  py::list terms;
  for (Dyadic rest = total.without_bulges; area != area && !rest.is_zero();) {
    const std::int64_t exponent = rest.highest_bit();
    const double leading = rest.nearest(-exponent);
    terms.append(py::make_tuple(leading, exponent));
    rest -= Dyadic(leading).times_two_to(exponent);
  }
  return py::make_tuple(area, terms);
}

}  // namespace

void bind_areas(py::module_& module) { module.def("path_area", path_area, Guarded()); }

}  // namespace lastbit::bindings
