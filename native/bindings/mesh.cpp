#include <algorithm>

#include "bindings/common.hpp"
#include "mesh/element_box.hpp"
#include "mesh/overlay.hpp"

namespace lastbit::bindings {
namespace {

using Indices = Array<std::int64_t>;

// An `order` of 0 stands for the geometry's own, and -1 for constants, on straight elements.
Block block_of(const Doubles& nodes, const Indices& elements, int corners, int order) {
  require(elements.ndim() == 2 && order >= -1 && order <= 3, "inconsistent mesh");
  ElementType geometry{corners, 2, corners == 4 ? 8 : 6};
  for (int own = 1; own <= 3; ++own) {
    if (ElementType::complete(corners, own).width == elements.shape(1)) geometry = ElementType::complete(corners, own);
  }
  const auto in_range = [count = nodes.size() / 2](std::int64_t index) { return 0 <= index && index < count; };
  require(geometry.width == elements.shape(1) && std::ranges::all_of(span_of(elements), in_range), "inconsistent mesh");
  if (order < 0) return {elements.data(), elements.shape(0), geometry, {corners, 0, 1}};
  return {elements.data(), elements.shape(0), geometry,
          order == 0 || order == geometry.order ? geometry : ElementType::complete(corners, order)};
}

MeshView view_of(const Doubles& nodes, const Indices& triangles, const Indices& quadrilaterals, int order = 0) {
  return {nodes.data(), block_of(nodes, triangles, 3, order), block_of(nodes, quadrilaterals, 4, order)};
}

// Nodes, triangles, quadrilaterals and the functions' order.
using Part = std::tuple<Doubles, Indices, Indices, int>;

Array<std::int8_t> orientations(const Doubles& nodes, const Indices& triangles, const Indices& quadrilaterals,
                                int threads) {
  constexpr std::int64_t kRun = 1024;
  const MeshView mesh = view_of(nodes, triangles, quadrilaterals);
  Array<std::int8_t> signs(mesh.count);
  std::int8_t* to = signs.mutable_data();
  run_released((mesh.count + kRun - 1) / kRun, threads, [&](std::int64_t task) {
    for (std::int64_t i = task * kRun; i < std::min(mesh.count, (task + 1) * kRun); ++i)
      to[i] = static_cast<std::int8_t>(orientation(mesh, i));
  });
  return signs;
}

// [element][least or most][axis]
Doubles element_boxes(const Doubles& nodes, const Indices& triangles, const Indices& quadrilaterals) {
  const MeshView mesh = view_of(nodes, triangles, quadrilaterals);
  Doubles boxes(std::vector<py::ssize_t>{mesh.count, 2, 2});
  double* to = boxes.mutable_data();
  for (std::int64_t i = 0; i < mesh.count; ++i) {
    const Box box = box_of(mesh, i);
    for (const double side : {box.least[0], box.least[1], box.most[0], box.most[1]}) *to++ = side;
  }
  return boxes;
}

// Each part is freed as it is copied, so that the two never stand whole side by side.
template <class T>
Array<T> joined(std::vector<OverlayPart>& parts, std::vector<T> OverlayPart::* member) {
  py::ssize_t size = 0;
  for (const OverlayPart& part : parts) size += std::ssize(part.*member);
  Array<T> whole(size);
  T* to = whole.mutable_data();
  for (OverlayPart& part : parts) {
    const std::vector<T> taken = std::move(part.*member);
    to = std::ranges::copy(taken, to).out;
  }
  return whole;
}

std::optional<py::tuple> overlay_meshes(const Part& donor_part, const Part& target_part, bool isoparametric,
                                        std::int64_t most_pairs, int threads) {
  const MeshView donor = std::apply(view_of, donor_part), target = std::apply(view_of, target_part);
  Doubles integrals(donor.count * donor.width()), masses(target.count * target.width() * target.width());
  Doubles donor_areas(donor.count), target_areas(target.count);
  Indices counts(target.count);
  std::vector<OverlayPart> parts;
  try {
    parts = overlay({donor, target, isoparametric, most_pairs, donor_areas.mutable_data(), target_areas.mutable_data(),
                     integrals.mutable_data(), masses.mutable_data(), counts.mutable_data()},
                    [threads](std::int64_t count, const auto& task) { run_released(count, threads, task); });
  } catch (const std::length_error&) {
    return std::nullopt;
  }
  return py::make_tuple(donor_areas, target_areas, joined(parts, &OverlayPart::areas), integrals, masses, counts,
                        joined(parts, &OverlayPart::donors), joined(parts, &OverlayPart::blocks),
                        joined(parts, &OverlayPart::partly_covered), joined(parts, &OverlayPart::covered_masses));
}

}  // namespace

void bind_mesh(py::module_& module) {
  module.attr("COVERAGE_TOLERANCE") = kCoverageTolerance;
  module.def("orientations", orientations, Guarded());
  module.def("element_boxes", element_boxes, Guarded());
  module.def("overlay", overlay_meshes, Guarded());
}

}  // namespace lastbit::bindings
