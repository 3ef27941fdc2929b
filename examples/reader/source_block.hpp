// The `source` block: line sources, dipoles or beams, as functions of the parameters.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "cloak/source/source.hpp"
#include "reader/named_quantity.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// A place that may depend on the parameters.
struct PositionModel {
  std::array<Expression, 3> parts{};

  Point operator()(const Inputs& in) const { return {parts[0](in), parts[1](in), parts[2](in)}; }
};

/// [x, y] beside cylinders, and [x, y, z] beside spheres.
PositionModel read_position(const Node& node, Scope& scope);

struct SourceModel {
  bool is_beam = false;
  SourceType type = SourceType::electric;
  PositionModel position{};  ///< Of a beam, its focus.
  std::array<Expression, 3> direction{};
  Expression waist{};
  ComplexNumber strength{1.0};
};

inline Polarization polarization_of(SourceType type) {
  return type == SourceType::electric ? Polarization::tm : Polarization::te;
}

struct SourceBlock {
  Lighting lighting = Lighting::plane_wave;  ///< `beam` if all of them are.
  std::vector<SourceModel> models{};

  [[nodiscard]] bool empty() const { return models.empty(); }
  [[nodiscard]] bool has_beam() const { return std::ranges::any_of(models, &SourceModel::is_beam); }

  /// `polarization` is that of the beams.
  template <Geometry G>
  [[nodiscard]] std::vector<Source<G>> at(const Inputs& in,
                                          Polarization polarization = Polarization::tm) const {
    std::vector<Source<G>> all;
    all.reserve(models.size());
    for (const SourceModel& one : models) {
      if constexpr (G::dimensions == 3) {
        const auto& [x, y, z] = one.direction;
        all.push_back({one.position(in), {x(in), y(in), z(in)}, one.type, one.strength(in)});
      } else if (one.is_beam) {
        all.emplace_back(
            Beam{metres(one.waist(in)), one.position(in), polarization, one.strength(in)});
      } else {
        all.emplace_back(LineSource{one.position(in), one.type, one.strength(in)});
      }
    }
    return all;
  }
};

/// One source, or a list of them.
SourceBlock read_sources(const Node& node, Scope& scope);

}  // namespace cloak::cli
