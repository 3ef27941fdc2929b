// What a search is for.
#pragma once

#include <optional>
#include <vector>

#include "cloak/optimize/search.hpp"
#include "cloak/study/bandwidth.hpp"
#include "cloak/study/observable.hpp"
#include "cloak/study/tolerance.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// An observable, at every frequency under every incidence.
template <Geometry G>
struct Objective {
  std::vector<Frequency> frequencies{};
  std::vector<typename G::Incidence> incidences{};  ///< If empty, the default incidence.
  Observable<G> of = CrossSection::scattering;
  Goal goal = Goal::minimize;
  Combine combine = Combine::mean;
  /// If set, each value is the one to be expected under these manufacturing errors.
  std::optional<Tolerance> tolerance{};
};

/// The widest invisibility band around a frequency. A band counts only up to where a lossless ring
/// turns hyperbolic, so that its width is certain.
template <Geometry G>
struct WidestBand {
  Frequency frequency{};
  typename G::Incidence incidence{};
  std::optional<double> max_scattering{};  ///< The cap on scattering at `frequency`.
  BandOptions band{};
  Quantity of{};  ///< This and the next two are as in `BandStudy`.
  std::optional<double> limit{};
  Goal goal = Goal::minimize;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
