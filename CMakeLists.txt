cmake_minimum_required(VERSION 3.20)
project(lastbit LANGUAGES CXX)

option(LASTBIT_PYTHON "Build the Python module, and not only the library lastbit_kernels" ON)
option(LASTBIT_WERROR "Treat compiler warnings as errors" OFF)
option(LASTBIT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Link-time optimisation could move code between instruction sets.
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)

find_package(Threads REQUIRED)

# pip hides what a build prints, so this goes straight to the terminal, if there is one.
if(SKBUILD AND UNIX)
  set(notice "lastbit is compiling its C++ kernels, which takes some minutes. pip's -v shows each step.")
  execute_process(COMMAND sh -c [[printf '\n  %s\n' "$0" >/dev/tty]] "${notice}" ERROR_QUIET)
endif()

include_directories(native)
# The compiler may not fuse operations: the proofs count every rounding.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wno-psabi)
if(LASTBIT_WERROR)
  add_compile_options(-Werror)
endif()
if(LASTBIT_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

# The kernels see no header of Python's, so a compiler cache serves them to every version of it.
file(GLOB sources CONFIGURE_DEPENDS native/*/*.cpp)
file(GLOB binding_sources CONFIGURE_DEPENDS native/bindings/*.cpp)
file(GLOB per_target_sources CONFIGURE_DEPENDS native/targets/*kernels.cpp)
list(REMOVE_ITEM sources ${binding_sources} ${per_target_sources})
add_library(lastbit_kernels STATIC ${sources})
target_include_directories(lastbit_kernels INTERFACE native)
target_link_libraries(lastbit_kernels PUBLIC Threads::Threads)

function(add_instruction_set name)
  add_library(${name} OBJECT ${per_target_sources})
  target_compile_definitions(${name} PRIVATE LASTBIT_TARGET=${name} LASTBIT_KERNELS=${name}_kernels)
  target_compile_options(${name} PRIVATE ${ARGN})
  target_sources(lastbit_kernels PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

# On aarch64 the baseline has NEON and FMA.
add_instruction_set(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  add_instruction_set(avx2 -mavx2 -mfma)
  add_instruction_set(avx512 -mavx512f -mavx512dq -mfma)
  target_compile_definitions(lastbit_kernels PUBLIC LASTBIT_X86_TARGETS)
endif()

if(LASTBIT_PYTHON)
  set(PYBIND11_FINDPYTHON ON)
  find_package(pybind11 CONFIG REQUIRED)
  pybind11_add_module(_native ${binding_sources})
  target_link_libraries(_native PRIVATE lastbit_kernels)
  # Most of a binding file's time goes to pybind11's own code, which a batch compiles once. So names in the bindings'
  # unnamed namespaces must differ from file to file.
  set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
  install(TARGETS _native LIBRARY DESTINATION lastbit/core)
endif()
