cloak_add_folders(solver design sweep_cli)
