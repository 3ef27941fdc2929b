# A user's project. It gets cloak from CLOAK_URL if that is set, and otherwise finds it installed.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(CLOAK_URL)
  include(FetchContent)
  FetchContent_Declare(cloak GIT_REPOSITORY ${CLOAK_URL} GIT_TAG main)
  FetchContent_MakeAvailable(cloak)
else()
  find_package(cloak ${WANTED_VERSION} REQUIRED)
endif()

add_executable(quick_start quick_start.cpp)
target_link_libraries(quick_start PRIVATE cloak::cloak)
