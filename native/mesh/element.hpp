// An element, ready to be integrated over.
#pragma once

#include "mesh/element_frame.hpp"
#include "mesh/moments.hpp"

namespace lastbit {

struct Element {
  ElementFrame frame;
  Polynomials shapes;  // in the frame's coordinates
  int orientation;
  double area;    // NaN if the nodes determine no sound polynomial shape functions
  double missed;  // the share of the isoparametric functions' square integrals that `shapes` lack
};

// Where an element's numbers go.
struct ElementOutputs {
  double* coefficients;  // room for `coefficient_count`; the element refers to it
  double* integrals;     // of each shape function
  double* mass;          // functions by functions, without gaps
};

int coefficient_count(const Block& block);
Element prepare_element(const MeshView& mesh, std::int64_t index, bool isoparametric, ElementOutputs to);

}  // namespace lastbit
