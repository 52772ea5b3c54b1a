#pragma once

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_segment_pairs(py::module_& module);

}  // namespace lastbit::bindings
