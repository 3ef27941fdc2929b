// Reads a sheet's impedance or admittance against frequency, as a simulator exports it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "cloak/io/detail/table/axis_units.hpp"
#include "cloak/io/detail/table/cells.hpp"
#include "cloak/io/quantity.hpp"
#include "cloak/io/text.hpp"
#include "cloak/sheet/tabulated_sheet.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// The words of a heading such as "Freq [GHz]" or "f_GHz".
inline Cells words_of_heading(std::string_view heading) {
  Cells words;
  while (!heading.empty()) {
    const std::size_t end = std::min(heading.find_first_of(" \t,;|\"_/()[]"), heading.size());
    if (end > 0) words.push_back(heading.substr(0, end));
    heading.remove_prefix(std::min(end + 1, heading.size()));
  }
  return words;
}

/// The unit of the first column, if the header names one. Refuses columns in another form.
inline std::string_view unit_in_sheet_header(std::string_view header) {
  std::string_view unit;
  for (const std::string_view word : words_of_heading(header)) {
    const auto other = find_unit(word);
    const bool scaled =
        other && other->exponent != 0 &&
        (other->dimension == Dimension::resistance || other->dimension == Dimension::conductance);
    if (scaled || is_among(lower_case(word), "mag magnitude abs phase ang angle deg db s11 s21")) {
      throw Error(Cause::invalid_input, "its header has " + quote(word) +
                                            ", but the columns must be the real and the imaginary "
                                            "part, in ohms or in siemens");
    }
    if (unit.empty() && find_axis_unit(word)) unit = word;
  }
  return unit;
}

/// The parts that the header names, in order: 'r' for real and 'i' for imaginary. Refuses the
/// headings of an admittance where an impedance is wanted, and the reverse.
inline std::string parts_in_sheet_header(std::string_view header, Dimension wanted) {
  std::string parts;
  for (const std::string_view typed : words_of_heading(header)) {
    const std::string word = lower_case(typed);
    const bool ohms = is_among(word, "z zs r x ohm ohms Ω impedance resistance reactance");
    const bool siemens = is_among(word, "y ys g b s siemens admittance conductance susceptance");
    if (wanted == Dimension::resistance ? siemens : wanted == Dimension::conductance && ohms) {
      throw Error(Cause::invalid_input, "its header has " + quote(typed) + ", so read it as an " +
                                            (ohms ? "impedance" : "admittance"));
    }
    const bool real = is_among(word, "re real r g resistance conductance");
    if (!real && !is_among(word, "im imag imaginary x b reactance susceptance")) continue;
    if (!parts.ends_with(real ? 'r' : 'i')) parts += real ? 'r' : 'i';
  }
  return parts;
}

/// From the one or two cells that follow the frequency.
inline Complex sheet_value(const std::vector<std::string>& cells, const std::string& parts) {
  if (cells.size() == 2) {
    if (parts == "ir") return {parse_real(cells[1]), parse_real(cells[0])};
    if (parts.empty() || parts == "ri") return {parse_real(cells[0]), parse_real(cells[1])};
  } else if (parts.size() < 2) {
    const Complex value = parse_complex(cells[0]);
    return parts == "i" && value.imag() == 0 ? Complex(0, value.real()) : value;
  }
  throw Error(Cause::invalid_input,
              "the header's parts do not fit its cells; name them as in 'f [GHz], re, im'");
}

inline TabulatedSheet::Row sheet_row(std::string_view line, std::string_view unit,
                                     const std::string& parts) {
  const char separator = *std::find_if(separators.begin(), separators.end() - 1, [&](char c) {
    return line.find(c) != std::string_view::npos;
  });
  const Cells cells = split_cells(line, separator);
  if (cells.size() != 2 && cells.size() != 3) {
    throw Error(
        Cause::invalid_input,
        "a row has a frequency and a complex value, or its real and imaginary part, but this has " +
            std::to_string(cells.size()) + " cells");
  }
  const auto number = [](std::string_view cell) {
    std::string plain(cell);
    std::ranges::replace(plain, ',', '.');
    return plain;
  };
  const std::string_view own = unit_in(cells[0]);
  const auto axis = find_axis_unit(own.empty() ? unit : own);
  if (!axis) {
    throw Error(Cause::invalid_input,
                "the unit of its first column is not known; name it in the header, as in 'f "
                "[GHz]', or give unit");
  }
  const std::string first = number(cells[0].substr(0, cells[0].size() - own.size()));
  std::string_view rest = trimmed(first);
  const auto place = take_decimal(rest);
  if (!place || !rest.empty()) refuse_text(cells[0], "a frequency or a wavelength");
  std::vector<std::string> values{number(cells[1])};
  if (cells.size() == 3) values.push_back(number(cells[2]));
  return {axis->of(place->value(axis->exponent)), sheet_value(values, parts)};
}

}  // namespace detail

/// Each row has a frequency or a wavelength, and then a complex value or its two parts. `unit` is
/// that of the first column, where neither the header nor the cells name it. With the `wanted`
/// resistance or conductance, a header of the other kind is refused. Messages start with `name`.
inline std::vector<TabulatedSheet::Row> parse_sheet_table(std::string_view text,
                                                          const std::string& name,
                                                          std::string_view unit = {},
                                                          Dimension wanted = Dimension::none) {
  return detail::reading(name, [&] {
    std::vector<TabulatedSheet::Row> rows;
    std::string_view header;
    bool is_remark = false;  // The header is a comment, which may be any text.
    std::string parts;
    for (std::size_t number = 1; !text.empty(); ++number) {
      std::string_view line = trimmed(detail::take_line(text));
      if (detail::is_filler(line)) continue;
      const bool comment = detail::take_comment_marks(line);
      const std::size_t start = line.find_first_not_of("\" .+");
      if (start == std::string_view::npos) continue;
      if (rows.empty() && (comment || !detail::is_digit(line[start]))) {
        header = line;
        is_remark = comment;
        continue;
      }
      if (comment) continue;
      if (rows.empty()) {
        const std::string_view named = detail::unit_in_sheet_header(header);
        if (!is_remark || !named.empty()) parts = detail::parts_in_sheet_header(header, wanted);
        if (unit.empty()) unit = named;
        if (!named.empty() && detail::find_axis_unit(named) != detail::find_axis_unit(unit)) {
          throw Error(Cause::invalid_input, "its header says " + quote(named) + ", but unit is " +
                                                quote(unit) + "; keep one");
        }
      }
      rows.push_back(detail::reading(detail::line_name(number), [&] {
        return detail::sheet_row(trimmed(detail::without_remark(line)), unit, parts);
      }));
    }
    if (rows.empty()) throw Error(Cause::invalid_input, "it has no rows of numbers");
    return rows;
  });
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
