if(NOT TARGET cloak_cli)
  return()
endif()

cloak_add_test(reader SOURCES allocation.cpp odd_input.cpp formulas.cpp
               LIBRARIES cloak_reader LABELS cli)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "^test_(.*).py$" "cli_\\1" name ${script})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${script}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS cli TIMEOUT 600 ENVIRONMENT
    "CLOAK=$<TARGET_FILE:cloak_cli>;CLOAK_SANITIZE=$<BOOL:${CLOAK_SANITIZE}>")
endforeach()

# The fuzzer needs the reader compiled again, with coverage. The default target leaves it out.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CLOAK_SANITIZE)
  get_target_property(sources cloak_reader SOURCES)
  add_executable(fuzz_design EXCLUDE_FROM_ALL fuzz_design.cpp ${sources})
  target_compile_options(fuzz_design PRIVATE -O1 -fsanitize=fuzzer)
  target_link_options(fuzz_design PRIVATE -fsanitize=fuzzer)
  target_include_directories(fuzz_design PRIVATE ${PROJECT_SOURCE_DIR}/examples)
  target_link_libraries(fuzz_design PRIVATE cloak_precompiled_source cloak_precompiled_cluster cloak::io)
  set_target_properties(fuzz_design PROPERTIES UNITY_BUILD ${CLOAK_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endif()
