// The frequency and the incidence of a design, as functions of its parameters.
#pragma once

#include <optional>

#include "cloak/core/incidence.hpp"
#include "cloak/geometry/geometry.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

struct PolarizationModel {
  ComplexNumber tm_part{1.0};
  ComplexNumber te_part{0.0};
  std::optional<Polarization> pure = Polarization::tm;

  JonesVector operator()(const Inputs& in) const {
    return pure ? JonesVector(*pure) : JonesVector(tm_part(in), te_part(in));
  }
};

/// TM, TE or `{tm: , te: }`.
PolarizationModel read_polarization(const Node& node, Scope& scope);

struct Wave {
  std::optional<Expression> spectral{};  ///< Only a sweep or a search can do without.
  bool is_wavelength = false;
  PolarizationModel polarization{};
  Expression theta = 90.0;
  TypedUnit unit{};    ///< Of the frequency or the wavelength.
  Expression phi{};    ///< The azimuth of the wave on a cluster.
  Expression polar{};  ///< The `theta` of the wave on a cluster of spheres.

  [[nodiscard]] Frequency frequency(const Inputs& in) const {
    const double value = (*spectral)(in);
    return is_wavelength ? wavelength(metres(value)) : hertz(value);
  }

  template <Geometry G>
  [[nodiscard]] typename G::Incidence incidence([[maybe_unused]] const Inputs& in) const {
    if constexpr (G::dimensions == 2) {
      return {polarization(in), degrees(theta(in))};
    } else {
      return {};
    }
  }
};

/// A fixed frequency also becomes that of the unit lambda.
void read_frequency(const Node& node, Wave& wave, Scope& scope);
void read_incidence(const Node& node, Wave& wave, Scope& scope);

/// Refuses a wave along the axis.
void check_theta(const Node& node, double theta);

}  // namespace cloak::cli
