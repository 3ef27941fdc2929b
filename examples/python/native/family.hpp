// A design of either geometry, and the settings that studies and searches share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <variant>

#include "native/bodies.hpp"
#include "native/work.hpp"

namespace cloak::python {

struct Family {
  std::variant<Design<Cylinder2D>, Design<Sphere3D>> design;
};

/// Every frequency under every wave.
struct Waves {
  std::vector<double> frequencies;
  std::vector<WaveNumbers> incidences;

  template <Geometry G>
  [[nodiscard]] auto incidences_for() const {
    return each(incidence_of<G>, incidences);
  }
};

/// A band's resolution, least gain and range.
using BandNumbers = std::array<double, 3>;

inline BandOptions band_of(const BandNumbers& band) { return {band[0], band[1], band[2]}; }

inline Goal goal_of(std::string_view word) {
  return named<Goal>("goal", word, {"minimize", "maximize"});
}

inline Combine combine_of(std::string_view word) {
  return named<Combine>("combine", word, {"mean", "worst"});
}

inline nb::object maybe_error(const std::optional<Error>& error) {
  return error ? error_object(*error) : nb::none();
}

}  // namespace cloak::python
