if(NOT TARGET CLI11::CLI11)
  find_package(CLI11 2.1 REQUIRED)
endif()

# `cloak new` prints the example designs, so none of them may need another file.
file(GLOB designs CONFIGURE_DEPENDS ../designs/*.yml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${designs})
list(LENGTH designs design_count)
set(design_texts "")
foreach(design IN LISTS designs)
  cmake_path(GET design STEM kind)
  file(READ ${design} text)
  string(APPEND design_texts "    {\"${kind}\", R\"design(${text})design\"},\n")
endforeach()
configure_file(starting_files.hpp.in starting_files.hpp @ONLY)

# The commands are a library, for the tests and the benchmark.
file(GLOB sources CONFIGURE_DEPENDS commands/*.cpp output/*.cpp)
add_library(cloak_commands STATIC ${sources})
target_include_directories(cloak_commands PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}
                                          PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(cloak_commands PRIVATE CLOAK_VERSION="${PROJECT_VERSION}")
target_link_libraries(cloak_commands PUBLIC cloak_reader cloak_plot
                                            $<TARGET_NAME_IF_EXISTS:cloak_precompiled_search>)

set_target_properties(cloak_commands PROPERTIES UNITY_BUILD ${CLOAK_UNITY} UNITY_BUILD_BATCH_SIZE 0)

# So is the command line, for Python.
add_library(cloak_command_line STATIC command_line.cpp)
target_link_libraries(cloak_command_line PUBLIC cloak_commands PRIVATE CLI11::CLI11)

cloak_add_program(cloak_cli SOURCES main.cpp LIBRARIES cloak_command_line)

# The time goes to the solver, and higher levels only slow the build. At -O0 the linker would give
# the whole program the command line's slow copies of std::string.
cloak_gnu_options(cloak_commands PRIVATE $<$<CONFIG:Release>:-O1>)
cloak_gnu_options(cloak_command_line PRIVATE $<$<CONFIG:Release>:-Og>)
