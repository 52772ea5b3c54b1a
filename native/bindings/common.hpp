// What the binding files share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>
#include <stdexcept>
#include <vector>

#include "arithmetic/fp_mode.hpp"
#include "runtime/parallel.hpp"

namespace lastbit::bindings {

namespace py = pybind11;
using namespace pybind11::literals;

// NumPy's NPY_ARRAY_ALIGNED. An unpickled array may start at any byte of a message, and is then copied.
constexpr int kAligned = 0x0100;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast | kAligned>;
using Doubles = Array<double>;
using Guarded = py::call_guard<StandardMode>;

template <class T>
std::span<const T> span_of(const Array<T>& array) {
  return {array.data(), static_cast<std::size_t>(array.size())};
}

template <class T>
std::vector<T> vector_of(const Array<T>& array) {
  return {array.data(), array.data() + array.size()};
}

// The Python layer validates users' input. This only keeps a mistake there from reaching memory.
inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

// Tells the observer in the module's context variable `progress`, if there is one.
void report_progress(std::int64_t done, std::int64_t total);

// Runs tasks with the GIL released, stopping for Ctrl-C and any other signal whose handler raises.
inline void run_released(std::int64_t count, int threads, const std::function<void(std::int64_t)>& task) {
  const Execution execution{threads, [count](std::int64_t done) {
                              const py::gil_scoped_acquire gil;
                              if (PyErr_CheckSignals() != 0) throw py::error_already_set();
                              report_progress(done, count);
                            }};
  const py::gil_scoped_release released;
  run_tasks(count, execution, task);
}

void bind_runtime(py::module_& module);
void bind_eft(py::module_& module);
void bind_dyadic(py::module_& module);
void bind_evaluate(py::module_& module);
void bind_methods(py::module_& module);
void bind_roots(py::module_& module);
void bind_intersect(py::module_& module);
void bind_triangle(py::module_& module);
void bind_mesh(py::module_& module);

}  // namespace lastbit::bindings
