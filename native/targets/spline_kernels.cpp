// The kernels for splines, compiled once per instruction set.
#include "splines/stages.hpp"

#define LASTBIT_PASTE(target) target##_spline_kernels
#define LASTBIT_SPLINE_KERNELS(target) LASTBIT_PASTE(target)

namespace lastbit {

constinit const SplineKernels LASTBIT_SPLINE_KERNELS(LASTBIT_TARGET) = {evaluate_spline, fill_taylor_table};

}  // namespace lastbit
