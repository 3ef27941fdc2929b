# Defines cloak::cloak. Set CLOAK_OPENMP to OFF first to do without threads.

include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74 CONFIG)
find_dependency(Eigen3 3.4 CONFIG)

if(NOT TARGET cloak::cloak)
  include(${CMAKE_CURRENT_LIST_DIR}/cloakTargets.cmake)
  if(CLOAK_OPENMP OR NOT DEFINED CLOAK_OPENMP)
    find_package(OpenMP QUIET COMPONENTS CXX)
    if(OpenMP_CXX_FOUND)
      target_link_libraries(cloak::cloak INTERFACE OpenMP::OpenMP_CXX)
    endif()
  endif()
endif()
