#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_splines(py::module_& module);

}  // namespace lastbit::bindings
