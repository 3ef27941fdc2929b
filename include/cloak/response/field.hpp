// Points, grids, and the fields at them.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>

#include "cloak/core/material.hpp"
#include "cloak/core/units.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// In metres, from the centre of the body.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;
};

/// The scattered field is the total less the incident wave, inside the body too.
enum class FieldPart : std::uint8_t { total, scattered };

/// Cartesian components, for an incident electric field of 1 V/m.
struct Field {
  std::array<Complex, 3> e{};
  std::array<Complex, 3> eta0_h{};  ///< H times the impedance of vacuum.

  /// The time-averaged flow of power, in W/m².
  [[nodiscard]] std::array<double, 3> poynting() const {
    const auto part = [this](std::size_t i, std::size_t j) {
      return (e[i] * std::conj(eta0_h[j]) - e[j] * std::conj(eta0_h[i])).real() /
             (2 * vacuum_impedance);
    };
    return {part(1, 2), part(2, 0), part(0, 1)};
  }
};

enum class Plane : std::uint8_t { xy, xz, yz };

/// Evenly spaced points on a parallelogram, with corners at `origin`, `origin + across` and
/// `origin + up`.
struct Grid {
  Point origin{};
  Point across{};
  Point up{};
  std::size_t columns = 1;
  std::size_t rows = 1;

  /// A square through the centre. The plane's first axis runs across, and its second up.
  static Grid cut(Plane plane, Length half_width, std::size_t points_per_side) {
    const double side = 2 * half_width.metres();
    const Point across = plane == Plane::yz ? Point{0, side, 0} : Point{side, 0, 0};
    const Point up = plane == Plane::xy ? Point{0, side, 0} : Point{0, 0, side};
    return {{-(across.x + up.x) / 2, -(across.y + up.y) / 2, -(across.z + up.z) / 2},
            across,
            up,
            points_per_side,
            points_per_side};
  }

  [[nodiscard]] Point point(std::size_t column, std::size_t row) const {
    // Counting from the middle makes mirrored points exact, so that they share their radial work.
    const auto offset = [](std::size_t index, std::size_t count) {
      const auto last = static_cast<double>(count - 1);
      return count > 1 ? (static_cast<double>(index) - (last / 2)) / last : -0.5;
    };
    const double a = offset(column, columns);
    const double b = offset(row, rows);
    const auto along = [a, b](double start, double first, double second) {
      return (start + ((first + second) / 2)) + (a * first) + (b * second);
    };
    return {along(origin.x, across.x, up.x), along(origin.y, across.y, up.y),
            along(origin.z, across.z, up.z)};
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
