cmake_minimum_required(VERSION 3.22)
file(STRINGS include/cloak/core/version.hpp cloak_version_lines REGEX "^#define CLOAK_VERSION_")
string(REGEX MATCHALL "[0-9]+" cloak_version "${cloak_version_lines}")
list(JOIN cloak_version . cloak_version)
project(cloak VERSION ${cloak_version} LANGUAGES CXX
        DESCRIPTION "Exact scattering from layered cylinders and spheres, and cloak design")

option(CLOAK_OPENMP "Use threads if the compiler has OpenMP" ON)
option(CLOAK_BUILD_CLI "Build the cloak program (needs yaml-cpp and CLI11)" ${PROJECT_IS_TOP_LEVEL})
option(CLOAK_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(CLOAK_BUILD_TESTS "Build the tests (needs doctest and yaml-cpp)" ${PROJECT_IS_TOP_LEVEL})
option(CLOAK_BUILD_BENCHMARKS "Build the benchmarks (needs Google Benchmark)" OFF)
option(CLOAK_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/Libraries.cmake)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 REQUIRED CONFIG)
cloak_check_eigen(cloak_eigen_fault)
if(cloak_eigen_fault)
  message(FATAL_ERROR "${cloak_eigen_fault}")
endif()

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

cloak_find_yaml(cloak_yaml)
if((CLOAK_BUILD_CLI OR CLOAK_BUILD_TESTS) AND NOT TARGET ${cloak_yaml})
  find_package(yaml-cpp REQUIRED)  # For its message.
endif()
add_library(_cloak_io INTERFACE)
add_library(cloak::io ALIAS _cloak_io)
target_link_libraries(_cloak_io INTERFACE cloak::cloak ${cloak_yaml})

if(PROJECT_IS_TOP_LEVEL OR CLOAK_BUILD_CLI OR CLOAK_BUILD_EXAMPLES OR CLOAK_BUILD_TESTS OR
   CLOAK_BUILD_BENCHMARKS)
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
else()
  cloak_add_precompiled(_cloak_precompiled)  # The plain name may be the parent's.
endif()

if(CLOAK_INSTALL)
  include(cmake/Install.cmake)
endif()
