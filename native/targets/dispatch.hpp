// Chooses among the instruction sets at run time.
#pragma once

#include <string>
#include <vector>

#include "targets/kernels.hpp"

namespace lastbit {

// Those that this processor runs, widest last.
std::vector<std::string> instruction_sets();

const Kernels& kernels_for(const std::string& instruction_set);

// The instruction set's copy of another table of kernels, such as `baseline_spline_kernels`.
#ifdef LASTBIT_X86_TARGETS
#define LASTBIT_FOR_TARGET(simd, table)                   \
  (&kernels_for(simd) == &avx512_kernels ? avx512_##table \
   : &kernels_for(simd) == &avx2_kernels ? avx2_##table   \
                                         : baseline_##table)
#else
#define LASTBIT_FOR_TARGET(simd, table) (kernels_for(simd), baseline_##table)
#endif

}  // namespace lastbit
