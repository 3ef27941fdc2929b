// Every result by its name, which is its key in the JSON of `cloak solve`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cloak/study/quantity.hpp"
#include "reader/result_unit.hpp"

namespace cloak::cli {

/// An emitter is a line source or a dipole.
enum class Lighting : std::uint8_t { plane_wave, emitter, beam };

/// What is solved, which settles the results that there are.
struct Subject {
  bool sphere = false;
  Lighting lighting = Lighting::plane_wave;
  std::size_t sources = 0;
  std::size_t bodies = 0;  ///< Of a cluster, and otherwise 0.

  [[nodiscard]] bool under_plane_wave() const { return lighting == Lighting::plane_wave; }
  /// The result that a study is about, unless it names another.
  [[nodiscard]] const char* usual_result() const {
    return under_plane_wave() ? "scattering" : "scattered";
  }
};

/// Where a result with several values is to be read.
struct Selection {
  std::vector<Angle> angles{};
  std::vector<Point> points{};
  std::vector<int> orders{};  ///< If empty, all up to `multipoles`, `legendre` or `coefficients`.
  std::vector<int> layers{};
  std::optional<int> multipoles{};
  std::optional<int> legendre{};
  std::optional<int> coefficients{};
  std::vector<int> bodies{};   ///< From 1. If empty, all.
  std::vector<int> sources{};  ///< Likewise.
  std::optional<double> own_yield{};
  Subject subject{};
};

/// What a result's values run over.
enum class Along : std::uint8_t { nothing, angles, points, orders, layers, bodies, sources };

/// The key that lists them.
const char* key_of(Along along);

struct NamedQuantity {
  std::string name = "scattering";
  Quantity quantity{};
  Measure measure = Measure::cross_section;
  Along along = Along::nothing;
  /// Each angle in degrees, order or layer. Points, bodies and sources count from 1. A vector has
  /// three values at each.
  std::vector<double> places{};

  [[nodiscard]] bool is_vector() const {
    return along == Along::points && quantity.size() > places.size();
  }
  /// Such as "30°" or "n = 2", and empty for a result with no places.
  [[nodiscard]] std::string place(std::size_t value) const;
};

/// Such as `backscatter`, `bistatic.e_plane` or `reduction.backscatter`. An underscore may stand
/// for a dot. Throws an `Error` that says what is unknown or missing.
NamedQuantity quantity_named(std::string_view name, const Selection& where);

/// The same, but a complex result is refused.
NamedQuantity real_quantity_named(std::string_view name, const Selection& where);

}  // namespace cloak::cli
