// Two isotropic sub-layers that together act as one anisotropic layer.
#pragma once

#include <cmath>
#include <complex>
#include <cstdint>
#include <optional>

#include "cloak/core/error.hpp"
#include "cloak/core/incidence.hpp"
#include "cloak/geometry/geometry.hpp"
#include "cloak/medium/isotropic.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// What the inner sub-layer gets. The outer one gets the other values.
enum class PairOrder : std::uint8_t {
  case_i,      ///< Sphere: high ε and high μ.
  case_ii,     ///< Sphere: high ε and low μ.
  case_iii,    ///< Sphere: low ε and high μ.
  high_first,  ///< Cylinder: the high value.
  low_first,   ///< Cylinder: the low value.
};

/// Where a sub-layer reads the profile: at the centre of the pair, or at its own.
enum class Sample : std::uint8_t { pair, sublayer };

struct Pairs {
  std::optional<PairOrder>
      order{};  ///< By default `case_ii` on a sphere, `high_first` on a cylinder.
  Polarization made_for = Polarization::tm;  ///< Cylinders only. TM splits μ, and TE splits ε.
  Sample sample = Sample::pair;
  double thickness_ratio = 1;  ///< The outer sub-layer's thickness over the inner one's.
};

namespace detail {

/// A sub-layer's value, such that the pair's series mean is the radial component and its parallel
/// mean the tangential one. `share` is its thickness over its partner's.
inline Complex split_value(const Tensor& wanted, double share, bool high) {
  const Complex p = wanted.r;
  const Complex t = wanted.phi;
  const double sum = 1 + share;
  const double gap = share - 1;
  Complex discriminant = (sum * sum * t - gap * gap * p) * (t - p);
  if (discriminant.imag() == 0) discriminant.imag(0);  // −0 would choose the other root
  const Complex higher = (sum * t + gap * p + std::sqrt(discriminant)) / (2 * share);
  return high ? higher : p * t / higher;  // The product of the roots, which does not cancel.
}

template <Geometry G>
Isotropic sublayer(const Material& wanted, const Pairs& pairs, bool outer) {
  constexpr bool sphere = G::dimensions == 3;
  const PairOrder order = pairs.order.value_or(sphere ? PairOrder::case_ii : PairOrder::high_first);
  if (sphere == (order == PairOrder::high_first || order == PairOrder::low_first)) {
    throw Error(Cause::invalid_input,
                sphere ? "cloak: a sphere's pairs are case I, II or III"
                       : "cloak: a cylinder's pairs are high_first or low_first");
  }
  const double share = outer ? pairs.thickness_ratio : 1 / pairs.thickness_ratio;
  const auto split = [&](const Tensor& tensor, bool inner_is_high) {
    return split_value(tensor, share, inner_is_high != outer);
  };
  if constexpr (sphere) {
    return {split(wanted.eps, order != PairOrder::case_iii),
            split(wanted.mu, order != PairOrder::case_ii)};
  } else {
    const bool high = order == PairOrder::high_first;
    return pairs.made_for == Polarization::te ? Isotropic{split(wanted.eps, high), wanted.mu.z}
                                              : Isotropic{wanted.eps.z, split(wanted.mu, high)};
  }
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
