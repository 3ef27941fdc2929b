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

/// Where a result with several values is to be read.
struct Selection {
  std::vector<Angle> angles{};
  std::vector<Point> points{};
  std::vector<int> orders{};  ///< If empty, all up to `multipoles`, `legendre` or `coefficients`.
  std::vector<int> layers{};
  std::optional<int> multipoles{};
  std::optional<int> legendre{};
  std::optional<int> coefficients{};
};

/// What a result's values run over.
enum class Along : std::uint8_t { nothing, angles, points, orders, layers };

/// The key that lists them.
const char* key_of(Along along);

struct NamedQuantity {
  std::string name = "scattering";
  Quantity quantity{};
  Measure measure = Measure::cross_section;
  Along along = Along::nothing;
  /// Each angle in degrees, order or layer. Points count from 1. A vector has three values at each.
  std::vector<double> places{};

  [[nodiscard]] bool is_vector() const {
    return along == Along::points && quantity.size() > places.size();
  }
  /// Such as "30°" or "n = 2", and empty for a result with no places.
  [[nodiscard]] std::string place(std::size_t value) const;
};

/// Such as `backscatter`, `bistatic.e_plane` or `reduction.backscatter`. An underscore may stand
/// for a dot. Throws an `Error` that says what is unknown or missing.
NamedQuantity quantity_named(std::string_view name, const Selection& where, bool sphere);

/// The same, but a complex result is refused.
NamedQuantity real_quantity_named(std::string_view name, const Selection& where, bool sphere);

}  // namespace cloak::cli
