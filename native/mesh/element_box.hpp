// The box round an element.
#pragma once

#include "boxes/box_tree.hpp"
#include "mesh/mesh.hpp"

namespace lastbit {

inline Box box_of(const MeshView& mesh, std::int64_t element) {
  const ElementType type = mesh.geometry(element);
  const Point origin = mesh.node(element, 0);
  if (type.order == 1) {
    Box box{origin, origin};
    for (int i = 1; i < type.corners; ++i)
      box = {lower(box.least, mesh.node(element, i)), upper(box.most, mesh.node(element, i))};
    return box;
  }
  Nodes points = mesh.nodes(element);
  for (int i = 0; i < type.width; ++i) points[i] -= origin;
  points = control_points(points, type);
  Box box{};
  for (int i = 1; i < type.boundary_width(); ++i) box = {lower(box.least, points[i]), upper(box.most, points[i])};
  const Point margin = (sizes(origin) + (box.most - box.least) * 64) * 0x1p-51;
  return {box.least + origin - margin, box.most + origin + margin};
}

}  // namespace lastbit
