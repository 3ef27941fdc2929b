// A whole design file, read and checked.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cloak/study/scene.hpp"
#include "reader/bodies_block.hpp"
#include "reader/distribution_block.hpp"
#include "reader/optimize_block.hpp"
#include "reader/output_blocks.hpp"
#include "reader/study_blocks.hpp"
#include "reader/sweep_block.hpp"
#include "reader/wave.hpp"

namespace cloak::cli {

/// A file without the key `version` has version 1, in every release.
inline constexpr int format_version = 1;

struct DesignFile {
  std::unique_ptr<const Node> root{};
  Scope scope{};
  std::vector<Parameter> parameters{};
  std::vector<bool> in_use{};   ///< For each parameter: whether the body or the wave depends on it.
  std::vector<bool> in_body{};  ///< Whether the body does.
  Wave wave{};
  BodyModel body{};  ///< Of a cluster, the first.
  BodiesBlock bodies{};
  SourceBlock sources{};
  Options options{};
  OutputBlock output{};
  FieldBlock field{};
  std::vector<SweepAxis> sweep{};
  OptimizeBlock optimize{};
  BandwidthBlock band{};
  ToleranceBlock tolerance{};
  DistributionBlock distribution{};
  ClusterWatch watch{};  ///< The front end may set it, for the studies of `bodies`.

  [[nodiscard]] int dimensions() const { return scope.sphere ? 3 : 2; }
  /// Whether it is anything but one body under a plane wave.
  [[nodiscard]] bool has_scene() const { return !bodies.empty() || !sources.empty(); }
  /// Whether any body differs from its bare self.
  [[nodiscard]] bool is_covered() const;
  /// Beams have the design's own polarisation.
  template <Geometry G>
  [[nodiscard]] std::vector<Source<G>> sources_at(Values values) const {
    return sources.at<G>({values}, wave.polarization.pure.value_or(Polarization::tm));
  }
  [[nodiscard]] const Node& node_of_parameter(std::size_t index) const;
  [[nodiscard]] Dimension dimension_of_parameter(std::size_t index) const;
  [[nodiscard]] const TypedUnit& unit_of_parameter(std::size_t index) const;
  /// The top-level entry with this key, or else the root.
  [[nodiscard]] const Node& block(std::string_view key) const;

  /// These refuse a design that lacks what they need.
  void require_value(std::size_t parameter) const;
  /// For a mean: a distributed parameter needs none, and one that shapes a distribution does.
  void require_value_for_mean(std::size_t parameter) const;
  void require_frequency() const;
  [[nodiscard]] const std::vector<double>& values() const;
  [[nodiscard]] Frequency frequency() const;

  /// The warning for a parameter that nothing depends on.
  [[nodiscard]] std::string unused_warning(std::size_t parameter) const;

  /// Throws an error of the library again, with the line and the key that it is about.
  [[noreturn]] void blame(const Error& error) const;
};

/// `folder` is where material files are looked for, and `settings` are those of --set.
DesignFile parse_design(std::string text, const std::string& name,
                        const std::optional<std::filesystem::path>& folder,
                        std::span<const std::string> settings = {});

/// "-" is standard input.
DesignFile read_design(const std::string& file, std::span<const std::string> settings = {});

/// The design as YAML with these values for its parameters, for a file in `folder`.
std::string with_values(const DesignFile& design, std::span<const double> values,
                        const std::filesystem::path& folder);

}  // namespace cloak::cli
