// Refuses the keys that describe a plane wave, where the design's lighting has no use for them.
#pragma once

#include "reader/design_file.hpp"

namespace cloak::cli {

/// Call it once the sources and the bodies are read.
void check_lighting(const DesignFile& design);

}  // namespace cloak::cli
