#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_lengths(py::module_& module);

}  // namespace lastbit::bindings
