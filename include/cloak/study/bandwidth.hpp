// The unbroken band around a frequency in which a cloak hides its body.
#pragma once

#include "cloak/scatterer.hpp"
#include "cloak/study/band.hpp"
#include "cloak/study/detail/band_scan.hpp"
#include "cloak/study/detail/band_warnings.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The band around `frequency` in which `scatterer` scatters less than its `bare()` body.
template <Geometry G, Medium M, class T>
Band bandwidth(const Scatterer<G, M, T>& scatterer, Frequency frequency,
               const typename G::Incidence& incidence = {}, const BandOptions& band = {},
               const Options& options = {}, const RunOptions& run = {}) {
  const Scatterer<G> bare = scatterer.bare();
  const auto pose = [&](Frequency f, detail::Covering body, Problem<G>& problem) {
    problem.incidence = incidence;
    if (body == detail::Covering::bare) {
      bare.stack(f, problem.stack);
    } else {
      scatterer.stack(f, problem.stack);
    }
  };
  Band found = detail::BandScan<G>(pose, frequency, band, options, run).find();
  if (found.relative > 0) {
    found.warnings =
        detail::band_warnings(found, scatterer.stack(found.lower), scatterer.stack(found.upper),
                              detail::components_met(incidence));
  }
  return found;
}

template <Medium M, class T>
Band bandwidth(const Scatterer<Cylinder2D, M, T>& scatterer, Frequency frequency,
               Polarization polarization, const BandOptions& band = {}, const Options& options = {},
               const RunOptions& run = {}) {
  return bandwidth(scatterer, frequency, Incidence{polarization}, band, options, run);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
