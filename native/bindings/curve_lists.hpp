// Reads a list of planar curves into one array.
#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_curve_lists(py::module_& module);

}  // namespace lastbit::bindings
