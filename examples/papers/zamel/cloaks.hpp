// The cloaks of Zamel, El Diwany and El Hennawy's two papers. R₁ is one wavelength at 2 GHz.
#pragma once

#include <cloak/cloak.hpp>

namespace papers::zamel {

using namespace cloak;

inline constexpr Frequency frequency = hertz(2e9);
inline constexpr Length r1 = frequency.wavelength();

inline Core conductor() { return {r1, pec}; }
inline Core dielectric(double eps) { return {r1, Isotropic{eps}}; }

/// A linear cloak of isotropic pairs, made for the polarisation that will light it.
struct CylinderCloak {
  Polarization polarization = Polarization::te;
  double c = 0;  ///< The virtual radius over R₁.
  int pairs = 20;
  Sample sample = Sample::pair;

  [[nodiscard]] Scatterer<Cylinder2D> around(const Core& core = conductor()) const {
    return Scatterer<Cylinder2D, Isotropic, Linear>{
        core,
        {.radius = 2 * r1,
         .layers = pairs,
         .virtual_radius = c * r1,
         .pairs = {.order = PairOrder::high_first, .made_for = polarization, .sample = sample}}};
  }
};

/// A nonlinear cloak of isotropic pairs, equally thick in the virtual radius.
struct SphereCloak {
  bool concave_up = true;
  double exponent = 0.6;
  double c = 1.0 / 40;  ///< The virtual radius over R₁.
  PairOrder order = PairOrder::case_ii;
  Sample sample = Sample::pair;
  double thickness = 1;  ///< Over R₁.
  int pairs = 40;

  /// `Uniaxial` has one anisotropic layer for each pair, and `Graded` the continuous profile.
  template <Medium M = Isotropic>
  [[nodiscard]] Scatterer<Sphere3D> around(const Core& core = conductor()) const {
    return concave_up ? build<M>(core, ConcaveUp{exponent}) : build<M>(core, ConcaveDown{exponent});
  }

 private:
  template <Medium M, Transform T>
  [[nodiscard]] Scatterer<Sphere3D> build(const Core& core, T transform) const {
    Cloak<M, T> shell{.radius = (1 + thickness) * r1,
                      .virtual_radius = c * r1,
                      .transform = transform,
                      .spacing = Spacing::virtual_radius};
    if constexpr (!std::same_as<M, Graded>) shell.layers = pairs;
    if constexpr (std::same_as<M, Isotropic>) shell.pairs = {.order = order, .sample = sample};
    // The outer pairs of a steep concave-down cloak are complex, and one of each has gain.
    return Scatterer<Sphere3D, M, T>{core, shell, {.allow_gain = true}};
  }
};

}  // namespace papers::zamel
