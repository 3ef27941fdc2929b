# These tests run compilers, as a user would. matrix.py is the slow, full set of compilers and flags.

get_target_property(eigen Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
get_target_property(boost Boost::headers INTERFACE_INCLUDE_DIRECTORIES)
set(environment
    CXX=${CMAKE_CXX_COMPILER} CMAKE=${CMAKE_COMMAND} CPACK=${CMAKE_CPACK_COMMAND}
    CMAKE_GENERATOR=${CMAKE_GENERATOR} CLOAK_BUILD=${PROJECT_BINARY_DIR}
    CLOAK_HAS_CLI=$<TARGET_EXISTS:cloak_cli> EIGEN_INCLUDE=${eigen} BOOST_INCLUDE=${boost})

set(tests ways.Subproject ways.PlainFlags configures.Dependencies configures.Checkout
          compiles.PreciseMath)
if(CLOAK_INSTALL)
  list(APPEND tests ways.Installed)
endif()
foreach(test IN LISTS tests)
  string(TOLOWER ${test} name)
  string(REGEX REPLACE "^.*[.]" "package_" name ${name})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${test}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES LABELS package ENVIRONMENT "${environment}" COST 60)
endforeach()

# Compiled by the tests above. As a target, it is seen by editors and by clang-tidy.
add_library(package_sources OBJECT EXCLUDE_FROM_ALL second_unit.cpp hard_cases.cpp
            consumer/reads_material.cpp consumer/searches.cpp)
target_link_libraries(package_sources PRIVATE cloak::precompiled cloak::io)
