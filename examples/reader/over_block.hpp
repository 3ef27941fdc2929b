// The keys `over` and `combine`: the waves under which a search or a study judges a design.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "cloak/core/incidence.hpp"
#include "cloak/geometry/sphere.hpp"
#include "cloak/study/goal.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// Every combination of these. Where one is empty, the design's own value holds.
struct Waves {
  std::vector<Frequency> frequencies{};
  std::vector<Angle> thetas{};
  std::vector<JonesVector> polarizations{};
  bool by_wavelength = false;  ///< How the frequencies were typed.
  Combine combine = Combine::mean;

  [[nodiscard]] bool empty() const {
    return frequencies.empty() && thetas.empty() && polarizations.empty();
  }
  [[nodiscard]] std::size_t size() const {
    return std::max<std::size_t>(frequencies.size(), 1) * std::max<std::size_t>(thetas.size(), 1) *
           std::max<std::size_t>(polarizations.size(), 1);
  }

  [[nodiscard]] std::vector<Incidence> incidences(const Incidence& own) const;
  [[nodiscard]] static std::vector<AxialIncidence> incidences(AxialIncidence own) { return {own}; }
};

Waves read_waves(const Keys& keys, Scope& scope);

}  // namespace cloak::cli
