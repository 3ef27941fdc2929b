// What the heading of a table's column means.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/table_cells.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

enum class Property : std::uint8_t { unknown, axis, index, eps, mu };

enum class Part : std::uint8_t {
  real,       ///< Or the whole complex number.
  loss,       ///< k or ε″, which are positive for loss in either convention.
  imaginary,  ///< Its sign depends on the convention.
  tangent,    ///< ε″/ε′
};

struct Column {
  std::string heading{};
  Property property = Property::unknown;
  Part part = Part::real;
  std::string unit{};  ///< Of an axis, as it was written.
};

/// A unit of wavelength, frequency, photon energy or wavenumber.
struct AxisUnit {
  bool is_wavelength = false;
  int exponent = 0;
  double factor = 1;

  friend bool operator==(const AxisUnit&, const AxisUnit&) = default;
  [[nodiscard]] Frequency of(const Decimal& number) const {
    const double value = number.value(exponent) * factor;
    return is_wavelength ? wavelength(metres(value)) : hertz(value);
  }
};

inline std::optional<AxisUnit> find_axis_unit(std::string_view name) {
  // Headings such as FREQ (MHZ) and freq_ghz have no letter case to go by.
  const bool capitals = std::ranges::none_of(name, [](char c) { return c >= 'a'; });
  const bool caseless = capitals || name == lower_case(name);
  const auto is = [&](std::string_view names) {
    return caseless ? is_among(lower_case(name), lower_case(names)) : is_among(name, names);
  };
  constexpr double hertz_per_electronvolt = 1.602176634e-19 / 6.62607015e-34;
  if (is("eV")) return AxisUnit{false, 0, hertz_per_electronvolt};
  if (is("meV") && !capitals) return AxisUnit{false, -3, hertz_per_electronvolt};
  if (is("cm-1")) return AxisUnit{false, 2, speed_of_light};
  if (is("Angstrom Angstroms")) return AxisUnit{true, -10};
  if (is("Micron Microns micrometer micrometers micrometre micrometres")) return AxisUnit{true, -6};
  if (is("nanometer nanometers nanometre nanometres")) return AxisUnit{true, -9};
  for (const Unit& unit : units) {
    const bool is_length = unit.dimension == Dimension::length;
    if ((is_length || unit.dimension == Dimension::frequency) && is(unit.names)) {
      return AxisUnit{is_length, unit.exponent};
    }
  }
  return std::nullopt;
}

/// The words of a heading, with symbols spelled one way and punctuation dropped.
inline std::vector<std::string> heading_words(std::string_view heading) {
  using Spelling = std::pair<std::string_view, std::string_view>;
  static constexpr std::array<Spelling, 19> spellings{{{"1/cm", "cm-1"},
                                                       {"cm-1", "cm-1"},
                                                       {"cm^-1", "cm-1"},
                                                       {"cm⁻¹", "cm-1"},
                                                       {"cm\u22121", "cm-1"},
                                                       {"CM-1", "cm-1"},
                                                       {"\"", "''"},
                                                       {"″", "''"},
                                                       {"”", "''"},
                                                       {"′", "'"},
                                                       {"’", "'"},
                                                       {"\u00B5", "u"},
                                                       {"\u03BC", "u"},
                                                       {"ε", "eps"},
                                                       {"ϵ", "eps"},
                                                       {"₁", "1"},
                                                       {"₂", "2"},
                                                       {"（", ""},
                                                       {"）", ""}}};
  std::vector<std::string> words(1);
  skip_space(heading);
  while (!heading.empty()) {
    const auto leads = [&](const Spelling& s) { return heading.starts_with(s.first); };
    const auto* const known = std::ranges::find_if(spellings, leads);
    const std::string_view first = heading.substr(0, 1);
    const bool mark = first.find_first_of("()[]{}_/,.:-\\") == 0;
    const auto [typed, meant] =
        known != spellings.end() ? *known : Spelling{first, mark ? "" : first};
    words.back() += meant;
    heading.remove_prefix(typed.size());
    const std::size_t size = heading.size();
    skip_space(heading);
    if (meant.empty() || heading.size() != size) words.emplace_back();
  }
  std::erase(words, "");
  return words;
}

inline constexpr std::string_view wavelength_names =
    "wavelength wavelengths wl wvl wave lambda lambda0 lam λ λ0 λ₀";
inline constexpr std::string_view frequency_names = "frequency freq f nu ν energy wavenumber";

