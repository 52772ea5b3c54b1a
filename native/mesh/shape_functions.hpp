// An element's shape functions as polynomials in its frame. See docs/transfer-method.md, "Shape functions".
#pragma once

#include "mesh/moments.hpp"

namespace lastbit {

// The total degree of the functions on a straight triangle or a parallelogram.
constexpr int interpolating_degree(ElementType functions) { return functions.order * (functions.corners - 2); }

// Isoparametric shape functions are projected onto polynomials of this degree.
constexpr int projected_degree(ElementType functions) {
  return std::max(functions.order + 2, interpolating_degree(functions));
}

// Fills `shapes` with the polynomials that are 1 at one node and 0 at the others. False if rounding would swamp them.
bool interpolate(const Nodes& nodes, ElementType geometry, ElementType functions, Polynomials shapes);

// `moments` are the element's own, and `scale` turns signed areas in the frame into true ones. Fills `shapes` with the
// projections, and `mass` with the isoparametric functions' mass matrix.
void project_isoparametric(const Nodes& nodes, ElementType geometry, ElementType functions, double scale,
                           const Moments& moments, Polynomials shapes, double* mass);

}  // namespace lastbit
