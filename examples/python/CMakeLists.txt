# The Python package. pip builds it through pyproject.toml. In a checkout's own build it lies in
# python/, ready for PYTHONPATH.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module
                                  OPTIONAL_COMPONENTS Development.SABIModule)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "The Python package needs nanobind. Run: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(cloak_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(cloak_python PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(cloak_python PRIVATE CLOAK_VERSION="${PROJECT_VERSION}")
target_link_libraries(cloak_python PRIVATE cloak_command_line)
set(package ${PROJECT_BINARY_DIR}/python/cloak)
set_target_properties(cloak_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                                              UNITY_BUILD ${CLOAK_UNITY} UNITY_BUILD_BATCH_SIZE 0)
# The time goes to the solver, and higher levels only slow the build.
cloak_gnu_options(cloak_python PRIVATE $<$<CONFIG:Release>:-O1>)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Another extension may hold other copies of the same libraries.
  target_link_options(cloak_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

if(SKBUILD)
  install(TARGETS cloak_python LIBRARY DESTINATION cloak)
  install(TARGETS cloak_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
  return()
endif()

file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cloak
     cloak/*.py cloak/*.pyi cloak/py.typed)
file(MAKE_DIRECTORY ${package}/compat)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/cloak/${file} ${package}/${file} SYMBOLIC COPY_ON_ERROR)
endforeach()
