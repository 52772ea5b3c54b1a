// Reads users' numbers and makes result arrays, at little cost a call.
#pragma once

#include <optional>

#include "bindings/common.hpp"

namespace lastbit::bindings {

inline bool is_list(PyObject* item) { return PyList_CheckExact(item) || PyTuple_CheckExact(item); }

// `numbers` itself if it is an aligned, C-contiguous array of doubles; a new array if it is a float, an int, or even
// lists and tuples of those. Anything else is left to Python, which converts it or says what is wrong.
std::optional<Doubles> plain_doubles(py::handle numbers);

// Uninitialised.
Doubles result_array(std::vector<py::ssize_t> shape);

// NumPy's scalar in place of an array without axes.
py::object scalar_or_array(Doubles array);

void bind_arrays(py::module_& module);

}  // namespace lastbit::bindings
