// Ctrl-C, kill and a closed terminal: long work stops, writes its finished part, and then dies.
#pragma once

namespace cloak::cli {

/// From now on a signal only asks the work to stop, and a later one ends the program. A signal that
/// the caller had ignored, as nohup and a script's & do, stays ignored.
void catch_signals();

bool interrupted();

/// Ends the program by the signal that it caught, if any. A shell stops its loop only for that,
/// and not for an exit status.
void die_if_interrupted();

}  // namespace cloak::cli
