cloak_add_test(source LIBRARIES cloak_precompiled_source cloak::io)
