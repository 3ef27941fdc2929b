# Every C++ block of the README and the docs, compiled into one program and run.

if(NOT CLOAK_BUILD_EXAMPLES OR NOT TARGET cloak_cli)  # Some blocks read material files, which needs yaml-cpp.
  return()
endif()
find_package(yaml-cpp REQUIRED)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_custom_command(OUTPUT snippets.cpp DEPENDS extract.py ${pages} VERBATIM
                   COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/extract.py snippets.cpp ${pages})
cloak_add_program(test_snippets SOURCES ${CMAKE_CURRENT_BINARY_DIR}/snippets.cpp OPTIMIZE 0
                  LIBRARIES cloak_precompiled_search
                            $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
target_compile_options(test_snippets PRIVATE -Wno-unused -Wno-unused-result)
set_target_properties(test_snippets PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)

# The blocks may read the example files, and write beside the copies.
set(folder ${CMAKE_CURRENT_BINARY_DIR}/files)
add_custom_command(TARGET test_snippets POST_BUILD VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/examples/designs ${folder}
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/examples/designs ${folder}/examples/designs)
add_test(NAME snippets COMMAND test_snippets WORKING_DIRECTORY ${folder})
