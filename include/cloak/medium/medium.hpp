// The medium policy: what are the layers made of?
#pragma once

#include <concepts>

#include "cloak/core/stack.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// Its numbers are as the user typed them, and so in the scatterer's convention.
template <class M>
concept TypedMedium = requires(const M& medium, Frequency f) {
  { medium.at(f) } -> std::convertible_to<Material>;
};

/// A model or a measurement, which knows the sign of its own loss.
template <class M>
concept SignedMedium = requires(const M& medium, Frequency f, Convention convention) {
  { medium.at(f, convention) } -> std::convertible_to<Material>;
};

/// The library's media that may vary with radius.
template <class M>
concept RegionMedium = requires(const M& medium, Frequency f, Convention convention, Region& out) {
  medium.fill(f, convention, out);
};

}  // namespace detail

/// A type with `Material at(Frequency) const`, or `Material at(Frequency, Convention) const` if it
/// can give its loss the right sign in either convention.
template <class M>
concept Medium = std::copyable<M> &&
                 (detail::TypedMedium<M> || detail::SignedMedium<M> || detail::RegionMedium<M>);

/// A shell from the previous radius out to `radius`.
template <Medium M>
struct Layer {
  Length radius{};
  M medium{};
};

namespace detail {

template <Medium M>
void fill_region(const M& medium, Frequency f, Convention convention, Region& out) {
  if constexpr (RegionMedium<M>) {
    medium.fill(f, convention, out);
  } else {
    if constexpr (SignedMedium<M>) {
      out.material = medium.at(f, convention);
    } else {
      out.material = medium.at(f);
    }
    if (out.profile) out.profile.reset();
  }
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
