cmake_minimum_required(VERSION 3.20)
project(lastbit LANGUAGES CXX)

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

set(PYBIND11_FINDPYTHON ON)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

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

file(GLOB sources CONFIGURE_DEPENDS native/*/*.cpp)
file(GLOB per_target_sources CONFIGURE_DEPENDS native/targets/*kernels.cpp)
list(REMOVE_ITEM sources ${per_target_sources})
pybind11_add_module(_native ${sources})
target_link_libraries(_native PRIVATE Threads::Threads)

function(add_instruction_set name)
  add_library(${name} OBJECT ${per_target_sources})
  target_compile_definitions(${name} PRIVATE LASTBIT_TARGET=${name} LASTBIT_KERNELS=${name}_kernels)
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(_native PRIVATE ${name})
endfunction()

add_instruction_set(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  add_instruction_set(avx2 -mavx2 -mfma)
  add_instruction_set(avx512 -mavx512f -mavx512dq -mfma)
  target_compile_definitions(_native PRIVATE LASTBIT_X86_TARGETS)
endif()

install(TARGETS _native LIBRARY DESTINATION lastbit/core)
