// The kernel for lengths, compiled once per instruction set.
#include "lengths/quadrature.hpp"

#define LASTBIT_PASTE(target) target##_length_kernels
#define LASTBIT_LENGTH_KERNELS(target) LASTBIT_PASTE(target)

namespace lastbit {

constinit const LengthKernels LASTBIT_LENGTH_KERNELS(LASTBIT_TARGET) = {gauss_sum};

}  // namespace lastbit
