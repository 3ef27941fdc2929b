// What a study's incidence does to the sources of a scene.
#pragma once

#include <variant>
#include <vector>

#include "cloak/geometry/cylinder.hpp"
#include "cloak/source/source.hpp"
#include "cloak/study/parameter.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline std::vector<Dipole> sources_under(std::vector<Dipole> dipoles, AxialIncidence /*only*/) {
  return dipoles;
}

/// The default incidence changes nothing. TE makes the beams TE.
inline std::vector<Source<Cylinder2D>> sources_under(std::vector<Source<Cylinder2D>> sources,
                                                     const Incidence& incidence) {
  require(incidence.theta == degrees(90), "theta: it belongs to a plane wave, not to sources");
  if (incidence.polarization == JonesVector()) return sources;
  require(incidence.polarization == JonesVector(Polarization::te),
          "polarization: a source is TM or TE, and no mix of them");
  bool has_beam = false;
  bool has_tm_line = false;
  for (Source<Cylinder2D>& source : sources) {
    if (auto* beam = std::get_if<Beam>(&source)) {
      beam->polarization = Polarization::te;
      has_beam = true;
    } else {
      has_tm_line = has_tm_line || std::get<LineSource>(source).type == SourceType::electric;
    }
  }
  require(has_beam || !has_tm_line,
          "polarization: an electric line source is TM; for TE, make its type magnetic");
  return sources;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
