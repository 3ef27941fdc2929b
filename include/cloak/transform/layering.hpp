// Turns a transform's profile into layers of a medium.
#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "cloak/core/options.hpp"
#include "cloak/medium/graded.hpp"
#include "cloak/medium/uniaxial.hpp"
#include "cloak/transform/detail/check_mapping.hpp"
#include "cloak/transform/pairs.hpp"
#include "cloak/transform/resonators.hpp"
#include "cloak/transform/transform.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Layers are equally thick in the physical radius r, or in the virtual radius f(r).
enum class Spacing : std::uint8_t { physical, virtual_radius };

namespace detail {

/// Stands for a setting that the medium has no use for, so that giving it does not compile.
struct NotForThisMedium {};
template <bool Applies, class T>
using SettingIf = std::conditional_t<Applies, T, NotForThisMedium>;

}  // namespace detail

/// A cloak around a body. The medium decides how the profile is built: `Uniaxial` as anisotropic
/// layers, `Isotropic` as pairs, `Dispersive` as resonators and `Graded` exactly. A user's medium
/// is constructed from each layer's `Material`.
template <Medium M, class T>
struct Cloak {
  Length radius{};
  detail::SettingIf<!std::same_as<M, Graded>, int> layers{};  ///< For `Isotropic`, pairs.
  Length virtual_radius{};                                    ///< 0 for the ideal cloak.
  T transform{};
  Spacing spacing = Spacing::physical;
  detail::SettingIf<std::same_as<M, Isotropic>, Pairs> pairs{};
  detail::SettingIf<std::same_as<M, Dispersive>, Resonators> dispersion{};
  AnySheet sheet{};  ///< On its outer surface. Unlike the layers, it is not relative to the host.
};

namespace detail {

/// The radius that lies the fraction t through the cloak, in the spacing's coordinate.
template <Transform T>
Length radius_at(const T& transform, const CloakRadii& radii, Spacing spacing, double t) {
  if (t >= 1) return radii.outer;
  if (spacing == Spacing::physical) return radii.inner + (radii.outer - radii.inner) * t;
  // Newton's method within a bracket. Bisection backs it up, so a user's mapping need only rise.
  const Length f = radii.virtual_radius + (radii.outer - radii.virtual_radius) * t;
  Length low = radii.inner;
  Length high = radii.outer;
  Length r = (low + high) / 2;
  for (int step = 0; low < r && r < high; ++step) {
    const Mapped here = transform.map(radii, r);
    (here.radius < f ? low : high) = r;
    const Length next = r + (f - here.radius) / here.slope;
    const bool settled = std::abs((here.radius / f) - 1) < 1e-15 || next == r;
    if (settled && low <= next && next <= high) return next;
    r = step < 20 && low < next && next < high ? next : (low + high) / 2;
  }
  return high;
}

/// The cloak's layers around a body of radius `inner`, with ε and μ relative to the host's.
template <Geometry G, Medium M, Transform T>
std::vector<Layer<M>> cloak_layers(const Cloak<M, T>& cloak, Length inner) {
  const CloakRadii radii{inner, cloak.radius, cloak.virtual_radius};
  check_mapping(cloak.transform, radii);
  const auto wanted = [transform = cloak.transform, radii](Length r) {
    return wanted_material<G>(transform, radii, r);
  };
  if constexpr (std::same_as<M, Graded>) {
    if (cloak.virtual_radius == Length{}) {
      refuse(Cause::singular,
             "cloak: an ideal continuous cloak is singular at its inner wall; give it a small "
             "virtual_radius, such as 1e-6 of the hidden body's radius");
    }
    return {{cloak.radius, Graded(wanted), cloak.sheet}};
  } else {
    require_of_cloak(cloak.layers >= 1, "it needs at least one layer");
    if (static_cast<std::size_t>(cloak.layers) > limits::max_layers) {
      refuse(Cause::limit, "cloak: %.0f layers are past the limit of %.0f", cloak.layers,
             limits::max_layers);
    }
    const auto at = [&](double index) {
      return radius_at(cloak.transform, radii, cloak.spacing, index / cloak.layers);
    };
    std::vector<Layer<M>> layers;
    layers.reserve(static_cast<std::size_t>(cloak.layers));
    for (int i = 0; i < cloak.layers; ++i) {
      const Material centre = wanted(at(i + 0.5));
      if constexpr (std::same_as<M, Isotropic>) {
        const Pairs& pairs = cloak.pairs;
        require_of_cloak(pairs.thickness_ratio > 0 && std::isfinite(pairs.thickness_ratio),
                         "thickness_ratio must be positive and finite");
        const double split = 1 / (1 + pairs.thickness_ratio);
        const auto sampled = [&](double t) {
          return pairs.sample == Sample::sublayer ? wanted(at(i + t)) : centre;
        };
        layers.push_back({at(i + split), sublayer<G>(sampled(split / 2), pairs, false)});
        layers.push_back({at(i + 1), sublayer<G>(sampled((1 + split) / 2), pairs, true)});
      } else if constexpr (std::same_as<M, Dispersive>) {
        layers.push_back({at(i + 1), resonant(centre, cloak.dispersion)});
      } else if constexpr (std::same_as<M, Uniaxial>) {
        layers.push_back({at(i + 1), {centre.eps, centre.mu}});
      } else if constexpr (std::constructible_from<M, Material>) {
        layers.push_back({at(i + 1), M(centre)});
      } else {
        static_assert(std::is_constructible_v<M, Material>,
                      "cloak: under a transform, a medium must be constructible from a Material");
      }
    }
    layers.back().sheet = cloak.sheet;
    return layers;
  }
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
