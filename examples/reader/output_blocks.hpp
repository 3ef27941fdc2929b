// The `output` and `field` blocks.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "cloak/response/solve.hpp"
#include "reader/named_quantity.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

inline constexpr std::size_t max_angles = 1'000'000;
inline constexpr int max_orders = 100'000;
inline constexpr std::size_t max_points_per_side = 4096;

struct OutputBlock {
  Selection where{};  ///< Its layers and coefficients wait until the body is known.
  bool coefficients = false;
  bool layer_absorption = false;
  bool orientation_average = false;
  std::vector<std::string> quantities{};  ///< Further results, by name.
};

struct FieldBlock {
  Plane plane = Plane::xy;
  std::optional<Length> half_width{};  ///< By default it takes in the bodies and the sources.
  std::size_t points_per_side = 301;
  FieldPart part = FieldPart::total;
};

std::vector<Angle> read_angles(const Node& node, Scope& scope);
std::vector<Point> read_points(const Node& node, Scope& scope);
OutputBlock read_output(const Node& node, const Subject& subject, Scope& scope);
FieldBlock read_field(const Node& node, Scope& scope);

}  // namespace cloak::cli
