cmake_minimum_required(VERSION 3.22)
project(cloak VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Exact scattering from layered cylinders and spheres, and cloak design")

find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(OpenMP COMPONENTS CXX)

add_library(cloak INTERFACE)
add_library(cloak::cloak ALIAS cloak)
target_compile_features(cloak INTERFACE cxx_std_20)
target_include_directories(cloak INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(cloak INTERFACE Boost::headers Eigen3::Eigen)
if(OpenMP_CXX_FOUND)
  target_link_libraries(cloak INTERFACE OpenMP::OpenMP_CXX)
endif()
