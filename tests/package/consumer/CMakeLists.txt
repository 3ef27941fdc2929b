# A user's project. It gets cloak from CLOAK_URL if that is set, and otherwise finds it installed.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(CLOAK_URL)
  include(FetchContent)
  FetchContent_Declare(cloak GIT_REPOSITORY ${CLOAK_URL} GIT_TAG main)
  FetchContent_MakeAvailable(cloak)
else()
  find_package(cloak ${WANTED_VERSION} REQUIRED ${WANTED_COMPONENTS})
  find_package(cloak REQUIRED)  # As another part of a project may do.
endif()

add_executable(quick_start quick_start.cpp)
target_link_libraries(quick_start PRIVATE cloak::cloak)

if(EXTRAS)
  add_executable(reads_material reads_material.cpp)
  target_link_libraries(reads_material PRIVATE cloak::io)

  add_executable(searches searches.cpp)
  target_link_libraries(searches PRIVATE cloak::precompiled)
endif()

# A project may have compiled the solver itself, under the obvious name.
add_library(cloak_precompiled INTERFACE)
