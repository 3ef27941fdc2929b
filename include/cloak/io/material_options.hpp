// What a material file does not say for itself.
#pragma once

#include <cstdint>
#include <string>

#include "cloak/medium/tabulated.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The sign that loss has in a table's k and imaginary parts.
enum class LossSign : std::uint8_t {
  automatic,  ///< Positive in k, ε″ and tan δ. In Im ε, the one sign that the column has.
  positive,
  negative,
};

/// What to do at wavelengths where a file has n, but its k has ended.
enum class MissingK : std::uint8_t {
  refuse,  ///< They lie outside the material's range.
  zero,    ///< Take the material as lossless there.
};

/// A refractiveindex.info file takes only `gain` and `missing_k`.
struct MaterialFileOptions {
  std::string unit{};     ///< Of the wavelengths or frequencies, such as "nm" or "GHz".
  std::string columns{};  ///< Replaces the header, such as "wavelength (nm), n, -, k".
  LossSign loss_sign = LossSign::automatic;
  MeasuredGain gain = MeasuredGain::refuse;
  std::string select{};  ///< One of several materials, such as "muscle" or "water, 25".
  MissingK missing_k = MissingK::refuse;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
