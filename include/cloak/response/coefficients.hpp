// Mode coefficients, and the pairs of numbers that a direction has.
#pragma once

#include <complex>

#include "cloak/core/detail/access.hpp"
#include "cloak/geometry/geometry.hpp"

#include "cloak/solver/mode_sums.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The parts of a cylinder's scattered wave along the incident polarisation and across it.
template <class T>
struct CylinderPattern {
  T co{};
  T cross{};
};

/// A sphere's pattern in the plane of the incident E, and in that of H.
template <class T>
struct SpherePattern {
  T e_plane{};
  T h_plane{};
};

/// Bohren and Huffman's S₁, for the H-plane, and S₂, for the E-plane.
template <class T>
struct SphereAmplitude {
  T s1{};
  T s2{};
};

/// The coefficients of the outgoing waves, in the stack's convention. Beyond `modes()` they are 0.
template <Geometry G, class Real = double>
class Coefficients {
  using Number = std::complex<Real>;
  static constexpr bool sphere = G::dimensions == 3;

 public:
  /// The highest order.
  [[nodiscard]] int modes() const { return far_.top(); }

  /// cₙ, for n of either sign.
  [[nodiscard]] Number co(int n) const
    requires(!sphere)
  {
    return part(0, n);
  }
  /// dₙ, for n of either sign.
  [[nodiscard]] Number cross(int n) const
    requires(!sphere)
  {
    return part(1, n);
  }
  /// aₙ, of the electric multipoles, from n = 1.
  [[nodiscard]] Number a(int n) const
    requires sphere
  {
    return part(0, n);
  }
  /// bₙ, of the magnetic multipoles, from n = 1.
  [[nodiscard]] Number b(int n) const
    requires sphere
  {
    return part(1, n);
  }

 private:
  friend struct detail::Access;

  [[nodiscard]] Number part(int which, int n) const {
    return detail::convert(detail::to_complex(detail::coefficients_of_order(far_, n)[which]),
                           convention_);
  }

  detail::FarField<Real> far_;
  Convention convention_ = Convention::engineering;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
