// What may light a body in place of the plane wave.
#pragma once

#include <array>
#include <cstdint>
#include <type_traits>
#include <variant>

#include "cloak/core/incidence.hpp"
#include "cloak/geometry/geometry.hpp"
#include "cloak/response/field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The kind of current. A magnetic source is the dual of an electric one.
enum class SourceType : std::uint8_t { electric, magnetic };

/// A current along +z, beside or inside a cylinder. An electric one makes a TM wave, and a magnetic
/// one a TE wave.
struct LineSource {
  Point position{};  ///< Its z has no effect.
  SourceType type = SourceType::electric;
  Complex strength{1};  ///< In units of 1 A, or of η₀ V if it is magnetic.

  friend constexpr bool operator==(const LineSource& a, const LineSource& b) {
    return a.position.x == b.position.x && a.position.y == b.position.y && a.type == b.type &&
           a.strength == b.strength;
  }
};

/// A short current, beside or inside a sphere. Two at one place make an elliptical dipole.
struct Dipole {
  Point position{};
  std::array<double, 3> direction{0, 0, 1};  ///< The solver scales it to length 1.
  SourceType type = SourceType::electric;
  Complex strength{1};  ///< In units of 1 A·m, or of η₀ V·m if it is magnetic.

  friend constexpr bool operator==(const Dipole& a, const Dipole& b) {
    return a.position.x == b.position.x && a.position.y == b.position.y &&
           a.position.z == b.position.z && a.direction == b.direction && a.type == b.type &&
           a.strength == b.strength;
  }
};

/// A Gaussian beam along +x, on a cylinder. It is a sum of plane waves at normal incidence, and so
/// solves Maxwell's equations for any waist.
struct Beam {
  Length waist{};  ///< Where the field of a wide beam has fallen to 1/e, from its axis.
  Point focus{};   ///< Its z has no effect.
  Polarization polarization = Polarization::tm;
  Complex strength{1};  ///< E_z (TM), or H_z times the host's impedance (TE), at the focus, in V/m.

  friend constexpr bool operator==(const Beam& a, const Beam& b) {
    return a.waist == b.waist && a.focus.x == b.focus.x && a.focus.y == b.focus.y &&
           a.polarization == b.polarization && a.strength == b.strength;
  }
};

/// Any source that suits a geometry. Strengths follow the stack's sign convention.
template <Geometry G>
using Source = std::conditional_t<G::dimensions == 3, Dipole, std::variant<LineSource, Beam>>;

}  // namespace cloak

CLOAK_END_PRECISE_MATH
