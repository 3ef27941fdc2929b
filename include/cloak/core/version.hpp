// The version, for programs that need a later feature.
#pragma once

// NOLINTBEGIN(modernize-macro-to-enum): these are for #if
#define CLOAK_VERSION_MAJOR 1
#define CLOAK_VERSION_MINOR 0
#define CLOAK_VERSION_PATCH 0
// NOLINTEND(modernize-macro-to-enum)
