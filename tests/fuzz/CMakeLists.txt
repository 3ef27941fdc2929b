# libFuzzer targets. A clang build has them; its default target leaves them out.
#
#   cmake --preset sanitize && cmake --build build-sanitize --target fuzz_material
#   mkdir corpus && build-sanitize/tests/fuzz/fuzz_material -max_total_time=60 \
#     -dict=tests/fuzz/words.dict corpus tests/fuzz/seeds
#
# What they find becomes a case in tests/io.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CLOAK_SANITIZE)
  foreach(parser quantity complex material)
    add_executable(fuzz_${parser} EXCLUDE_FROM_ALL ${parser}.cpp)
    target_compile_options(fuzz_${parser} PRIVATE -O1 -fsanitize=fuzzer)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(fuzz_${parser} PRIVATE cloak_flags)
  endforeach()
  target_link_libraries(fuzz_material PRIVATE cloak::io)
endif()
