// The stages of complex evaluation. Each fills arrays of pairs, and returns how many points it left open.
#include "bindings/complex_values.hpp"

#include <algorithm>
#include <atomic>

#include "bindings/common.hpp"
#include "complex_values/exact_form.hpp"
#include "targets/dispatch.hpp"

namespace lastbit::bindings {
namespace {

const ComplexKernels& complex_kernels_for(const std::string& simd) { return LASTBIT_FOR_TARGET(simd, complex_kernels); }

// Runs a kernel on tiles of points. `cost` is the work per point, in terms of the first stage.
template <class Kernel>
std::int64_t run_stage(const Doubles& z, Doubles& values, Doubles& bounds, Doubles* conditions, std::int64_t cost,
                       int threads, Kernel kernel) {
  const std::int64_t count = z.size() / 2, length = std::clamp<std::int64_t>((1 << 17) / cost, 16, 4096) / 16 * 16;
  require(values.size() == 2 * count && bounds.size() == 2 * count && (!conditions || conditions->size() == count),
          "the arrays differ in length");
  const ComplexPoints all{z.data(), values.mutable_data(), bounds.mutable_data(),
                          conditions ? conditions->mutable_data() : nullptr, count};
  if (count * cost <= 1 << 12) return kernel(all);
  std::atomic<std::int64_t> open = 0;
  run_released((count + length - 1) / length, threads, [&](std::int64_t tile) {
    const std::int64_t first = tile * length;
    open += kernel(ComplexPoints{all.z + 2 * first, all.values + 2 * first, all.bounds + 2 * first,
                                 conditions ? all.conditions + first : nullptr, std::min(length, count - first)});
  });
  return open;
}

// An array of doubles as structs of doubles.
template <class Row>
std::vector<Row> rows_of(const Doubles& array) {
  require(array.nbytes() % sizeof(Row) == 0, "a table has the wrong shape");
  std::vector<Row> rows(array.nbytes() / sizeof(Row));
  std::copy_n(reinterpret_cast<const char*>(array.data()), array.nbytes(), reinterpret_cast<char*>(rows.data()));
  return rows;
}

using Flags = std::pair<bool, bool>;
using Zeros = std::tuple<Flags, Flags, double>;

Scaling scaling_of(std::size_t terms, int exponent, const Zeros& zeros) {
  require(terms >= 1 && terms <= kLargestDegree + 1, "the degree is out of range");
  const auto& [real, vertical, place] = zeros;
  return {static_cast<int>(terms) - 1, exponent, {{real.first, real.second}, {vertical.first, vertical.second}, place}};
}

class ComplexPowers {
 public:
  ComplexPowers(const Doubles& terms, int exponent, const Zeros& zeros, double centre, double stretch, double unit)
      : terms_(rows_of<PowerTerm>(terms)),
        form_{scaling_of(terms_.size(), exponent, zeros), terms_.data(), centre, stretch, unit} {}

  std::int64_t values(const Doubles& z, Doubles& values, Doubles& bounds, const std::string& simd, int threads) const {
    const auto kernel = complex_kernels_for(simd).compensated_values;
    return run_stage(z, values, bounds, nullptr, form_.degree + 1, threads,
                     [&](const ComplexPoints& points) { return kernel(form_, points); });
  }

 private:
  std::vector<PowerTerm> terms_;
  PowerForm form_;
};

class ComplexSeries {
 public:
  ComplexSeries(Functions functions, const Doubles& coefficients, const Doubles& sizes, int exponent,
                const Zeros& zeros, const Doubles& map, const Doubles& steps, const std::string& cuts)
      : coefficients_(rows_of<StoredComplex>(coefficients)),
        sizes_(vector_of(sizes)),
        map_(rows_of<AffineMap>(map)),
        steps_(rows_of<RecurrenceStep>(steps)) {
    for (const char cut : cuts) cuts_.push_back(static_cast<Cut>(cut));
    const Scaling scaling = scaling_of(sizes_.size(), exponent, zeros);
    const std::size_t n = sizes_.size() - 1;
    require(coefficients_.size() == n + 1 && map_.size() == 1 &&
                steps_.size() == (functions == Functions::recurrence ? n : 0) &&
                cuts_.size() == (functions == Functions::cuts ? n * (n + 1) / 2 : 0),
            "the tables do not fit the degree");
    form_ = {scaling, functions, coefficients_.data(), sizes_.data(), map_.data(), steps_.data(), cuts_.data()};
  }

