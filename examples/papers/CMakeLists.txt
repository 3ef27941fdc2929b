# One program for each paper. The target `papers` runs them all, into <build folder>/papers.
add_library(cloak_report STATIC report.cpp)
target_link_libraries(cloak_report PUBLIC cloak_plot)
target_include_directories(cloak_report PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

# The time goes into the solver and the optimisers, which are compiled on their own.
set(light OPTIMIZE 0 LIBRARIES cloak_report)
file(GLOB sipus CONFIGURE_DEPENDS sipus/*.cpp)
cloak_add_program(zamel_cylinders SOURCES zamel/cylinders.cpp ${light})
cloak_add_program(zamel_spheres SOURCES zamel/spheres.cpp ${light})
cloak_add_program(girish_singh SOURCES girish/coats.cpp ${light})
cloak_add_program(sipus SOURCES ${sipus} OPTIMIZE g LIBRARIES cloak_report cloak_precompiled_search)

set(commands)
foreach(paper zamel_cylinders zamel_spheres girish_singh sipus)
  set(command COMMAND ${paper} ${PROJECT_BINARY_DIR}/papers/${paper})
  add_custom_target(paper_${paper} ${command} USES_TERMINAL VERBATIM)
  list(APPEND commands ${command})
endforeach()
add_custom_target(papers ${commands} USES_TERMINAL VERBATIM)
