cmake_minimum_required(VERSION 3.22)
project(cloak VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Exact scattering from layered cylinders and spheres, and cloak design")

option(CLOAK_OPENMP "Use threads if the compiler has OpenMP" ON)
option(CLOAK_BUILD_CLI "Build the cloak program (needs yaml-cpp and CLI11)" ${PROJECT_IS_TOP_LEVEL})
option(CLOAK_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(CLOAK_BUILD_TESTS "Build the tests (needs doctest and yaml-cpp)" ${PROJECT_IS_TOP_LEVEL})
option(CLOAK_BUILD_BENCHMARKS "Build the benchmarks (needs Google Benchmark)" OFF)
option(CLOAK_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 3.4 REQUIRED CONFIG)

add_library(cloak INTERFACE)
add_library(cloak::cloak ALIAS cloak)
target_compile_features(cloak INTERFACE cxx_std_20)
target_include_directories(cloak INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(cloak INTERFACE Boost::headers Eigen3::Eigen)

# An installed package looks for OpenMP again, since its user's compiler may be another one.
if(CLOAK_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(cloak INTERFACE $<BUILD_INTERFACE:OpenMP::OpenMP_CXX>)
  endif()
endif()

if(CLOAK_BUILD_CLI OR CLOAK_BUILD_EXAMPLES OR CLOAK_BUILD_TESTS OR CLOAK_BUILD_BENCHMARKS)
  include(cmake/Targets.cmake)
  if(CLOAK_BUILD_TESTS)
    enable_testing()
  endif()
  add_subdirectory(examples)
  if(CLOAK_BUILD_TESTS)
    add_subdirectory(tests)
  endif()
  if(CLOAK_BUILD_BENCHMARKS)
    cloak_add_folders(bench)
  endif()
endif()

if(CLOAK_INSTALL)
  include(cmake/Install.cmake)
endif()
