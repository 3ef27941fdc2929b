// Refuses a cloak whose radii make no sense, or whose transform contradicts itself.
#pragma once

#include <cmath>
#include <concepts>
#include <initializer_list>
#include <string>

#include "cloak/core/error.hpp"
#include "cloak/transform/transform.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

struct Linear;
struct Schurig;
struct Cai;
struct ConcaveUp;
struct ConcaveDown;

namespace detail {

template <class T>
concept PowerLaw = std::same_as<T, ConcaveUp> || std::same_as<T, ConcaveDown>;

/// Their slopes are tested once and for all. A type derived from one of them may map differently.
template <class T>
concept LibraryTransform =
    PowerLaw<T> || std::same_as<T, Linear> || std::same_as<T, Schurig> || std::same_as<T, Cai>;

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_cloak(const char* message) {
  throw Error(Cause::invalid_input, std::string("cloak: ") + message);
}

inline void require_of_cloak(bool holds, const char* message) {
  if (!holds) refuse_cloak(message);
}

template <Transform T>
void check_ends(const T& transform, const CloakRadii& radii) {
  const auto require_end = [&](Length r, Length wanted, const char* message) {
    const Length found = Mapped(transform.map(radii, r)).radius;
    if (std::abs((found - wanted) / radii.outer) < 1e-9) return;
    if constexpr (PowerLaw<T>) {
      refuse(Cause::invalid_input, "cloak: the exponent %.9g is too large for these radii",
             transform.exponent);
    }
    refuse(Cause::invalid_input, message, r.metres(), wanted.metres(), found.metres());
  };
  require_end(
      radii.inner, radii.virtual_radius,
      "cloak: the transform must map the inner radius, %.12g m, to virtual_radius, %.12g m, "
      "but its map gives %.12g m");
  require_end(
      radii.outer, radii.outer,
      "cloak: the transform must map the outer radius, %.12g m, to itself, %.12g m, but its "
      "map gives %.12g m");
}

/// The slope at r lies between those of the chords to either side, also at a kink. The short chords
/// serve a map that bends sharply, and the long ones a map that is rough, as one from a table is.
template <Transform T>
void check_slope(const T& transform, const CloakRadii& radii, Length r) {
  const Mapped given = transform.map(radii, r);
  const auto chord = [&](Length to) {
    return (Mapped(transform.map(radii, to)).radius - given.radius) / (to - r);
  };
  const Length thickness = radii.outer - radii.inner;
  double derivative = 0;
  for (const Length step : {thickness / 200, thickness * 1e-5}) {
    if (r - step == r || r + step == r) return;  // The cloak is too thin to tell.
    const double below = chord(r - step);
    const double above = chord(r + step);
    derivative = (below + above) / 2;
    const double rounding = 1e-14 * (radii.outer / step);
    const double slack = (std::abs(above - below) / 2) + (1e-3 * std::abs(derivative)) + rounding;
    if (std::abs(given.slope - derivative) <= slack) return;
  }
  if constexpr (requires { transform.material(r, given); }) {
    // A transform with tensors of its own may have no use for the slope.
    const Material right = transform.material(r, Mapped{given.radius, derivative});
    if (right == Material(transform.material(r, given))) return;
  }
  refuse(Cause::invalid_input,
         "cloak: at r = %.6g m the transform's slope is %.6g, but the radius that its map gives "
         "changes at the rate %.6g. The slope must be the derivative of the mapped radius by r",
         r.metres(), given.slope, derivative);
}

template <Transform T>
void check_mapping(const T& transform, const CloakRadii& radii) {
  require_of_cloak(radii.inner > Length{} && std::isfinite(radii.inner.metres()),
                   "the hidden body's radius must be positive and finite");
  require_of_cloak(radii.outer > radii.inner && std::isfinite(radii.outer.metres()),
                   "its radius must be finite, and larger than the body that it hides");
  require_of_cloak(radii.virtual_radius >= Length{} && radii.virtual_radius < radii.outer,
                   "virtual_radius must be 0 or more, and less than the cloak's radius");
  check_ends(transform, radii);
  if constexpr (!LibraryTransform<T>) {
    constexpr int samples = 32;
    for (int i = 0; i < samples; ++i) {
      check_slope(transform, radii,
                  radii.inner + (radii.outer - radii.inner) * ((i + 0.5) / samples));
    }
  }
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
