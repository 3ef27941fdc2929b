// The unbroken band around a frequency in which a cloak hides its body.
#pragma once

#include <type_traits>

#include "cloak/scatterer.hpp"
#include "cloak/study/band.hpp"
#include "cloak/study/detail/band_scan.hpp"
#include "cloak/study/detail/band_warnings.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

namespace detail {

/// `whole` is a scatterer or a scene.
template <Geometry G, class Body>
Band find_band(const Body& whole, const BandStudy<G>& study, const Options& options,
               const RunOptions& run, ScanStyle style) {
  const auto bare = whole.bare();
  const auto pose = [&](Frequency f, Covering body, Problem<G>& problem) {
    problem.incidence = study.incidence;
    problem.stack.frequency = f;
    body == Covering::bare ? pose_body(bare, problem) : pose_body(whole, problem);
  };
  Band found =
      BandScan<G>(pose, study.frequency, BandCriterion(study), study.band, options, run, style)
          .find();
  // A scene's own lighting may meet any component.
  const ComponentsMet met =
      std::is_same_v<Body, Scene<G>> ? ComponentsMet() : components_met(study.incidence);
  Stack lower;
  Stack upper;
  whole.stack(found.lower, lower);
  if (found.relative > 0) {
    whole.stack(found.upper, upper);
    found.warnings = band_warnings(found, lower, upper, study.frequency, met);
    return found;
  }
  try {
    whole.stack(study.frequency * 1.001, upper);
  } catch (const Error&) {
    return found;  // A table ends here.
  }
  warn_of_constant_reactances(lower, upper, study.frequency, met, found.warnings);
  return found;
}

}  // namespace detail

/// The band around `study.frequency` in which a quantity stays good enough.
template <Geometry G, Medium M, class T>
Band bandwidth(const Scatterer<G, M, T>& scatterer, const std::type_identity_t<BandStudy<G>>& study,
               const Options& options = {}, const RunOptions& run = {}) {
  return detail::find_band(scatterer, study, options, run,
                           {.constant = detail::Access::is_constant(scatterer)});
}

/// The same for a body with sources, or a cluster.
template <Geometry G>
Band bandwidth(const Scene<G>& scene, const std::type_identity_t<BandStudy<G>>& study,
               const Options& options = {}, const RunOptions& run = {}) {
  return detail::find_band(scene, study, options, run, {});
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
