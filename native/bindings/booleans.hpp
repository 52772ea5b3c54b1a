#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_booleans(py::module_& module);

}  // namespace lastbit::bindings
