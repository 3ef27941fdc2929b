// What a typed value measures.
#pragma once

#include <cstdint>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// `wavelengths` is a length in the unit lambda, which still needs a frequency.
enum class Dimension : std::uint8_t {
  none,
  length,
  wavelengths,
  frequency,
  angle,
  time,
  resistance,
  conductance,
  inductance,
  capacitance,
  temperature
};

/// A value in metres, wavelengths, degrees or an SI unit, or a bare number.
struct DimensionedValue {
  double value = 0;
  Dimension dimension = Dimension::none;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
