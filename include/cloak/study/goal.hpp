// Which way is better, and how several values become one.
#pragma once

#include <cstdint>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class Goal : std::uint8_t { minimize, maximize };

/// How the values at several frequencies, incidences and directions become one.
enum class Combine : std::uint8_t { mean, worst };

}  // namespace cloak

CLOAK_END_PRECISE_MATH
