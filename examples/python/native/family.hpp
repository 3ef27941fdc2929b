// A design of either geometry, and the settings that studies and searches share.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <tuple>
#include <variant>

#include "native/bodies.hpp"
#include "native/work.hpp"

namespace cloak::python {

/// The largest error estimate among a cluster's solves.
using Roughest = std::shared_ptr<std::atomic<double>>;

inline Roughest no_solves_yet() { return std::make_shared<std::atomic<double>>(0); }

struct Family {
  std::variant<Design<Cylinder2D>, Design<Sphere3D>> design;
  Roughest roughest = no_solves_yet();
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
