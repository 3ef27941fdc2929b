# Every C++ block of the README and the docs, compiled into one program and run.

if(NOT CLOAK_BUILD_EXAMPLES OR NOT TARGET cloak_cli)  # Some blocks read material files, which needs yaml-cpp.
  return()
endif()

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
cloak_add_snippets(test_snippets ${pages})

# The blocks may read the example files, and write beside the copies.
set(folder ${CMAKE_CURRENT_BINARY_DIR}/files)
add_custom_command(TARGET test_snippets POST_BUILD VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/examples/designs ${folder}
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/examples/designs ${folder}/examples/designs)
add_test(NAME snippets COMMAND test_snippets WORKING_DIRECTORY ${folder})
