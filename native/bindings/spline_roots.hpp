#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_spline_roots(py::module_& module);

}  // namespace lastbit::bindings
