# Puts the probed headers ahead of the real ones, for the instruction sets that this processor runs.
foreach(name IN LISTS PROBED_SETS)
  cmake_language(EVAL CODE "cmake_language(DEFER CALL target_include_directories ${name} BEFORE PRIVATE [[${CMAKE_BINARY_DIR}/probed]])")
endforeach()
