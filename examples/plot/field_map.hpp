// Near fields on a cut plane, with the layers outlined.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cloak/response/solve.hpp"
#include "plot/figure.hpp"

namespace plot {

/// A Cartesian component of E or η₀H, the length of either, that of the Poynting vector, or the
/// squared length of E or H over the incident wave's.
enum class Shown : std::uint8_t {
  ex,
  ey,
  ez,
  hx,
  hy,
  hz,
  e,
  h,
  power,
  enhancement,
  magnetic_enhancement
};

struct FieldView {
  /// By default E_x around a sphere, and around a cylinder the axial field of the incident wave.
  std::optional<Shown> shown{};
  bool magnitude = false;  ///< Of a component, in place of its real part.
  bool flow = false;       ///< Draw the lines along which power flows.
  cloak::FieldPart part = cloak::FieldPart::total;
  std::optional<double> limit{};  ///< The end of the colour scale. By default the largest value.
  /// By default the scale is logarithmic only if a spike would wash out the rest. A component then
  /// shows its magnitude.
  std::optional<bool> log{};
};

/// What stands in the field.
struct Scenery {
  struct Body {
    cloak::Stack stack{};
    std::vector<cloak::Point> positions{cloak::Point{}};
  };

  int dimensions = 2;
  std::vector<Body> bodies{};
  std::vector<cloak::Point> sources{};  ///< Line sources or dipoles, which get a mark.
  /// The field without the bodies, to which an enhancement refers. If empty, that of a plane wave.
  std::vector<cloak::Field> incident{};
};

/// `fields` are those of a rectangular `grid`, or their leading part. `view.shown` defaults to |E|.
Map field_map(const Scenery& scenery, const cloak::Grid& grid, std::span<const cloak::Field> fields,
              const FieldView& view);
Map field_map(int dimensions, const cloak::Stack& stack, const cloak::Grid& grid,
              std::span<const cloak::Field> fields, const FieldView& view);

template <cloak::Geometry G>
Map field_map(const cloak::Response<G>& response, const cloak::Grid& grid,
              std::span<const cloak::Field> fields, FieldView view = {}) {
  Shown usual = Shown::ex;
  if constexpr (G::dimensions == 2) {
    const cloak::JonesVector& wave = response.incidence().polarization;
    usual = std::abs(wave.tm) >= std::abs(wave.te) ? Shown::ez : Shown::hz;
  }
  view.shown = view.shown.value_or(usual);
  return field_map(G::dimensions, response.stack(), grid, fields, view);
}

/// Computes the fields too.
template <cloak::Geometry G>
Map field_map(const cloak::Response<G>& response, const cloak::Grid& grid,
              const FieldView& view = {}) {
  return field_map(response, grid, response.fields(grid, view.part), view);
}

}  // namespace plot
