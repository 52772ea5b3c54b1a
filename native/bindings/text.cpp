#include "bindings/text.hpp"

#include "text/json.hpp"

namespace lastbit::bindings {
namespace {

// The caller's view keeps the bytes alive.
std::string_view bytes_of(const py::memoryview& view) {
  const Py_buffer* buffer = PyMemoryView_GET_BUFFER(view.ptr());
  require(PyBuffer_IsContiguous(buffer, 'C'), "the text must be contiguous");
  return {static_cast<const char*>(buffer->buf), static_cast<std::size_t>(buffer->len)};
}

std::optional<py::bytes> json_fault(const py::memoryview& view) {
  if (const auto fault = text::isolated_fault(bytes_of(view))) return py::bytes(*fault);
  return {};
}

auto json_run(const py::memoryview& view, std::size_t after, std::size_t most_bytes) {
  const std::string_view container = bytes_of(view);
  require(after < container.size(), "the place must lie within the text");
  const text::Run run = text::next_run(container, after, most_bytes);
  return std::tuple(run.start, run.key_end, run.last_value, run.end, run.count);
}

py::ssize_t commas(std::string_view array) {
  py::ssize_t count = 0;
  for (std::size_t start = 0; start < array.size(); start += 240) {
    unsigned char few = 0;  // counting in bytes vectorises best
    for (const char c : array.substr(start, 240)) few += c == ',';
    count += few;
  }
  return count;
}

std::optional<py::array> json_numbers(const py::memoryview& view, int depth) {
  require(depth > 0, "the depth must be positive");
  const std::string_view array = bytes_of(view);
  Doubles numbers(commas(array) + 1);
  const auto shape =
      text::read_numbers(array, depth, {numbers.mutable_data(), static_cast<std::size_t>(numbers.size())});
  if (!shape) return {};
  return numbers.reshape(*shape);
}

std::optional<py::bytes> json_powers_of_two(const Doubles& array, std::string_view spellings) {
  require(array.size() > 0 && array.ndim() <= 2, "the array must have numbers, and at most two axes");
  require(spellings.size() == 2048 * text::kSpellingBytes, "each exponent needs a spelling");
  const std::size_t row = array.ndim() == 2 ? array.shape(1) : 0;
  PyObject* bytes = PyBytes_FromStringAndSize(nullptr, array.size() * (text::kSpellingBytes + 3));
  if (!bytes) throw py::error_already_set();
  const char* end = text::write_powers_of_two(span_of(array), row, spellings.data(), PyBytes_AS_STRING(bytes));
  if (_PyBytes_Resize(&bytes, end ? end - PyBytes_AS_STRING(bytes) : 0) != 0) throw py::error_already_set();
  const auto written = py::reinterpret_steal<py::bytes>(bytes);
  return end ? std::optional(written) : std::nullopt;
}

}  // namespace

void bind_text(py::module_& module) {
  module.def("json_fault", json_fault);
  module.def("json_powers_of_two", json_powers_of_two);
  module.def("json_run", json_run);
  module.def("json_numbers", json_numbers, Guarded());
}

}  // namespace lastbit::bindings
