find_package(benchmark REQUIRED)

cloak_add_program(bench_solver OPTIMIZE 2 LIBRARIES benchmark::benchmark_main cloak_precompiled_source)
