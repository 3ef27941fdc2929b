find_package(benchmark REQUIRED)

cloak_add_program(bench_design OPTIMIZE 2 LIBRARIES cloak_precompiled_search benchmark::benchmark)
target_include_directories(bench_design PRIVATE ${PROJECT_SOURCE_DIR}/tests)
