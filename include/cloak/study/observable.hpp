// The numbers that a study or a search can ask of a response.
#pragma once

#include <cstdint>
#include <functional>
#include <variant>
#include <vector>

#include "cloak/response/solve.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

enum class CrossSection : std::uint8_t { scattering, extinction, absorption, backscatter };

/// `co` and `cross` are a cylinder's, and `e_plane` and `h_plane` a sphere's. `total` is the sum of
/// a cylinder's two parts, and the mean of a sphere's, which is the pattern in unpolarised light.
enum class PatternPart : std::uint8_t { total, co, cross, e_plane, h_plane };

/// The bistatic pattern in chosen directions.
struct Pattern {
  std::vector<Angle> angles{};
  PatternPart part = PatternPart::total;
};

/// A user's own function runs on many threads at once.
template <Geometry G>
using Observable = std::variant<CrossSection, Pattern, std::function<double(const Response<G>&)>>;

namespace detail {

inline double cross_section_of(const CrossSections& all, CrossSection which) {
  switch (which) {
    case CrossSection::extinction:
      return all.extinction;
    case CrossSection::absorption:
      return all.absorption;
    case CrossSection::backscatter:
      return all.backscatter;
    default:
      return all.scattering;
  }
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
