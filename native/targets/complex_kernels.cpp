// The kernels for complex values, compiled once per instruction set.
#include "complex_values/balls.hpp"
#include "complex_values/horner.hpp"
#include "complex_values/magnitudes.hpp"

#define LASTBIT_PASTE(target) target##_complex_kernels
#define LASTBIT_COMPLEX_KERNELS(target) LASTBIT_PASTE(target)

namespace lastbit {

constinit const ComplexKernels LASTBIT_COMPLEX_KERNELS(LASTBIT_TARGET) = {
    complex_values::compensated_values, complex_values::ball_values, complex_values::plain_conditions,
    complex_values::ball_conditions};

}  // namespace lastbit
