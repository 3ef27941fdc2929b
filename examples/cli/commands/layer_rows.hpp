// The rows of the layer table, in numbers fit for a drawing.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "commands/workshop.hpp"

namespace cloak::cli {

/// A homogeneous region, or one sample of a graded one.
struct LayerRow {
  std::size_t layer = 0;
  double inner = 0;
  double outer = 0;
  std::string kind{};
  std::optional<double> sampled_at{};
  std::optional<Material> material{};
  std::array<double, 3> resonance{NAN, NAN, NAN};  // pole, zero and gamma
  double thickness = 0;
  Admittance sheet{};
  Make make{};
  std::string body{};  ///< Its name, in a cluster.
};

std::vector<LayerRow> layer_rows(const DesignFile& design, const BodyModel& body,
                                 const Stack& stack, const Workshop& shop);

/// Takes off the rounding of sums and products, as in 0.0004999999999999996. `size` is that of the
/// numbers from which the value came.
double tidy(double value, double size);

/// Along φ and z, where the axis has a sheet.
std::array<std::optional<Complex>, 2> ohms_of(const Admittance& sheet);

}  // namespace cloak::cli
