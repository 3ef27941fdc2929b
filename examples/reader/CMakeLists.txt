# The design-file reader. It knows nothing of the command line, so that other front ends can share it.

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(cloak_reader STATIC ${sources})
target_include_directories(cloak_reader PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(cloak_reader PUBLIC cloak_precompiled_source cloak_precompiled_cluster cloak::io)
set_target_properties(cloak_reader PROPERTIES UNITY_BUILD ${CLOAK_UNITY} UNITY_BUILD_BATCH_SIZE 0)

# The time goes to the solver, and higher levels only slow the build.
cloak_gnu_options(cloak_reader PRIVATE $<$<CONFIG:Release>:-O1>)
