// Reads measured materials: refractiveindex.info files, and plain tables. Link yaml-cpp to use it.
#pragma once

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/index_formula.hpp"
#include "cloak/io/material_table.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

inline std::vector<Decimal> decimals_in(std::string_view text) {
  std::vector<Decimal> numbers;
  for (skip_space(text); !text.empty(); skip_space(text)) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\n"));
    std::string_view rest = word;
    const auto number = take_decimal(rest);
    if (!number || !trimmed(rest).empty()) refuse_text(word, "a number");
    numbers.push_back(*number);
    text.remove_prefix(word.size());
  }
  return numbers;
}

inline Frequency at_micrometres(const Decimal& number) {
  if (!(number.value(-6) > 0)) refuse_text(number.digits, "a positive wavelength");
  return wavelength(metres(number.value(-6)));
}

/// The text of an entry's key. A list counts as its items between spaces.
inline std::string text_under(const YAML::Node& entry, const std::string& key) {
  const YAML::Node node = entry.IsMap() ? entry[key] : YAML::Node();
  if (!node || !(node.IsScalar() || node.IsSequence())) {
    throw Error(Cause::invalid_input, "the entry has no " + key);
  }
  std::string text = node.Scalar();
  for (const YAML::Node& item : node) {
    text += item.Scalar() + " ";
    if (text.size() > limits::max_file_size) throw Error(Cause::limit, key + " is too long");
  }
  return text;
}

inline Spectrum formula_in(const YAML::Node& entry, int number) {
  IndexFormula formula{number};
  for (const Decimal& c : decimals_in(text_under(entry, "coefficients"))) {
    formula.coefficients.push_back(c.value());
  }
  const bool old_name = !entry["wavelength_range"] && entry["range"];
  const auto range = decimals_in(text_under(entry, old_name ? "range" : "wavelength_range"));
  if (range.size() != 2 || formula.coefficients.empty()) {
    throw Error(Cause::invalid_input,
                "a formula needs coefficients, and two numbers as its wavelength_range");
  }
  const Frequency one = at_micrometres(range[0]);
  const Frequency other = at_micrometres(range[1]);
  return {[formula](Frequency f) { return formula.index(f.wavelength().metres() * 1e6); },
          std::min(one, other), std::max(one, other)};
}

/// The `count` columns that follow the wavelength.
inline std::vector<Spectrum> tables_in(const YAML::Node& entry, std::size_t count) {
  std::vector<std::vector<SpectrumSample>> columns(count);
  const std::string data = text_under(entry, "data");
  for (std::string_view rest = data; !rest.empty();) {
    const std::string_view line = trimmed(take_line(rest));
    reading("the row " + quote(line), [&] {
      const std::vector<Decimal> row = decimals_in(line.substr(0, line.find('#')));
      if (row.empty()) return;
      if (row.size() != count + 1) {
        throw Error(Cause::invalid_input, "it needs " + std::to_string(count + 1) + " numbers");
      }
      for (std::size_t i = 0; i < count; ++i) {
        columns[i].push_back({at_micrometres(row[0]), row[i + 1].value()});
      }
    });
  }
  std::vector<Spectrum> spectra;
  spectra.reserve(count);
  for (const auto& column : columns) spectra.push_back(joined(column, Abscissa::wavelength));
  return spectra;
}

inline void read_entry(const YAML::Node& entry, Spectra& spectra) {
  const auto set = [](Spectrum& part, Spectrum value, const std::string& name) {
    if (part.at) throw Error(Cause::invalid_input, "an earlier entry gives " + name + " already");
    part = std::move(value);
  };
  const std::string type = lower_case(trimmed(text_under(entry, "type")));
  if (type == "tabulated nk") {
    const std::vector<Spectrum> both = tables_in(entry, 2);
    set(spectra.real, both[0], "n");
    set(spectra.loss, both[1], "k");
  } else if (type == "tabulated n") {
    set(spectra.real, tables_in(entry, 1)[0], "n");
  } else if (type == "tabulated k") {
    set(spectra.loss, tables_in(entry, 1)[0], "k");
  } else if (type.size() == 9 && type.starts_with("formula ") && is_digit(type[8]) &&
             type[8] != '0') {
    set(spectra.real, formula_in(entry, type[8] - '0'), "n");
  } else {
    refuse_text(type, "a known type: tabulated nk, tabulated n, tabulated k, or formula 1 to 9");
  }
}

inline Spectra database_spectra(const std::string& text) {
  const auto line_of = [](const YAML::Mark& mark) {
    return line_name(static_cast<std::size_t>(std::max(mark.line, 0)) + 1);
  };
  Spectra spectra;
  try {
    const YAML::Node root = YAML::Load(text);
    const YAML::Node data = root.IsMap() ? root["DATA"] : YAML::Node();
    if (!data || !data.IsSequence() || data.size() == 0) {
      throw Error(Cause::invalid_input, "it has no DATA list, as a refractiveindex.info file has");
    }
    for (const YAML::Node& entry : data) {
      reading(line_of(entry.Mark()), [&] { read_entry(entry, spectra); });
    }
  } catch (const YAML::Exception& error) {
    throw Error(Cause::invalid_input, line_of(error.mark) + ": it is not valid YAML: " + error.msg);
  }
  if (!spectra.real.at) {
    throw Error(Cause::invalid_input, "it has k but no n; choose a file that has both");
  }
  return spectra;
}

inline bool is_database_file(std::string_view text) {
  while (!text.empty()) {
    std::string_view line = trimmed(take_line(text));
    if (take(line, {"- type:", "{\"DATA\"", "\"DATA\":"})) return true;
    if (take(line, {"DATA:"}) && trimmed(line).starts_with('[')) return true;
    if (take(line, {"type: tabulated", "type: formula"})) return true;
  }
  return false;
}

}  // namespace detail

/// Reads a refractiveindex.info file or a plain table, whichever the text is. Messages start with
/// `name`.
inline Tabulated parse_material(std::string_view text, const std::string& name,
                                const MaterialFileOptions& options = {}) {
  const std::string decoded = detail::reading(name, [&] { return detail::decode_text(text); });
  if (!detail::is_database_file(decoded)) return parse_material_table(decoded, name, options);
  return detail::reading(name, [&] {
    if (!options.unit.empty() || !options.columns.empty() ||
        options.loss_sign != LossSign::automatic) {
      throw Error(Cause::invalid_input,
                  "unit, columns and loss_sign are for plain tables; a refractiveindex.info file "
                  "is always in micrometres, with k > 0 for loss");
    }
    return Tabulated(detail::database_spectra(decoded), name, options.gain);
  });
}

/// The same for a file.
inline Tabulated read_material(const std::filesystem::path& file,
                               const MaterialFileOptions& options = {}) {
  return parse_material(read_text(file), file.string(), options);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
