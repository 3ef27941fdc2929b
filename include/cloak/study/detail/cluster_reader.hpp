// Takes readings from a cluster, and solves only for what they need.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "cloak/cluster/solve.hpp"
#include "cloak/study/detail/scene_readings.hpp"
#include "cloak/study/parameter.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <Geometry G>
class ClusterReader {
  static constexpr bool sphere = G::dimensions == 3;
  using Kind = Reading::Kind;
  using Sources = SourceReader<G, ClusterResponse<G>>;

 public:
  /// The arguments must outlive it. `solved` is their response, if that is known.
  ClusterReader(const ClusterStack& stack, const ClusterLighting<G>& lighting,
                const ClusterOptions& options, const RunOptions& run,
                std::optional<ClusterResponse<G>> solved = {})
      : stack_(&stack),
        lighting_(&lighting),
        options_(&options),
        run_(&run),
        response_(std::move(solved)) {}

  void read(std::span<const PlacedReading> readings, double* row) {
    for (const PlacedReading& placed : readings) {
      if (placed.reading->kind != Kind::error_estimate) read(*placed.reading, row + placed.offset);
    }
    // It covers all that the other readings have solved for.
    for (const PlacedReading& placed : readings) {
      if (placed.reading->kind != Kind::error_estimate) continue;
      if (!average_) response();
      row[placed.offset] = error_so_far();
    }
  }

  /// The largest estimate among the solves that the readings have taken.
  [[nodiscard]] double error_so_far() const {
    const double of_average = average_ ? average_->error_estimate : 0;
    if (!response_) return of_average;
    return std::max({of_average, response_->error_estimate(),
                     has_fields_ ? response_->field_error_estimate(*run_) : 0});
  }

 private:
  const ClusterResponse<G>& response() {
    if (!response_) response_ = solve<G>(*stack_, *lighting_, *options_, *run_);
    return *response_;
  }

  [[nodiscard]] const Stack& first() const { return stack_->members.front().stack; }

  void read(const Reading& reading, double* out) {
    switch (reading.kind) {
      case Kind::shadow:
        *out = 0;
        for (const MemberStack& member : stack_->members) {
          *out += static_cast<double>(member.positions.size()) *
                  G::shadow(member.stack.regions.back().radius);
        }
        break;
      case Kind::wavelength:
        *out = first().frequency.wavelength().metres();
        break;
      case Kind::regions:
        *out = 0;
        for (const MemberStack& member : stack_->members) {
          *out = std::max(*out, static_cast<double>(member.stack.regions.size()));
        }
        break;
      case Kind::modes:
        *out = response().modes();
        break;
      case Kind::body_absorption:
        put_range(reading, response().body_absorption(), out);
        break;
      case Kind::orientation_average:
        *out = average(static_cast<CrossSection>(reading.part));
        break;
      case Kind::layer_absorption:
        refuse_reading(reading, " belongs to one body; a cluster has body_absorption");
      default:
        read_lit(reading, out);
    }
  }

  /// The readings that depend on the kind of lighting.
  void read_lit(const Reading& reading, double* out) {
    const ClusterResponse<G>& solved = response();
    if (!reading.points.empty() && !std::exchange(has_fields_, true)) {
      // This is the long solve for the near field, so it gets the caller's threads and progress.
      static_cast<void>(solved.field_error_estimate(*run_));
    }
    if (lighting_->wave() == nullptr) {
      if (!sources_) sources_.emplace(solved, first().host, lighting_->sources().size());
      sources_->read(reading, out);
    } else if (!reading.points.empty()) {
      fields_.read(reading, solved, first().host, out);
    } else {
      read_far(reading, solved, out);
    }
  }

  static void read_far(const Reading& reading, const ClusterResponse<G>& solved, double* out) {
    switch (reading.kind) {
      case Kind::cross_section: {
        const auto [scattering, extinction, absorption, backscatter] = solved.cross_sections();
        *out = std::array{scattering, extinction, absorption,
                          backscatter}[static_cast<std::size_t>(reading.part)];
        break;
      }
      case Kind::strength:
        *out = mean_square_amplitude(solved);
        break;
      case Kind::blockage:
        if constexpr (!sphere) put_complex(solved.blockage_width(), out);
        break;
      case Kind::amplitude:
        for (const Angle angle : reading.angles) {
          const auto [first_part, second_part] = solved.amplitude(angle);
          put_complex(reading.part % 2 == 0 ? first_part : second_part, out);
        }
        break;
      case Kind::pattern:
        for (const Angle angle : reading.angles) {
          *out++ = part_of(solved.bistatic(angle), static_cast<PatternPart>(reading.part));
        }
        break;
      case Kind::source_pattern:
        Sources::read_pattern(reading, solved, out);
        break;
      case Kind::pattern_mean:
        *out = solved.scattering() /
               (sphere ? 1 : std::sin(solved.lighting().wave()->theta.radians()));
        break;
      case Kind::power:
      case Kind::impedance_change:
        refuse_reading(reading, " needs a source, and this cluster is under a plane wave");
      default:
        refuse_reading(reading, " belongs to one body, not to a cluster");
    }
  }

  static double part_of(const typename ClusterResponse<G>::Pattern& pattern, PatternPart part) {
    if constexpr (sphere) {
      if (part == PatternPart::total) return (pattern.e_plane + pattern.h_plane) / 2;
      return part == PatternPart::e_plane ? pattern.e_plane : pattern.h_plane;
    } else {
      if (part == PatternPart::total) return pattern.co + pattern.cross;
      return part == PatternPart::co ? pattern.co : pattern.cross;
    }
  }

  static double mean_square_amplitude(const ClusterResponse<G>& solved) {
    const Stack& one = solved.stack().members.front().stack;
    const double k = one.frequency.wavenumber() * std::sqrt(one.host.eps * one.host.mu);
    return solved.scattering() / area_unit(k, G::dimensions - 2) / (sphere ? 2 : 1);
  }

  double average(CrossSection of) {
    if constexpr (sphere) {
      require(lighting_->wave() != nullptr, "orientation_average: it belongs to a plane wave");
      if (!average_) average_ = orientation_average<G>(*stack_, *options_, *run_);
      if (of == CrossSection::scattering) return average_->scattering;
      return of == CrossSection::extinction ? average_->extinction : average_->absorption;
    } else {
      return 0;  // The plan has refused it.
    }
  }

  const ClusterStack* stack_;
  const ClusterLighting<G>* lighting_;
  const ClusterOptions* options_;
  const RunOptions* run_;
  std::optional<ClusterResponse<G>> response_;
  std::optional<OrientationAverage> average_;
  std::optional<Sources> sources_;
  FieldReader fields_;
  bool has_fields_ = false;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
