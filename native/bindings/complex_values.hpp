#pragma once

#include <pybind11/pybind11.h>

namespace lastbit::bindings {

void bind_complex_values(pybind11::module_& module);

}  // namespace lastbit::bindings
