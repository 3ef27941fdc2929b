// The limits of what can be solved under a source. docs/sources.md explains them.
#pragma once

#include "cloak/core/options.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::limits {

inline constexpr int max_source_modes = 1'000'000;
inline constexpr double max_source_terms = 4e6;  ///< Modes × channels × regions, with the host.
/// Of a field near a source in an anisotropic or graded region, where rounding grows with them.
inline constexpr int max_tapered_modes = 200'000;

}  // namespace cloak::limits

CLOAK_END_PRECISE_MATH
