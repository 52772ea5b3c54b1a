#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_extremes(py::module_& module);

}  // namespace lastbit::bindings
