#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_span_pairs(py::module_& module);

}  // namespace lastbit::bindings
