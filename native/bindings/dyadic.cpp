// The exact numbers, reachable so that the tests can hold them to Python's fractions.
#include "arithmetic/dyadic.hpp"

#include "bindings/common.hpp"

namespace lastbit::bindings {

void bind_dyadic(py::module_& module) {
  using Operand = const Dyadic&;
  py::class_<Dyadic>(module, "Dyadic")
      .def(py::init<double>())
      .def("__add__", [](Operand a, Operand b) { return a + b; })
      .def("__sub__", [](Operand a, Operand b) { return a - b; })
      .def("__mul__", [](Operand a, Operand b) { return a * b; })
      .def("compare", [](Operand a, Operand b) { return compare(a, b); })
      .def("exact_quotient", [](Operand a, Operand b) { return exact_quotient(a, b); })
      .def("nearest", &Dyadic::nearest)
      .def("nearest_ratio", &nearest_ratio);
}

}  // namespace lastbit::bindings
