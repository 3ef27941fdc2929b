// The YAML files of the refractiveindex.info database.
#pragma once

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/formats/dispersion_formulas.hpp"
#include "cloak/io/detail/formats/yaml_rows.hpp"
#include "cloak/io/detail/table/cell_numbers.hpp"
#include "cloak/io/detail/table/table.hpp"
#include "cloak/io/text.hpp"
#include "cloak/medium/tabulated.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The number in a word, times ten to the `shift`.
inline double database_number(std::string_view word, int shift = 0) {
  if (const auto number = short_decimal(word, '.')) {
    if (const auto value = number->value(shift)) return *value;
  }
  std::string_view rest = word;
  const auto number = take_decimal(rest);
  if (!number || !rest.empty()) refuse_text(word, "a number");
  return number->value(shift);
}

inline Frequency at_micrometres(std::string_view word) {
  const double length = database_number(word, -6);
  if (!(length > 0)) refuse_text(word, "a positive wavelength");
  return wavelength(metres(length));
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

inline Spectrum formula_in(const YAML::Node& entry, int number, Warnings& warnings) {
  IndexFormula formula{number};
  const std::string coefficients = text_under(entry, "coefficients");
  for (std::string_view rest = trimmed(coefficients); !rest.empty();) {
    formula.coefficients.push_back(database_number(take_cell(rest, ' ')));
  }
  const bool old_name = !entry["wavelength_range"] && entry["range"];
  const std::string ends = text_under(entry, old_name ? "range" : "wavelength_range");
  const Cells range = split_cells(ends, ' ');
  if (range.size() != 2 || formula.coefficients.empty()) {
    throw Error(Cause::invalid_input,
                "a formula needs coefficients, and two numbers as its wavelength_range");
  }
  if (formula.has_spare_coefficients()) {
    warnings.push_back("it has more coefficients than formula " + std::to_string(number) +
                       " takes; the last are not used");
  }
  const Frequency one = at_micrometres(range[0]);
  const Frequency other = at_micrometres(range[1]);
  return {[formula](Frequency f) { return formula.index(f.wavelength().metres() * 1e6); },
          std::min(one, other), std::max(one, other)};
}

/// The `count` columns that follow the wavelength.
inline std::vector<Spectrum> tables_in(std::string_view rows, std::size_t count,
                                       Warnings& warnings) {
  std::vector<std::vector<SpectrumSample>> columns(count);
  std::string_view line;
  try {
    for (Cells cells; !rows.empty();) {
      line = take_line(rows);
      split_cells(line.substr(0, line.find('#')), ' ', cells);
      if (cells.empty()) continue;
      if (cells.size() != count + 1) {
        throw Error(Cause::invalid_input, "it needs " + std::to_string(count + 1) + " numbers");
      }
      const Frequency f = at_micrometres(cells[0]);
      for (std::size_t i = 0; i < count; ++i)
        columns[i].push_back({f, database_number(cells[i + 1])});
    }
  } catch (const Error& error) {
    throw Error(error.cause(), "the row " + quote(trimmed(line)) + ": " + error.what());
  }
  std::vector<Spectrum> spectra;
  spectra.reserve(count);
  for (const auto& column : columns) spectra.push_back(joined(column, Abscissa::wavelength));
  const auto averaged =
      std::ranges::find_if(spectra, [](const Spectrum& s) { return s.averaged_at.hertz() > 0; });
  if (averaged != spectra.end()) {
    warnings.push_back("rows at the same wavelength are averaged, such as those at " +
                       show(averaged->averaged_at));
  }
  return spectra;
}

/// Gathers n and k from the entries of DATA.
class DatabaseEntries {
 public:
  explicit DatabaseEntries(const YamlRows& rows) : rows_(&rows) {}

  void read(const YAML::Node& entry) {
    const std::string type = lower_case(trimmed(text_under(entry, "type")));
    const bool is_formula =
        type.size() == 9 && type.starts_with("formula ") && is_digit(type[8]) && type[8] != '0';
    if (is_formula) {
      set(formula_, formula_in(entry, type[8] - '0', spectra_.warnings), "n");
    } else if (type == "tabulated nk") {
      const std::vector<Spectrum> both = tables(entry, 2);
      set(spectra_.real, both[0], "n");
      set(spectra_.loss, both[1], "k");
    } else if (type == "tabulated n") {
      set(spectra_.real, tables(entry, 1)[0], "n");
      has_n_alone_ = true;
    } else if (type == "tabulated k") {
      set(spectra_.loss, tables(entry, 1)[0], "k");
    } else if (type == "tabulated n2") {
      throw Error(Cause::invalid_input,
                  "it holds the nonlinear index n2, and no n; choose a file from the folder nk");
    } else {
      refuse_text(type, "a known type: tabulated nk, tabulated n, tabulated k, or formula 1 to 9");
    }
    if (formula_.at && has_n_alone_)
      throw Error(Cause::invalid_input, "an earlier entry gives n already");
    for (const auto& item : entry) {
      const std::string& key = item.first.Scalar();
      if (spectra_.warnings.size() < 20 &&
          !is_among(key, is_formula ? "type coefficients wavelength_range range" : "type data")) {
        spectra_.warnings.push_back("the key " + quote(key) + " of its " + type + " is not used");
      }
    }
  }

  Spectra finish() {
    if (!spectra_.real.at) {
      spectra_.real = formula_;
    } else if (formula_.at) {
      spectra_.warnings.emplace_back(
          "its formula for n is not used, since it has a table of both n and k");
    }
    if (!spectra_.real.at) {
      throw Error(Cause::invalid_input, "it has k but no n; choose a file that has both");
    }
    return std::move(spectra_);
  }

 private:
  static void set(Spectrum& part, Spectrum value, const std::string& name) {
    if (part.at) throw Error(Cause::invalid_input, "an earlier entry gives " + name + " already");
    part = std::move(value);
  }

  std::vector<Spectrum> tables(const YAML::Node& entry, std::size_t count) {
    const std::string data = text_under(entry, "data");
    return tables_in(rows_->behind(data), count, spectra_.warnings);
  }

  const YamlRows* rows_;
  Spectra spectra_;
  Spectrum formula_;
  bool has_n_alone_ = false;
};

inline Spectra database_spectra(std::string_view text) {
  const YamlRows rows(text);
  const auto line_of = [&](const YAML::Mark& mark) {
    return line_name(rows.line_in_file(static_cast<std::size_t>(std::max(mark.line, 0)) + 1));
  };
  DatabaseEntries entries(rows);
  try {
    const YAML::Node root = YAML::Load(rows.outline());
    const YAML::Node data = root.IsMap() ? root["DATA"] : YAML::Node();
    if (!data || !data.IsSequence() || data.size() == 0) {
      throw Error(Cause::invalid_input, "it has no DATA list, as a refractiveindex.info file has");
    }
    for (const YAML::Node& entry : data)
      reading(line_of(entry.Mark()), [&] { entries.read(entry); });
  } catch (const YAML::Exception& error) {
    throw Error(Cause::invalid_input, line_of(error.mark) + ": it is not valid YAML: " + error.msg);
  }
  return entries.finish();
}

inline bool is_database_file(std::string_view text) {
  while (!text.empty()) {
    std::string_view line = trimmed_cell(take_line(text));
    if (line.size() < 6 || is_digit(line.front())) continue;
    if (take(line, {"- type:", "{\"DATA\"", "\"DATA\":"})) return true;
    if (take(line, {"DATA:"}) && trimmed(line).starts_with('[')) return true;
    if (take(line, {"type: tabulated", "type: formula"})) return true;
  }
  return false;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
