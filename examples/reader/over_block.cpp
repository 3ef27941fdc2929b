#include "reader/over_block.hpp"

#include "reader/series.hpp"
#include "reader/wave.hpp"

namespace cloak::cli {
namespace {

constexpr std::size_t max_waves = 10'000;

Waves read_over(const Node& node, Scope& scope) {
  Waves waves;
  const Keys keys(node, {"frequency", "wavelength", "theta", "polarization"});
  keys.exclude("frequency", {"wavelength"});
  if (scope.sphere)
    keys.forbid({"theta", "polarization"},
                scope.cluster ? "around spheres, only 'sweep' runs over it; for unpolarised light "
                                "from all sides, study orientation_average"
                              : "only a cylinder has it");
  const auto values = [&](const char* key, Dimension dimension) {
    const Node* found = keys.find(key);
    if (found == nullptr) return std::vector<double>();
    std::vector<double> all = Series(*found, dimension, max_waves, scope).all();
    for (const double value : all) {
      if (dimension == Dimension::angle) check_theta(*found, value);
      if (!(value > 0)) fail(*found, "each value must be positive");
    }
    return all;
  };
  for (const double f : values("frequency", Dimension::frequency))
    waves.frequencies.push_back(hertz(f));
  for (const double length : values("wavelength", Dimension::length)) {
    waves.frequencies.push_back(wavelength(metres(length)));
  }
  for (const double theta : values("theta", Dimension::angle))
    waves.thetas.push_back(degrees(theta));
  if (const Node* polarizations = keys.find("polarization")) {
    for (const Node& item : one_or_more(*polarizations)) {
      waves.polarizations.push_back(read_polarization(item, scope)({scope.nominal}));
    }
  }
  if (waves.size() > max_waves) {
    fail(node, "its combinations are past the limit of " + std::to_string(max_waves), Cause::limit);
  }
  waves.by_wavelength = keys.find("wavelength") != nullptr;
  return waves;
}

}  // namespace

std::vector<Incidence> Waves::incidences(const Incidence& own) const {
  std::vector<Incidence> all;
  for (const Angle theta : thetas.empty() ? std::vector{own.theta} : thetas) {
    for (const JonesVector& wave :
         polarizations.empty() ? std::vector{own.polarization} : polarizations) {
      all.push_back({wave, theta});
    }
  }
  return all;
}

Waves read_waves(const Keys& keys, Scope& scope) {
  const Node* over = keys.find("over");
  Waves waves = over ? read_over(*over, scope) : Waves();
  if (const Node* combine = keys.find("combine")) {
    waves.combine =
        keyword<Combine>(*combine, {{"mean", Combine::mean}, {"worst", Combine::worst}});
  }
  return waves;
}

}  // namespace cloak::cli
