# Each folder is the record of one release: see README.md.

file(GLOB records CONFIGURE_DEPENDS */commands.txt)
foreach(record IN LISTS records)
  cmake_path(GET record PARENT_PATH folder)
  cmake_path(GET folder FILENAME release)
  set(python Python3::Interpreter -B)
  if(TARGET cloak_cli AND NOT CLOAK_SANITIZE)
    add_test(NAME released_${release}_results
             COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/results.py $<TARGET_FILE:cloak_cli> ${folder})
  endif()
  if(TARGET cloak_cli AND CLOAK_BUILD_EXAMPLES)
    file(GLOB pages CONFIGURE_DEPENDS ${folder}/blocks/*.md)
    cloak_add_snippets(test_released_${release} ${pages})
    add_test(NAME released_${release}_blocks
             COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/printed.py
                     $<TARGET_FILE:test_released_${release}> ${folder}/printed.txt)
  endif()
endforeach()