  std::int64_t values(int limbs, const Doubles& z, Doubles& values, Doubles& bounds, const std::string& simd,
                      int threads) const {
    require(form_.functions != Functions::cuts, "corner cutting has no ball stage");
    const auto kernel = complex_kernels_for(simd).ball_values;
    return run_stage(z, values, bounds, nullptr, (form_.degree + 1) * 2 * limbs * limbs, threads,
                     [&](const ComplexPoints& points) { return kernel(form_, limbs, points); });
  }

  std::int64_t conditions(bool in_balls, const Doubles& z, Doubles& values, Doubles& bounds, Doubles& conditions,
                          const std::string& simd, int threads) const {
    require(!in_balls || form_.functions != Functions::cuts, "corner cutting has no ball stage");
    const ComplexKernels& kernels = complex_kernels_for(simd);
    const auto kernel = in_balls ? kernels.ball_conditions : kernels.plain_conditions;
    return run_stage(z, values, bounds, &conditions, (form_.degree + 1) * (in_balls ? 8 : 1) + std::ssize(cuts_),
                     threads, [&](const ComplexPoints& points) { return kernel(form_, points); });
  }

 private:
  std::vector<StoredComplex> coefficients_;
  std::vector<double> sizes_;
  std::vector<AffineMap> map_;
  std::vector<RecurrenceStep> steps_;
  std::vector<Cut> cuts_;
  BasisForm form_;
};

// From signed digits of 32 bits, lowest first.
Dyadic whole_number(const Doubles& digits) {
  Dyadic sum;
  for (py::ssize_t i = 0; i < digits.size(); ++i) sum += Dyadic(digits.data()[i]).times_two_to(32 * i);
  return sum;
}

ExactPowerForm exact_form(const std::vector<std::pair<Doubles, Doubles>>& numerators, const Doubles& denominator) {
  ExactPowerForm form{{}, {}, whole_number(denominator)};
  require(!form.denominator.is_zero(), "the denominator is zero");
  for (const auto& [re, im] : numerators) form.re.push_back(whole_number(re)), form.im.push_back(whole_number(im));
  return form;
}

std::int64_t run_exact(const ExactPowerForm& form, double seconds, const Doubles& z, Doubles& values, Doubles& bounds,
                       const std::string&, int threads) {
  const auto deadline = steady_now() + std::chrono::duration<double>(seconds);
  return run_stage(z, values, bounds, nullptr, 200 * (std::ssize(form.re) + 1), threads,
                   [&](const ComplexPoints& points) { return exact_values(form, points, deadline); });
}

}  // namespace

void bind_complex_values(py::module_& module) {
  py::enum_<Functions>(module, "ComplexFunctions")
      .value("powers", Functions::powers)
      .value("products", Functions::products)
      .value("recurrence", Functions::recurrence)
      .value("cuts", Functions::cuts);
  py::class_<ComplexPowers>(module, "ComplexPowers")
      .def(py::init<const Doubles&, int, const Zeros&, double, double, double>())
      .def("values", &ComplexPowers::values, Guarded());
  py::class_<ComplexSeries>(module, "ComplexSeries")
      .def(py::init<Functions, const Doubles&, const Doubles&, int, const Zeros&, const Doubles&, const Doubles&,
                    const std::string&>())
      .def("values", &ComplexSeries::values, Guarded())
      .def("conditions", &ComplexSeries::conditions, Guarded());
  py::class_<ExactPowerForm>(module, "ExactComplexPowers")
      .def(py::init(&exact_form), Guarded())
      .def("values", &run_exact, Guarded());
}

}  // namespace lastbit::bindings
