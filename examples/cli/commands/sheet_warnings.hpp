// Says where a sheet's model does not hold, such as a grid that is too coarse for its formula.
#pragma once

#include "commands/common.hpp"

namespace cloak::cli {

/// For the body with these values, under the design's own wave or under those of `over`.
void warn_of_sheets(const Job& job, Values values, const Waves& over);

/// For all that the command will solve. A search and a band ask afterwards, for what they found.
void warn_of_sheets(const Job& job);

}  // namespace cloak::cli
