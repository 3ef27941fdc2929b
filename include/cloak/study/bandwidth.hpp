// The unbroken band around a frequency in which a cloak hides its body.
#pragma once

#include <type_traits>

#include "cloak/scatterer.hpp"
#include "cloak/study/band.hpp"
#include "cloak/study/detail/band_scan.hpp"
#include "cloak/study/detail/band_warnings.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The band around `study.frequency` in which a quantity stays good enough.
template <Geometry G, Medium M, class T>
Band bandwidth(const Scatterer<G, M, T>& scatterer, const std::type_identity_t<BandStudy<G>>& study,
               const Options& options = {}, const RunOptions& run = {}) {
  const Scatterer<G> bare = scatterer.bare();
  const auto pose = [&](Frequency f, Covering body, Problem<G>& problem) {
    problem.incidence = study.incidence;
    if (body == Covering::bare) {
      bare.stack(f, problem.stack);
    } else {
      scatterer.stack(f, problem.stack);
    }
  };
  Band found =
      detail::BandScan<G>(pose, study.frequency, detail::BandCriterion(study), study.band, options,
                          run, {.constant = detail::Access::is_constant(scatterer)})
          .find();
  if (found.relative > 0) {
    found.warnings =
        detail::band_warnings(found, scatterer.stack(found.lower), scatterer.stack(found.upper),
                              study.frequency, detail::components_met(study.incidence));
  }
  return found;
}

/// The band around `frequency` in which `scatterer` scatters less than its `bare()` body.
template <Geometry G, Medium M, class T>
Band bandwidth(const Scatterer<G, M, T>& scatterer, Frequency frequency,
               const typename G::Incidence& incidence = {}, const BandOptions& band = {},
               const Options& options = {}, const RunOptions& run = {}) {
  return bandwidth(scatterer,
                   BandStudy<G>{.frequency = frequency, .incidence = incidence, .band = band},
                   options, run);
}

template <Medium M, class T>
Band bandwidth(const Scatterer<Cylinder2D, M, T>& scatterer, Frequency frequency,
               Polarization polarization, const BandOptions& band = {}, const Options& options = {},
               const RunOptions& run = {}) {
  return bandwidth(scatterer, frequency, Incidence{polarization}, band, options, run);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
