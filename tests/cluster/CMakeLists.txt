cloak_add_test(cluster LIBRARIES cloak_precompiled_cluster cloak::io)
