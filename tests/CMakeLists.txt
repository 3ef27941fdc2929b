# Each folder is one doctest program, unless it has a CMakeLists.txt of its own.

find_package(doctest REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

add_library(cloak_doctest STATIC support/main.cpp)
target_link_libraries(cloak_doctest PUBLIC doctest::doctest cloak_flags)
target_include_directories(cloak_doctest INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(cloak_doctest PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                         INTERFACE CLOAK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
cloak_gnu_options(cloak_doctest PRIVATE -O0)

# cloak_add_snippets(<target> <page>...): one program from the C++ blocks of these Markdown pages.
function(cloak_add_snippets target)
  set(extract ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/snippets/extract.py)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  add_custom_command(OUTPUT ${source} DEPENDS ${extract} ${ARGN} VERBATIM
                     COMMAND Python3::Interpreter ${extract} ${source} ${ARGN})
  cloak_add_program(${target} SOURCES ${source} OPTIMIZE 0
                    LIBRARIES cloak_precompiled_search cloak_precompiled_cluster cloak::io)
  cloak_gnu_options(${target} PRIVATE -Wno-unused -Wno-unused-result)
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)
endfunction()

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM folders CMakeLists.txt support)
foreach(folder IN LISTS folders)
  file(GLOB own_rules CONFIGURE_DEPENDS ${folder}/CMakeLists.txt)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(own_rules)
    add_subdirectory(${folder})
  elseif(sources)
    cloak_add_test(${folder} SOURCES ${sources})
  endif()
endforeach()
