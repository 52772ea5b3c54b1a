#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_layers(py::module_& module);

}  // namespace lastbit::bindings
