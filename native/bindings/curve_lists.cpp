// Whatever is unusual is left to Python, which words the refusals.
#include "bindings/curve_lists.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <unordered_map>

#include "bindings/arrays.hpp"

namespace lastbit::bindings {
namespace {

// Only exact types are read: a subclass may be a bool or carry a mask. So no Python code runs within a curve.
class CurveReader {
 public:
  explicit CurveReader(py::handle net_of) : net_of_(net_of) {}

  bool read_curve(PyObject* curve) {
    if (is_list(curve) || is_array(curve)) return read_net(curve);
    py::object& net = nets_[curve];
    if (!net) net = net_of_(py::handle(curve));
    return read_net(net.ptr());
  }

  std::vector<double> coordinates;

 private:
  static bool is_array(PyObject* object) { return Py_TYPE(object) == py::detail::npy_api::get().PyArray_Type_; }

  bool read_net(PyObject* net) {
    if (!is_list(net)) return read_array(net, 2);
    for (PyObject* point : std::span(PySequence_Fast_ITEMS(net), PySequence_Fast_GET_SIZE(net))) {
      if (!(is_list(point) ? read_pair(point) : read_array(point, 1))) return false;
    }
    return true;
  }

  bool read_pair(PyObject* point) {
    return PySequence_Fast_GET_SIZE(point) == 2 && read_number(PySequence_Fast_GET_ITEM(point, 0)) &&
           read_number(PySequence_Fast_GET_ITEM(point, 1));
  }

  bool read_number(PyObject* number) {
    if (PyFloat_CheckExact(number)) return add(PyFloat_AS_DOUBLE(number));
    if (PyLong_CheckExact(number)) {
      int overflow = 0;
      const long long whole = PyLong_AsLongLongAndOverflow(number, &overflow);
      return !overflow && add(static_cast<double>(whole));
    }
    static const PyObject* const float64 = py::object(py::dtype::of<double>().attr("type")).ptr();
    return py::type::handle_of(number).ptr() == float64 && add(PyFloat_AS_DOUBLE(number));
  }

  bool read_array(PyObject* object, int axes) {
    if (!is_array(object)) return false;
    const auto array = py::reinterpret_borrow<py::array>(object);
    if (array.ndim() != axes || array.shape()[axes - 1] != 2) return false;
    const py::dtype type = array.dtype();
    if (type.byteorder() != '=') return false;
    switch (type.normalized_num()) {
      case py::dtype::num_of<double>():
        return read_items<double>(array);
      case py::dtype::num_of<float>():
        return read_items<float>(array);
      case py::dtype::num_of<std::int64_t>():
        return read_items<std::int64_t>(array);
      case py::dtype::num_of<std::int32_t>():
        return read_items<std::int32_t>(array);
      default:
        return false;
    }
  }

  template <class T>
  bool read_items(const py::array& array) {
    const py::ssize_t rows = array.size() / 2, *strides = array.strides();
    if (rows > kMostPoints) return false;
    for (py::ssize_t row = 0; row < rows; ++row) {
      for (int axis = 0; axis < 2; ++axis) {
        T item;
        const char* start = static_cast<const char*>(array.data()) + row * strides[0];
        std::memcpy(&item, start + axis * strides[array.ndim() - 1], sizeof item);
        if (!add(static_cast<double>(item))) return false;
      }
    }
    return true;
  }

  bool add(double x) { return coordinates.push_back(x), std::isfinite(x); }

  static constexpr py::ssize_t kMostPoints = 1024;  // a broadcast array can be far larger than its memory
  py::handle net_of_;
  std::unordered_map<PyObject*, py::object> nets_;
};

// The points and each curve's offset in them, or None. `net_of` gives the control points of any other object, or None.
py::object read_curves(const py::object& curves, std::int64_t most_degree, bool optional, const py::object& net_of) {
  const py::tuple held(curves);  // `net_of` could change a list
  const py::ssize_t count = std::ssize(held);
  Array<std::int64_t> offsets(count + 1);
  std::int64_t* offset = offsets.mutable_data();
  CurveReader reader(net_of);
  reader.coordinates.reserve(8 * count);
  offset[0] = 0;
  for (py::ssize_t i = 0; i < count; ++i) {
    PyObject* curve = PyTuple_GET_ITEM(held.ptr(), i);
    const bool absent = optional && curve == Py_None;
    if (!absent && !reader.read_curve(curve)) return py::none();
    offset[i + 1] = std::ssize(reader.coordinates) / 2;
    const std::int64_t degree = offset[i + 1] - offset[i] - 1;
    if (!absent && (degree < 0 || degree > most_degree)) return py::none();
  }
  Doubles points({py::ssize_t{offset[count]}, py::ssize_t{2}});
  std::ranges::copy(reader.coordinates, points.mutable_data());
  return py::make_tuple(points, offsets);
}

}  // namespace

void bind_curve_lists(py::module_& module) { module.def("read_curves", read_curves, Guarded()); }

}  // namespace lastbit::bindings
