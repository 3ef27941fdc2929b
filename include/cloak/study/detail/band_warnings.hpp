// Says why the width of a band may mislead.
#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/core/incidence.hpp"
#include "cloak/core/stack.hpp"
#include "cloak/study/band.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// At normal incidence on a cylinder, a pure wave meets only half of the components.
struct ComponentsMet {
  bool by_tm = true;  ///< ε_z, μ_r and μ_φ
  bool by_te = true;  ///< μ_z, ε_r and ε_φ
};

template <class AnyIncidence>
ComponentsMet components_met(const AnyIncidence& incidence) {
  if constexpr (requires { incidence.theta; }) {
    const auto& [tm_part, te_part] = incidence.polarization;
    if (incidence.theta == degrees(90)) return {tm_part != 0.0, te_part != 0.0};
  }
  return {};
}

/// Names a component that is the same in both materials and below 1, or is empty.
inline std::string constant_below_one(const Material& a, const Material& b, ComponentsMet met) {
  std::string found;
  const auto look = [&](const char* name, Complex one, Complex other, bool is_met) {
    // Copper's μ, at 0.99999, holds over any band that matters.
    if (found.empty() && is_met && one == other && one.real() < 0.999) {
      found = name + (" = " + show(one.real(), "%.4g"));
    }
  };
  look(a.eps.isotropic() ? "eps" : "eps_r", a.eps.r, b.eps.r, met.by_te);
  look("eps_phi", a.eps.phi, b.eps.phi, met.by_te);
  look(a.eps.isotropic() ? "eps" : "eps_z", a.eps.z, b.eps.z, met.by_tm);
  look(a.mu.isotropic() ? "mu" : "mu_r", a.mu.r, b.mu.r, met.by_tm);
  look("mu_phi", a.mu.phi, b.mu.phi, met.by_tm);
  look(a.mu.isotropic() ? "mu" : "mu_z", a.mu.z, b.mu.z, met.by_te);
  return found;
}

/// The same for a region of one body at two frequencies. A graded one is sampled.
inline std::string constant_below_one(const Stack& a, const Stack& b, std::size_t index,
                                      ComponentsMet met) {
  const Region& one = a.regions[index];
  const Region& other = b.regions[index];
  if (!one.profile || !other.profile) return constant_below_one(one.material, other.material, met);
  constexpr int samples = 16;
  const double inner = index == 0 ? 0 : a.regions[index - 1].radius.metres();
  std::string found;
  for (int i = 0; i < samples && found.empty(); ++i) {
    const Length r = metres(std::lerp(inner, one.radius.metres(), (i + 0.5) / samples));
    found = constant_below_one(one.profile->at(r), other.profile->at(r), met);
  }
  return found;
}

/// The circuit that has this admittance at `f`, as a design file writes it.
inline std::string circuit_with(Complex siemens, Frequency f) {
  const Complex ohms = reciprocal(siemens);
  const double omega = 2 * std::numbers::pi * f.hertz();
  const bool inductive = ohms.imag() > 0;
  return "series_rlc: {" + (ohms.real() == 0 ? "" : show(ohms.real(), "resistance: %.6g ohm, ")) +
         (inductive ? show(1e9 * ohms.imag() / omega, "inductance: %.6g nH}")
                    : show(-1e12 / (omega * ohms.imag()), "capacitance: %.6g pF}"));
}

/// Offers a circuit for each axis of a sheet that has one reactance in both stacks, or is empty.
inline std::string constant_reactance(const Stack& a, const Stack& b, std::size_t index,
                                      Frequency f, ComponentsMet met) {
  const Admittance one = convert(a.regions[index].sheet, a.convention);
  const Admittance other = convert(b.regions[index].sheet, b.convention);
  const auto offer = [f](Complex y, Complex again, bool is_met) {
    return is_met && y == again && reciprocal(y).imag() != 0 ? circuit_with(y, f) : std::string();
  };
  if (one.phi == one.z && other.phi == other.z) return offer(one.z, other.z, true);
  const std::string phi = offer(one.phi, other.phi, met.by_te);
  const std::string z = offer(one.z, other.z, met.by_tm);
  return (phi.empty() ? "" : "phi: {" + phi + "}") + (phi.empty() || z.empty() ? "" : ", ") +
         (z.empty() ? "" : "z: {" + z + "}");
}

/// `lower` and `upper` are the body at any two frequencies.
inline void warn_of_constant_reactances(const Stack& lower, const Stack& upper, Frequency centre,
                                        ComponentsMet met, std::vector<std::string>& warnings) {
  for (std::size_t i = lower.conductor == pec ? 1 : 0; i < lower.regions.size(); ++i) {
    const std::string circuit = constant_reactance(lower, upper, i, centre, met);
    if (circuit.empty()) continue;
    warnings.push_back(
        "the sheet on " + (i == 0 ? "the core" : "layer " + std::to_string(i)) +
        " has one reactance at every frequency, which is not causal, so a real "
        "sheet's band will differ. This circuit has it at the design's frequency: {" +
        circuit + "}");
  }
}

/// `lower` and `upper` are the body at the edges of the band.
inline std::vector<std::string> band_warnings(const Band& band, const Stack& lower,
                                              const Stack& upper, Frequency centre,
                                              ComponentsMet met) {
  std::vector<std::string> warnings;
  for (std::size_t i = lower.conductor ? 1 : 0; i < lower.regions.size() && warnings.empty(); ++i) {
    const std::string component = constant_below_one(lower, upper, i, met);
    if (component.empty()) continue;
    warnings.push_back(
        (i == 0 ? "the core" : "layer " + std::to_string(i)) + " has " + component +
        " at every frequency, but a constant eps or mu below 1 cannot hold over a band: a "
        "passive material with such a value is dispersive, and its band is usually far "
        "narrower. Give it a Lorentz or Drude model, or give the cloak its 'dispersion'");
  }
  warn_of_constant_reactances(lower, upper, centre, met, warnings);
  if (band.lower_edge == Edge::out_of_range || band.upper_edge == Edge::out_of_range) {
    warnings.emplace_back(
        "the scan ended before the band did, so the width is only a lower bound; it ends at "
        "'range', or where the body can no longer be solved");
  }
  return warnings;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
