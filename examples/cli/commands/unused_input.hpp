// Warns of the keys and options that a command will not use, or not as the user may expect.
#pragma once

#include "commands/commands.hpp"

namespace cloak::cli {

/// A block that is named after another command waits for that command, and earns a warning only if
/// the command line changes it.
void warn_of_unused_input(const Job& job);

}  // namespace cloak::cli
