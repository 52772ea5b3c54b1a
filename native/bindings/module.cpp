#include "bindings/areas.hpp"
#include "bindings/arrays.hpp"
#include "bindings/booleans.hpp"
#include "bindings/common.hpp"
#include "bindings/complex_roots.hpp"
#include "bindings/complex_values.hpp"
#include "bindings/extremes.hpp"
#include "bindings/layers.hpp"
#include "bindings/lengths.hpp"
#include "bindings/rewrite.hpp"
#include "bindings/segment_pairs.hpp"
#include "bindings/span_pairs.hpp"
#include "bindings/spline_roots.hpp"
#include "bindings/splines.hpp"
#include "bindings/text.hpp"

PYBIND11_MODULE(_native, module) {
  using namespace lastbit::bindings;
  module.doc() = "The compiled kernels of lastbit. Private: use the package's own names.";
  bind_runtime(module);
  bind_arrays(module);
  bind_eft(module);
  bind_dyadic(module);
  bind_evaluate(module);
  bind_methods(module);
  bind_complex_values(module);
  bind_splines(module);
  bind_rewrite(module);
  bind_areas(module);
  bind_lengths(module);
  bind_roots(module);
  bind_spline_roots(module);
  bind_complex_roots(module);
  bind_intersect(module);
  bind_span_pairs(module);
  bind_booleans(module);
  bind_extremes(module);
  bind_segment_pairs(module);
  bind_triangle(module);
  bind_mesh(module);
  bind_layers(module);
  bind_text(module);
}
