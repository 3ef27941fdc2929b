# One program, and one CTest test for each paper. They use the examples' own cloaks.
cloak_add_program(test_papers OPTIMIZE 0 LIBRARIES cloak_doctest cloak_precompiled_search)
target_include_directories(test_papers PRIVATE ${PROJECT_SOURCE_DIR}/examples/papers)
foreach(paper zamel_cylinders zamel_spheres sipus girish_singh)
  add_test(NAME papers_${paper} COMMAND test_papers --test-suite=${paper})
  set_tests_properties(papers_${paper} PROPERTIES LABELS papers TIMEOUT 600
                                                  FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()
