#include "bindings/arrays.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "runtime/pages.hpp"

// Some releases of Python declare these without C linkage.
namespace tracing {
extern "C" int PyTraceMalloc_Track(unsigned domain, std::uintptr_t address, std::size_t bytes);
extern "C" int PyTraceMalloc_Untrack(unsigned domain, std::uintptr_t address);
}  // namespace tracing

namespace lastbit::bindings {
namespace {

constexpr std::size_t kDeepestList = 8;

py::handle ndarray_type, float64_type;  // never released

bool has_type(PyObject* item, py::handle type) { return reinterpret_cast<PyObject*>(Py_TYPE(item)) == type.ptr(); }
bool is_float(PyObject* item) { return PyFloat_CheckExact(item) || has_type(item, float64_type); }

// No Python code runs in here, so the lists cannot change.
bool copy_numbers(PyObject* item, std::span<const py::ssize_t> shape, double*& to) {
  if (!shape.empty()) {
    if (!is_list(item) || PySequence_Fast_GET_SIZE(item) != shape[0]) return false;
    PyObject** rows = PySequence_Fast_ITEMS(item);
    return std::all_of(rows, rows + shape[0], [&](PyObject* row) { return copy_numbers(row, shape.subspan(1), to); });
  }
  if (is_float(item)) {
    *to++ = PyFloat_AS_DOUBLE(item);
    return true;
  }
  if (!PyLong_CheckExact(item)) return false;
  const double nearest = *to++ = PyLong_AsDouble(item);
  if (nearest != -1 || !PyErr_Occurred()) return true;
  PyErr_Clear();
  return false;
}

bool all_finite(const Doubles& array) {
  return std::ranges::all_of(span_of(array), [](double x) { return std::isfinite(x); });
}

// Shows the pages to `tracemalloc`, as NumPy shows its own arrays.
class TracedPages : public Pages {
 public:
  explicit TracedPages(std::size_t bytes) : Pages(bytes) { tracing::PyTraceMalloc_Track(kDomain, address(), bytes); }
  ~TracedPages() { tracing::PyTraceMalloc_Untrack(kDomain, address()); }

 private:
  static constexpr unsigned kDomain = 0x1a57b17;
  std::uintptr_t address() const { return reinterpret_cast<std::uintptr_t>(data()); }
};

}  // namespace

std::optional<Doubles> plain_doubles(py::handle numbers) {
  if (has_type(numbers.ptr(), ndarray_type)) {
    if (!Doubles::check_(numbers)) return {};
    auto array = py::reinterpret_borrow<Doubles>(numbers);
    if (!(array.flags() & kAligned)) return {};
    return array;
  }
  std::vector<py::ssize_t> shape;
  PyObject* first = numbers.ptr();
  for (; is_list(first); first = PySequence_Fast_GET_ITEM(first, 0)) {
    if (shape.size() == kDeepestList || PySequence_Fast_GET_SIZE(first) == 0) return {};
    shape.push_back(PySequence_Fast_GET_SIZE(first));
  }
  if (!is_float(first) && !PyLong_CheckExact(first)) return {};
  try {
    Doubles array(shape);
    double* to = array.mutable_data();
    if (copy_numbers(numbers.ptr(), shape, to)) return array;
  } catch (const py::error_already_set&) {
    // The first rows of a ragged list can promise more numbers than memory holds.
  }
  return {};
}

Doubles result_array(std::vector<py::ssize_t> shape) {
  double bytes = sizeof(double);
  for (const py::ssize_t length : shape) bytes *= static_cast<double>(length);
  if (Pages::kLeastBytes <= bytes && bytes < 0x1p53) {
    auto pages = std::make_unique<TracedPages>(static_cast<std::size_t>(bytes));
    if (const auto* data = static_cast<double*>(pages->data())) {
      const py::capsule owner(pages.get(), [](void* held) { delete static_cast<TracedPages*>(held); });
      pages.release();
      return Doubles(std::move(shape), data, owner);
    }
  }
  return Doubles(std::move(shape));
}

py::object scalar_or_array(Doubles array) {
  if (array.ndim() > 0) return array;
  // float64 is a subclass of float, and its constructor is several times slower than this.
  auto* type = reinterpret_cast<PyTypeObject*>(float64_type.ptr());
  PyObject* scalar = type->tp_alloc(type, 0);
  if (!scalar) throw py::error_already_set();
  reinterpret_cast<PyFloatObject*>(scalar)->ob_fval = *array.data();
  return py::reinterpret_steal<py::object>(scalar);
}

void bind_arrays(py::module_& module) {
  const py::module_ numpy = py::module_::import("numpy");
  ndarray_type = py::object(numpy.attr("ndarray")).release();
  float64_type = py::object(numpy.attr("float64")).release();
  module.def("plain_doubles", plain_doubles, Guarded());
  module.def("all_finite", all_finite, Guarded());
  module.def("result_array", result_array);
}

}  // namespace lastbit::bindings
