#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_areas(py::module_& module);

}  // namespace lastbit::bindings
