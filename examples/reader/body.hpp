// The host, core, layers and cloak of a design, as functions of its parameters.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "cloak/scatterer.hpp"
#include "reader/cloak_block.hpp"
#include "reader/material.hpp"
#include "reader/sheet.hpp"

namespace cloak::cli {

struct RegionModel {
  Expression size{};  ///< The outer radius, or the thickness.
  bool is_thickness = false;
  MaterialModel material{};
  SheetModel sheet{};
};

struct BodyModel {
  MaterialModel host{};
  Setting setting{};  ///< Without its host.
  std::optional<Conductor> conductor{};
  std::vector<RegionModel> regions{};  ///< The core, and the layers that are listed.
  std::optional<CloakBlock> cloak{};
  bool cloak_varies = false;  ///< Whether the block names a parameter.

  /// Whether there is anything around the body that the invisibility gain compares it with.
  [[nodiscard]] bool is_covered() const {
    return cloak || regions.size() > 1 ||
           (!conductor && !regions.empty() && !regions.front().sheet.empty());
  }

  template <Geometry G>
  [[nodiscard]] Scatterer<G> scatterer(std::span<const double> values) const;
};

/// The host and the setting, which all the bodies of a design share.
void read_surroundings(const Keys& top, BodyModel& body, Scope& scope);
/// The core, the layers and the cloak.
void read_regions(const Keys& keys, std::optional<Polarization> polarization, BodyModel& body,
                  Scope& scope);
BodyModel read_body(const Keys& top, std::optional<Polarization> polarization, Scope& scope);

/// Builds stacks quickly, on any number of threads. What no parameter touches is built once, and
/// the rest is written over it.
template <Geometry G>
class StackBuilder {
 public:
  explicit StackBuilder(const BodyModel& body);

  void fill(std::span<const double> values, Frequency f, Stack& out, bool bare = false) const;

 private:
  struct Frames {
    Scatterer<G> whole;
    Scatterer<G> bare;
  };

  /// A cloak's layers come from the library, which has to build them anew when they change.
  [[nodiscard]] const Scatterer<G>& rebuilt(std::span<const double> values, bool bare) const;

  /// What no parameter touches.
  void fill_frame(Frequency f, Stack& out, bool bare) const;

  const BodyModel* body_;
  std::shared_ptr<const Frames> frames_;  // None if the cloak or the host varies.
  std::vector<std::size_t> moving_;       // The regions whose radius varies.
  std::vector<std::size_t> changing_;     // Those whose material does.
  std::vector<std::size_t> covered_;      // Those whose sheet may.
  std::size_t identity_;
};

}  // namespace cloak::cli
