// The `cloak` block: a transform, and how its profile is built.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cloak/scatterer.hpp"
#include "reader/component.hpp"
#include "reader/sheet.hpp"

namespace cloak::cli {

enum class TransformName : std::uint8_t { linear, concave_up, concave_down, schurig, cai };

class CloakBlock {
 public:
  /// `pairs_for` is the incident wave's polarisation, unless that is mixed.
  CloakBlock(const Node& node, std::optional<Polarization> pairs_for, Scope& scope);

  template <Geometry G>
  [[nodiscard]] Scatterer<G> around(const Scatterer<G>& hidden, const Inputs& in) const;

  /// The resonators of a cloak with `dispersion` around a body of radius `inner`, or none.
  template <Geometry G>
  [[nodiscard]] std::vector<Dispersive> rings(Length inner, const Inputs& in) const;

  [[nodiscard]] const SheetModel& sheet() const { return sheet_; }

 private:
  template <class Built>
  Built shaped(Built cloak, Length inner, const Inputs& in) const;
  void read_pairs(const Keys& keys, std::optional<Polarization> pairs_for, Scope& scope);

  Expression radius_;
  bool is_thickness_ = false;
  Expression virtual_radius_;
  TransformName transform_ = TransformName::linear;
  Expression exponent_;
  std::optional<Expression> layers_;  // None if it is continuous.
  Spacing spacing_ = Spacing::physical;
  std::optional<Pairs> pairs_;
  Expression thickness_ratio_;
  std::optional<ResonatorKeys> dispersion_;
  SheetModel sheet_;
};

}  // namespace cloak::cli
