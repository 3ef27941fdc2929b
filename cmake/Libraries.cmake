# What the build and the installed package share to define cloak::io and cloak::precompiled.

# Sets <result> to why the Eigen that was found will not do, or to nothing. No request for a version
# suits them all: Eigen 5 rejects 3.4, and 3.4.0 rejects the range 3.4...5.
function(cloak_check_eigen result)
  set(fault "")
  if(Eigen3_VERSION AND Eigen3_VERSION VERSION_LESS 3.4)
    set(fault "cloak needs Eigen 3.4 or later, but ${Eigen3_DIR} has ${Eigen3_VERSION}. Set Eigen3_DIR to a newer one.")
  endif()
  set(${result} "${fault}" PARENT_SCOPE)
endfunction()

# Adds options in the spelling of g++ and clang, if this compiler shares it.
function(cloak_gnu_options target scope)
  if(CMAKE_CXX_COMPILER_ID MATCHES "^(GNU|Clang|AppleClang|IntelLLVM)$" AND NOT MSVC)
    target_compile_options(${target} ${scope} ${ARGN})
  endif()
endfunction()

# Sets <result> to yaml-cpp's target. If there is none, CMake names it to those who link it.
function(cloak_find_yaml result)
  if(NOT TARGET yaml-cpp::yaml-cpp AND NOT TARGET yaml-cpp)
    find_package(yaml-cpp QUIET)
  endif()
  if(TARGET yaml-cpp AND NOT TARGET yaml-cpp::yaml-cpp)  # It has had a namespace since version 0.8.
    set(${result} yaml-cpp PARENT_SCOPE)
  else()
    set(${result} yaml-cpp::yaml-cpp PARENT_SCOPE)
  endif()
endfunction()

# Defines the archives <name> (the solver) and <name>_search (the optimisers), and cloak::precompiled
# for both; and <name>_source, which is cloak::precompiled_source, for line sources, dipoles and beams.
# <name>_cluster is cloak::precompiled_cluster, for several bodies.
# They are compiled only if something links them, and always with optimisation.
function(cloak_add_precompiled name)
  foreach(part "" _search _source _cluster)
    add_library(${name}${part} STATIC EXCLUDE_FROM_ALL
                ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/precompiled${part}.cpp)
    string(TOUPPER CLOAK_PRECOMPILED${part} macro)
    target_compile_definitions(${name}${part} PUBLIC ${macro})
    cloak_gnu_options(${name}${part} PRIVATE -O2)
    set_target_properties(${name}${part} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  endforeach()
  target_link_libraries(${name} PUBLIC cloak::cloak)
  target_link_libraries(${name}_search PUBLIC ${name})
  add_library(cloak::precompiled ALIAS ${name}_search)
  target_link_libraries(${name}_source PUBLIC ${name})
  add_library(cloak::precompiled_source ALIAS ${name}_source)
  target_link_libraries(${name}_cluster PUBLIC ${name}_source)
  add_library(cloak::precompiled_cluster ALIAS ${name}_cluster)
endfunction()

# Sets <result> to all that must be the same for one build to link another's archives.
function(cloak_describe_toolchain result)
  string(REGEX MATCH "^[0-9]+" major "${CMAKE_CXX_COMPILER_VERSION}")
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  string(REGEX MATCHALL "-stdlib=[^ ]+|-fsanitize=[^ ]+|-D_(GLIBCXX_(DEBUG|USE)|LIBCPP_ABI)[^ ]*" flags
         "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}")
  get_target_property(links cloak::cloak INTERFACE_LINK_LIBRARIES)
  string(REGEX MATCH OpenMP threads "${links}")
  string(JOIN " " description ${CMAKE_CXX_COMPILER_ID} ${major} ${CMAKE_SYSTEM_NAME}
         ${CMAKE_SYSTEM_PROCESSOR} ${CMAKE_SIZEOF_VOID_P} ${threads} ${flags})
  set(${result} "${description}" PARENT_SCOPE)
endfunction()
