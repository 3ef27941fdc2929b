if(NOT TARGET cloak_python)
  return()
endif()

find_package(Python REQUIRED COMPONENTS Interpreter)
add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(python PROPERTIES LABELS python TIMEOUT 900 COST 60
                                       ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