/// A name of the axis, a unit, or a name and then something that should be its unit.
inline std::optional<Column> as_axis(std::vector<std::string> words) {
  std::erase_if(words, [](const std::string& word) {
    return is_among(lower_case(word), "in vacuum photon length");
  });
  if (words.empty() || words.size() > 2) return std::nullopt;
  const std::string name = lower_case(words.front());
  const bool named = is_among(name, wavelength_names) || is_among(name, frequency_names);
  const bool has_unit = find_axis_unit(words.back()).has_value();
  if (words.size() == 1 ? !named && !has_unit : !named && !(name == "e" && has_unit)) {
    return std::nullopt;
  }
  return Column{.property = Property::axis, .unit = words.size() > 1 || !named ? words.back() : ""};
}

inline std::optional<Column> as_property(const std::vector<std::string>& words) {
  std::string name;
  for (const std::string& word : words) {
    const std::string lower = lower_case(word);
    if (!is_among(lower, "part of relative rel complex")) name += lower;
  }
  if (is_among(name, "k κ kappa extinction extinctioncoefficient extinctioncoefficientk")) {
    return Column{{}, Property::index, Part::loss};
  }
  if (is_among(name, "tand tanδ tandelta losstangent df tande tandeltae")) {
    return Column{{}, Property::eps, Part::tangent};
  }
  if (is_among(name, "tandm tandeltam tanδm magneticlosstangent")) {
    return Column{{}, Property::mu, Part::tangent};
  }
  constexpr std::array<std::pair<Property, std::string_view>, 3> stems{
      {{Property::index, "n index refractiveindex refractiveindexn indexrefraction"},
       {Property::eps, "e er eps epsr epsilon epsilonr permittivity dielectricconstant dk"},
       {Property::mu, "u ur mu mur permeability"}}};
  constexpr std::array<std::pair<Part, std::string_view>, 3> marks{
      {{Part::real, "' 'r 1 p re real"},
       {Part::loss, "'' ''r 2 pp"},
       {Part::imaginary, "i im imag imaginary"}}};
  for (const auto& [property, stem] : stems) {
    if (is_among(name, stem)) return Column{{}, property, Part::real};
    for (std::size_t cut = 1; cut < name.size(); ++cut) {
      const std::string_view head = std::string_view(name).substr(0, cut);
      const std::string_view tail = std::string_view(name).substr(cut);
      for (const auto& [part, mark] : marks) {
        // n1 and n2 are two indices more often than the parts of one.
        if (property == Property::index && is_digit(tail.front())) continue;
        if ((is_among(head, stem) && is_among(tail, mark)) ||
            (cut > 1 && is_among(head, mark) && is_among(tail, stem))) {
          return Column{{}, property, part};
        }
      }
    }
  }
  return std::nullopt;
}

inline Column column_headed(std::string_view heading) {
  std::optional<Column> column;
  if (heading.size() <= 60) {
    const std::vector<std::string> words = heading_words(heading);
    column = as_property(words);
    if (!column) column = as_axis(words);
  }
  Column result = column.value_or(Column{});
  result.heading = heading;
  return result;
}

/// Blanks stand both between headings and within them, so each takes as many words as make sense.
inline std::vector<Column> columns_between_blanks(const std::vector<std::string>& words) {
  std::vector<Column> columns;
  for (std::size_t first = 0; first < words.size();) {
    Column best = column_headed(words[first]);
    std::size_t end = first + 1;
    std::string heading = words[first];
    for (std::size_t last = first + 1; last < std::min(first + 4, words.size()); ++last) {
      heading += " " + words[last];
      const Column longer = column_headed(heading);
      const bool bracketed = last == end && words[last].find_first_of("([") == 0;
      const bool fits = longer.property == Property::axis
                            ? longer.unit.empty() || find_axis_unit(longer.unit)
                            : longer.property != Property::unknown;
      if (!fits && !bracketed) continue;
      best = longer;
      end = last + 1;
    }
    columns.push_back(best);
    first = end;
  }
  return columns;
}

/// The columns that a line names, if they include an axis and a property.
inline std::optional<std::vector<Column>> as_header(std::string_view line) {
  if (line.size() > 4096) return std::nullopt;
  for (const char separator : separators) {
    const std::vector<std::string> cells = split_cells(line, separator);
    std::vector<Column> columns;
    if (separator == ' ') {
      columns = columns_between_blanks(cells);
    } else if (cells.size() > 1) {
      for (const std::string& cell : cells) columns.push_back(column_headed(cell));
    }
    const auto has = [&](const auto& test) { return std::ranges::any_of(columns, test); };
    if (has([](const Column& c) { return c.property == Property::axis; }) &&
        has([](const Column& c) { return c.property > Property::axis; })) {
      return columns;
    }
  }
  return std::nullopt;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
