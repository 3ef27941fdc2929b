// The choices that say which part of a result is meant.
#pragma once

#include <cstdint>
#include <vector>

#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class CrossSection : std::uint8_t { scattering, extinction, absorption, backscatter };

/// `co` and `cross` are a cylinder's, and `e_plane` and `h_plane` a sphere's. `total` is the sum of
/// a cylinder's two parts, and the mean of a sphere's, which is the pattern in unpolarised light.
enum class PatternPart : std::uint8_t { total, co, cross, e_plane, h_plane };

/// The bistatic pattern in chosen directions.
struct Pattern {
  std::vector<Angle> angles{};
  PatternPart part = PatternPart::total;
};

enum class AmplitudePart : std::uint8_t { co, cross, s1, s2 };
enum class CoefficientPart : std::uint8_t { co, cross, a, b };
enum class MuellerElement : std::uint8_t { s11, s12, s33, s34 };

/// A sphere's electric multipoles have the coefficients aₙ, and its magnetic ones bₙ.
enum class MultipoleType : std::uint8_t { both, electric, magnetic };

/// E, or H times the impedance of vacuum.
enum class FieldVector : std::uint8_t { e, eta0_h };

}  // namespace cloak

CLOAK_END_PRECISE_MATH
