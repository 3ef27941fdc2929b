// All that `cloak solve` reports, in one shape for both geometries.
#pragma once

#include <array>
#include <optional>
#include <ostream>
#include <utility>
#include <vector>

#include "commands/common.hpp"

namespace cloak::cli {

/// Patterns and coefficients have two parts: co and cross, or their like for a sphere.
template <class T>
using Parts = std::array<std::vector<T>, 2>;

struct Solution {
  Stack stack{};
  CrossSections cross_sections{};
  CrossSections efficiencies{};
  std::optional<double> bare_scattering{};
  int modes = 0;
  double error_estimate = 0;

  Complex blockage_width{};       ///< Cylinder.
  double asymmetry = 0;           ///< Sphere.
  double radiation_pressure = 0;  ///< Sphere.
  std::vector<Mueller<>> mueller{};

  Parts<double> bistatic{};
  Parts<Complex> amplitude{};
  std::vector<int> orders{};
  Parts<Complex> coefficients{};
  std::vector<double> layer_absorption{};
  std::vector<Field> fields{};

  [[nodiscard]] double gain() const { return *bare_scattering / cross_sections.scattering; }
};

void write_entries(const DesignFile& design, const Solution& solution, Json& json);
void write_csv(const DesignFile& design, const Solution& solution, std::ostream& out);
void write_text(const DesignFile& design, const Solution& solution, std::ostream& out);

/// The entries of one point's object.
void write_field(const Point& point, const Field& field, Json& json);

}  // namespace cloak::cli
