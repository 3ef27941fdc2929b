// The `output` and `field` blocks.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "cloak/response/solve.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

inline constexpr std::size_t max_angles = 1'000'000;
inline constexpr std::size_t max_points_per_side = 4096;

struct OutputBlock {
  std::vector<Angle> angles{};
  std::vector<Point> points{};
  bool coefficients = false;
  bool layer_absorption = false;
};

struct FieldBlock {
  Plane plane = Plane::xy;
  std::optional<Length> half_width{};  ///< By default twice the body's radius.
  std::size_t points_per_side = 301;
  FieldPart part = FieldPart::total;
};

std::vector<Angle> read_angles(const Node& node, Scope& scope);
OutputBlock read_output(const Node& node, Scope& scope);
FieldBlock read_field(const Node& node, Scope& scope);

}  // namespace cloak::cli
