// The transform policy: which tensor is wanted at each radius?
#pragma once

#include <concepts>

#include "cloak/geometry/geometry.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A transform maps the shell inner ≤ r ≤ outer onto virtual_radius ≤ f ≤ outer.
struct CloakRadii {
  Length inner{};
  Length outer{};
  Length virtual_radius{};
};

/// The virtual radius f(r), and its slope f′(r).
struct Mapped {
  Length radius{};
  double slope = 1;
};

/// A type with `Mapped map(const CloakRadii&, Length r) const`, rising with r. It may also have
/// `Material material(Length r, Mapped) const` to replace the geometry's tensors, and
/// `static constexpr int dimensions` if it suits one geometry only.
template <class T>
concept Transform = std::copyable<T> && requires(const T& transform, CloakRadii radii, Length r) {
  { transform.map(radii, r) } -> std::convertible_to<Mapped>;
};

/// The layers are listed by hand.
struct NoTransform {};

namespace detail {

template <class T, class G>
concept Suits = !requires { T::dimensions; } || T::dimensions == G::dimensions;

/// The tensors at radius r, relative to the host.
template <Geometry G, Transform T>
Material wanted_material(const T& transform, const CloakRadii& radii, Length r) {
  const Mapped f = transform.map(radii, r);
  if constexpr (requires { transform.material(r, f); }) {
    return transform.material(r, f);
  } else {
    return G::cloak_material(r, f.radius, f.slope);
  }
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
