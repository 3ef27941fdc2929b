// The command line of the cloak program.
#pragma once

namespace cloak::cli {

/// Reads the arguments, runs their command, and returns its exit status.
int run_command_line(int argc, const char* const* argv);

}  // namespace cloak::cli
