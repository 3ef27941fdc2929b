// The coated conductors of Girish and Singh, and the bands in which a coat lowers the backscatter.
#pragma once

#include <algorithm>
#include <cloak/cloak.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

namespace papers::girish {

using namespace cloak;
using namespace cloak::literals;
using Body = Scatterer<Cylinder2D, Isotropic>;

struct Coat {
  Length thickness{};
  double eps = 1;
  double mu = 1;
};

inline Body coated(const std::vector<Coat>& coats, Length core = 50_mm) {
  std::vector<Layer<Isotropic>> layers;
  for (Length radius = core; const auto& [thickness, eps, mu] : coats) {
    radius = radius + thickness;
    layers.push_back({radius, {eps, mu}});
  }
  return {{core, pec}, layers};
}

/// The backscatter in decibels over that of the bare conductor.
inline std::vector<double> change(const Body& body, const std::vector<Frequency>& frequencies,
                                  Polarization wave) {
  const Batch with = sweep(body, frequencies, Incidence{wave});
  const Batch without = sweep(body.bare(), frequencies, Incidence{wave});
  std::vector<double> levels(frequencies.size());
  for (std::size_t i = 0; i < levels.size(); ++i) {
    levels[i] =
        10 * std::log10(with.cross_sections[i].backscatter / without.cross_sections[i].backscatter);
  }
  return levels;
}

struct Reduction {
  Frequency from{};
  Frequency to{};
  double deepest = 0;  ///< dB
};

/// The bands between 1 and 19 GHz in which the backscatter is below the bare
/// conductor's, and somewhere by 1 dB or more. The widest comes first.
inline std::vector<Reduction> reductions(const Body& body, Polarization wave,
                                         std::size_t points = 18001) {
  const std::vector<Frequency> frequencies = linspace(1_GHz, 19_GHz, points);
  const std::vector<double> levels = change(body, frequencies, wave);
  std::vector<Reduction> bands;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (levels[i] >= 0) continue;
    if (i == 0 || levels[i - 1] >= 0) bands.push_back({frequencies[i]});
    bands.back() = {bands.back().from, frequencies[i], std::max(bands.back().deepest, -levels[i])};
  }
  std::erase_if(bands, [](const Reduction& band) { return band.deepest < 1; });
  std::ranges::sort(bands, {}, [](const Reduction& band) { return band.from - band.to; });
  return bands;
}

}  // namespace papers::girish
