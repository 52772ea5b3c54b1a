#include "roots/complex_roots.hpp"

#include <pybind11/complex.h>

#include <algorithm>
#include <string_view>

#include "bindings/common.hpp"
#include "bindings/complex_roots.hpp"

namespace lastbit::bindings {
namespace {

using Number = std::complex<double>;
using Row = std::tuple<Number, double, int, double>;
using Guess = std::pair<Number, std::int64_t>;

// Enough for ill-conditioned roots that are already close. Multiple roots would use up any number.
constexpr int kQuickSweeps = 4;

// A whole number in two's complement, lowest byte first.
Dyadic whole_number(std::string_view bytes, bool is_signed = true) {
  if (bytes.size() > 6) {
    const std::size_t half = bytes.size() / 2;
    return whole_number(bytes.substr(0, half), false) +
           whole_number(bytes.substr(half), is_signed).times_two_to(8 * static_cast<std::int64_t>(half));
  }
  double value = is_signed && !bytes.empty() && (bytes.back() & 0x80) ? -1 : 0;
  for (std::size_t i = bytes.size(); i-- > 0;) value = 256 * value + static_cast<unsigned char>(bytes[i]);
  return value;
}

// The rule of `distance_bound` in exact/complex_discs.py, for parts that are normal or exactly zero.
double distance_bound(ComplexDouble z) {
  const double half_ulp = from_bits(bits_of(max(abs(z.re), abs(z.im))) & 0x7ff0000000000000) * kUnitRoundoff;
  return z.re == 0 || z.im == 0 ? half_ulp : 1.5 * half_ulp;
}

std::vector<Row> sorted_rows(std::vector<ComplexRoot> roots, int zeros) {
  if (zeros > 0) roots.push_back({{0, 0}, kInfinity});
  std::sort(roots.begin(), roots.end(), [](const ComplexRoot& a, const ComplexRoot& b) {
    return std::pair(a.value.re, a.value.im) < std::pair(b.value.re, b.value.im);
  });
  std::vector<Row> rows;
  for (const auto& [z, condition] : roots) {
    rows.emplace_back(Number(z.re, z.im), distance_bound(z), z.re == 0 && z.im == 0 ? zeros : 1, condition);
  }
  return rows;
}

std::optional<std::vector<Row>> of_doubles(const Doubles& real, const std::optional<Doubles>& imaginary) {
  require(!imaginary || imaginary->size() == real.size(), "inconsistent coefficients");
  std::vector<ExactComplex> all;
  all.reserve(real.size());
  for (py::ssize_t k = 0; k < real.size(); ++k) all.push_back({real.data()[k], imaginary ? imaginary->data()[k] : 0});
  while (!all.empty() && is_zero(all.back())) all.pop_back();
  if (all.empty()) return std::nullopt;
  int zeros = 0;
  while (is_zero(all[zeros])) ++zeros;
  const auto rest = std::span(all).subspan(zeros);
  if (rest.size() == 1) return sorted_rows({}, zeros);
  const py::gil_scoped_release released;
  const ComplexSearch search = complex_roots(rest, {}, [](int sweeps) { return sweeps < kQuickSweeps; });
  if (search.roots.empty()) return std::nullopt;
  return sorted_rows(search.roots, zeros);
}

std::pair<std::vector<Row>, std::vector<Guess>> of_integers(
    const std::vector<std::pair<std::string, std::string>>& coefficients, const std::vector<Guess>& given,
    const py::function& may_go_on) {
  std::vector<ExactComplex> all;
  for (const auto& [re, im] : coefficients) all.push_back({whole_number(re), whole_number(im)});
  require(all.size() > 1 && !is_zero(all.front()) && !is_zero(all.back()), "an outer coefficient is zero");
  require(given.empty() || given.size() + 1 == all.size(), "one start is needed for each root");
  std::vector<WideComplex> starts;
  for (const auto& [z, exponent] : given) starts.push_back({{z.real(), z.imag()}, exponent});
  const py::gil_scoped_release released;
  const ComplexSearch search = complex_roots(all, starts, [&](int sweeps) {
    const py::gil_scoped_acquire gil;
    return may_go_on(sweeps).cast<bool>();
  });
  std::vector<Guess> guesses;
  for (const auto& [z, exponent] : search.guesses) guesses.emplace_back(Number(z.re, z.im), exponent);
  return {sorted_rows(search.roots, 0), guesses};
}

}  // namespace

void bind_complex_roots(py::module_& module) {
  module.def("complex_roots_of_doubles", of_doubles, Guarded());
  module.def("complex_roots_of_integers", of_integers, Guarded());
}

}  // namespace lastbit::bindings
