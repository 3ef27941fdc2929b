// Takes the readings that a body with sources and a cluster have in common.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "cloak/geometry/geometry.hpp"
#include "cloak/study/detail/near_readings.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

[[noreturn]] inline void refuse_reading(const Reading& reading, const char* reason) {
  std::string name = reading.name;
  if (reading.kind == Reading::Kind::cross_section) name = "a cross section";
  if (name.empty()) name = "this quantity";
  throw Error(Cause::invalid_input, name + reason);
}

/// `AnyResponse` is a `SourceResponse` or a `ClusterResponse`.
template <Geometry G, class AnyResponse>
class SourceReader {
  using Kind = Reading::Kind;

 public:
  SourceReader(const AnyResponse& response, const Host& host, std::size_t sources)
      : response_(&response), host_(host), sources_(sources) {}

  void read(const Reading& reading, double* out) {
    switch (reading.kind) {
      case Kind::power:
        *out = power(static_cast<SourcePower>(reading.part));
        break;
      case Kind::source_pattern:
        read_pattern(reading, *response_, out);
        break;
      case Kind::pattern_mean:
        *out = response_->radiated() / (G::dimensions == 3 ? 1.5 : 1);
        break;
      case Kind::impedance_change:
        if (static_cast<std::size_t>(reading.last) >= sources_) {
          refuse(Cause::invalid_input, "impedance_change: there is no source with the index %.0f",
                 reading.last);
        }
        for (int i = reading.first; i <= reading.last; ++i) {
          put_complex(response_->impedance_change(static_cast<std::size_t>(i)), out);
        }
        break;
      case Kind::enhancement:
        read_enhancement(reading, out);
        break;
      case Kind::field:
      case Kind::poynting:
        fields_.read(reading, *response_, host_, out);
        break;
      default:
        *out = yardstick(reading);
    }
  }

  static void read_pattern(const Reading& reading, const AnyResponse& response, double* out) {
    for (const Angle angle : reading.angles) {
      if constexpr (G::dimensions == 3) {
        *out++ = response.pattern(angle, reading.azimuth);
      } else {
        *out++ = response.pattern(angle);
      }
    }
  }

 private:
  [[nodiscard]] double power(SourcePower which) const {
    switch (which) {
      case SourcePower::radiated:
        return response_->radiated();
      case SourcePower::absorbed:
        return response_->absorbed();
      case SourcePower::scattered:
        return response_->scattered();
      default:
        return response_->emitted();
    }
  }

  [[nodiscard]] double yardstick(const Reading& reading) const {
    if (!reading.yardstick) {
      refuse_reading(reading,
                     " belongs to a plane wave; under sources, study such results as scattered, "
                     "radiated and pattern");
    }
    const bool with_loss =
        reading.kind == Kind::cross_section && reading.part == int(CrossSection::extinction);
    return response_->scattered() + (with_loss ? response_->absorbed() : 0);
  }

  /// Over the sources' own field at the same point.
  void read_enhancement(const Reading& reading, double* out) const {
    const auto total = response_->fields(reading.points, FieldPart::total, {.threads = 1});
    const auto added = response_->fields(reading.points, FieldPart::scattered, {.threads = 1});
    for (std::size_t i = 0; i < total.size(); ++i) {
      const auto& whole = FieldReader::vector_of(reading, total[i]);
      const auto& part = FieldReader::vector_of(reading, added[i]);
      out[i] = FieldReader::squared(reading.field_part == FieldPart::total ? whole : part) /
               FieldReader::squared({whole[0] - part[0], whole[1] - part[1], whole[2] - part[2]});
    }
  }

  const AnyResponse* response_;
  Host host_;
  std::size_t sources_;
  FieldReader fields_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
