cloak_add_test(io LIBRARIES cloak::io)
