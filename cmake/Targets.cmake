# How the project's own programs and tests are built. Users of cloak::cloak get none of this.

option(CLOAK_WERROR "Treat warnings as errors" OFF)
option(CLOAK_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(CLOAK_UNITY "Compile each program as one translation unit, for a quicker first build" ON)
option(CLOAK_CCACHE "Compile through ccache" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(CLOAK_CCACHE)
  find_program(CLOAK_CCACHE_PROGRAM ccache REQUIRED)
  # Relative paths let several checkouts share their objects.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CLOAK_CCACHE_PROGRAM})
endif()

add_library(cloak_flags INTERFACE)
target_link_libraries(cloak_flags INTERFACE cloak::cloak)
cloak_gnu_options(cloak_flags INTERFACE -Wall -Wextra -Wpedantic $<$<BOOL:${CLOAK_WERROR}>:-Werror>)
if(MSVC)
  target_compile_options(cloak_flags INTERFACE /W4 $<$<BOOL:${CLOAK_WERROR}>:/WX>)
endif()
if(CLOAK_SANITIZE)
  target_compile_options(cloak_flags INTERFACE -fsanitize=address,undefined
                                               -fno-sanitize-recover=all)
  target_compile_definitions(cloak_flags INTERFACE _GLIBCXX_ASSERTIONS CLOAK_SANITIZE)
  target_link_options(cloak_flags INTERFACE -fsanitize=address,undefined)
endif()

# Every program links the solver, cloak_precompiled. Those that search name cloak::precompiled too.
cloak_add_precompiled(cloak_precompiled)
if(PROJECT_IS_TOP_LEVEL OR CLOAK_SANITIZE)  # A parent project must not get the warnings.
  target_link_libraries(cloak_precompiled PUBLIC cloak_flags)
endif()

if(CLOAK_SANITIZE)
  # In the inlined kernels, traps compile much faster than messages. The test preset has
  # AddressSanitizer print the stack of such an "illegal instruction".
  foreach(library cloak_precompiled cloak_precompiled_source cloak_precompiled_cluster)
    target_compile_options(${library} PRIVATE -O1 -fsanitize-trap=undefined
                                              -fno-sanitize-address-use-after-scope)
  endforeach()
  target_compile_options(cloak_precompiled_search PRIVATE -O1)
endif()

# What cloak::precompiled and cloak::io give, for a compiler that is run by hand as
# `g++ my_program.cpp @build/cloak.flags`.
if(NOT CMAKE_CONFIGURATION_TYPES)
  set(includes "$<REMOVE_DUPLICATES:$<TARGET_PROPERTY:cloak_precompiled,INCLUDE_DIRECTORIES>>")
  if(TARGET ${cloak_yaml})
    set(includes "${includes};$<TARGET_PROPERTY:${cloak_yaml},INTERFACE_INCLUDE_DIRECTORIES>")
    set(yaml_library "\"$<TARGET_LINKER_FILE:${cloak_yaml}>\"")
  endif()
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/cloak.flags CONTENT
"-std=c++20 $<$<BOOL:${CLOAK_OPENMP}>:${OpenMP_CXX_FLAGS}> -DCLOAK_PRECOMPILED -DCLOAK_PRECOMPILED_SEARCH
\"-I$<JOIN:$<FILTER:${includes},EXCLUDE,^(/usr/include)?$>,\"\n\"-I>\"
\"$<TARGET_FILE:cloak_precompiled_search>\"
\"$<TARGET_FILE:cloak_precompiled>\"
${yaml_library}
" TARGET cloak_precompiled)
endif()

# cloak_add_program(<target> [SOURCES ...] [LIBRARIES ...] [OPTIMIZE <level>] [HEADER_ONLY])
#
# SOURCES defaults to the .cpp files of the current folder. OPTIMIZE overrides the build type's -O
# level. HEADER_ONLY compiles the solver into the program, as a user's build does.
function(cloak_add_program target)
  cmake_parse_arguments(PARSE_ARGV 1 arg HEADER_ONLY OPTIMIZE "SOURCES;LIBRARIES")
  if(NOT arg_SOURCES)
    file(GLOB arg_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()
  add_executable(${target} ${arg_SOURCES})
  target_link_libraries(${target} PRIVATE
    $<IF:$<BOOL:${arg_HEADER_ONLY}>,cloak_flags,cloak_precompiled> ${arg_LIBRARIES})
  if(DEFINED arg_OPTIMIZE)
    cloak_gnu_options(${target} PRIVATE -O${arg_OPTIMIZE})
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CLOAK_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# cloak_add_test(<name> [LABELS ...] <arguments of cloak_add_program>)
#
# Makes the doctest program test_<name> and the CTest test <name>. The solver is optimised already,
# so a test is not unless it asks. It sees the macro CLOAK_SOURCE_DIR and the headers under tests/.
function(cloak_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" OPTIMIZE LABELS)
  if(NOT DEFINED arg_OPTIMIZE)
    set(arg_OPTIMIZE 0)
  endif()
  cloak_add_program(test_${name} OPTIMIZE ${arg_OPTIMIZE} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(test_${name} PRIVATE cloak_doctest)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES LABELS "${arg_LABELS}" TIMEOUT 600)
endfunction()

# Adds each of these folders that has a CMakeLists.txt.
function(cloak_add_folders)
  foreach(folder IN LISTS ARGN)
    file(GLOB found CONFIGURE_DEPENDS ${folder}/CMakeLists.txt)
    if(found)
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
