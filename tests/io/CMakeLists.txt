find_package(yaml-cpp REQUIRED)
# The target has had a namespace since yaml-cpp 0.8.
cloak_add_test(io LIBRARIES $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
