#include "reader/wave.hpp"

namespace cloak::cli {

PolarizationModel read_polarization(const Node& node, Scope& scope) {
  if (!node.is_map()) {
    return {.pure =
                keyword<Polarization>(node, {{"TM", Polarization::tm}, {"TE", Polarization::te}})};
  }
  const Keys keys(node, {"tm", "te"});
  const std::size_t uses = scope.names.uses;
  const auto part = [&](const char* key) {
    return keys.find(key) ? read_complex(*keys.find(key), scope) : ComplexNumber{};
  };
  PolarizationModel mix{part("tm"), part("te"), std::nullopt};
  if (scope.names.uses == uses && mix({}) == JonesVector(0, 0)) {
    fail(node, "tm and te are both 0; give the wave an amplitude");
  }
  return mix;
}

void read_frequency(const Node& node, Wave& wave, Scope& scope) {
  wave.is_wavelength = same_word(node.key, "wavelength");
  const Dimension dimension = wave.is_wavelength ? Dimension::length : Dimension::frequency;
  scope.bare_numbers.begin_group();
  wave.spectral = scope.real(node, dimension);
  wave.unit = scope.bare_numbers.end_group(scope.warnings);
  for (const auto& [name, parameter] : scope.names.parameters) {
    if (wave.unit.symbol.empty() && wave.spectral->uses(parameter.index))
      wave.unit = parameter.unit;
  }
  if (wave.spectral->varies()) return;
  scope.positive(node, dimension);
  scope.names.frequency = wave.frequency({});
}

void check_theta(const Node& node, double theta) {
  if (theta <= 0 || theta >= 180) {
    fail(node, "it is " + readable(theta, 9) +
                   " degrees, but must lie strictly between 0 and 180, since a wave along the axis "
                   "never crosses an infinite cylinder; 90 is normal incidence");
  }
}

void read_incidence(const Node& node, Wave& wave, Scope& scope) {
  if (scope.sphere && !scope.cluster) {
    fail(node, "only a cylinder has it, as a sphere looks the same from every side; remove it");
  }
  const Keys keys(node, {"polarization", "theta", "phi"});
  if (!scope.cluster) keys.forbid({"phi"}, "one cylinder looks the same from every azimuth");
  wave.phi = scope.real_or(keys.find("phi"), 0, Dimension::angle);
  if (const Node* polarization = keys.find("polarization")) {
    wave.polarization = read_polarization(*polarization, scope);
  }
  if (scope.sphere) {
    wave.polar = scope.real_or(keys.find("theta"), 0, Dimension::angle);
  } else if (const Node* theta = keys.find("theta")) {
    wave.theta = scope.real(*theta, Dimension::angle);
    if (!wave.theta.varies()) check_theta(*theta, wave.theta({}));
  }
}

}  // namespace cloak::cli
