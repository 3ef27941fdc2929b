# Pictures and files, for the cloak program and the paper examples. Include "plot/<name>.hpp".
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(cloak_plot STATIC ${sources})
target_link_libraries(cloak_plot PUBLIC cloak_precompiled)
target_include_directories(cloak_plot PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
set_target_properties(cloak_plot PROPERTIES UNITY_BUILD ${CLOAK_UNITY} UNITY_BUILD_BATCH_SIZE 0)

# The time goes to gnuplot, and higher levels only slow the build.
cloak_gnu_options(cloak_plot PRIVATE $<$<CONFIG:Release>:-Og>)
