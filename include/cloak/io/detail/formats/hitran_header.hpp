// The lines above a block of HITRAN's aerosol indices, which say what its columns hold.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/file_start.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct HitranHeader {
  bool microns_first = false;
  Cells headings{};  ///< After the two axes.
  Cells names{};     ///< Of the samples, where they stand in place of the headings.
};

/// The part that a heading such as "real", "imag238" or "rnw81t298" names. This takes it off.
inline std::optional<Part> take_hitran_part(std::string_view& heading) {
  const std::string lower = lower_case(heading);
  std::string_view rest = lower;
  const bool real = take(rest, {"real", "rn"});
  if (!real && !take(rest, {"imaginary", "imag", "ri"})) return std::nullopt;
  heading.remove_prefix(lower.size() - rest.size());
  return real ? Part::real : Part::loss;
}

/// A line such as "Real indices of …" `above` it may stand for the headings.
inline std::optional<HitranHeader> as_hitran_header(std::string_view line, std::string_view above) {
  take_comment_marks(line);
  const Cells fields = fields_of(line);
  if (fields.size() < 3) return std::nullopt;
  const auto is_microns = [](std::string_view word) {
    return is_among(lower_case(word), "microns micron");
  };
  const bool microns_first = is_microns(fields[0]);
  if (!is_microns(fields[microns_first ? 0 : 1]) ||
      lower_case(fields[microns_first ? 1 : 0]) != "cm-1")
    return std::nullopt;
  HitranHeader header{microns_first};
  for (std::string_view heading : std::span(fields).subspan(2)) {
    if (is_among(lower_case(heading), "index indices part")) continue;
    header.headings.push_back(heading);
  }
  const auto is_part = [](std::string_view heading) {
    return take_hitran_part(heading).has_value();
  };
  if (header.headings.empty()) return std::nullopt;
  if (std::ranges::all_of(header.headings, is_part)) return header;
  const Cells title = fields_of(above);
  const auto is_known = [](std::string_view heading) { return column_headed(heading).is_read(); };
  if (title.size() < 2 || !is_among(lower_case(title[0]), "real imaginary") ||
      !is_among(lower_case(title[1]), "index indices refractive") ||
      std::ranges::any_of(header.headings, is_known))
    return std::nullopt;
  header.names = std::exchange(header.headings, {title[0]});
  return header;
}

/// Names such as "6 mm" hold a space, and have more than one between them.
inline Cells sample_names(std::string_view line, std::size_t samples) {
  const Cells words = fields_of(line);
  Cells names;
  for (const std::string_view word : words) {
    if (!names.empty() && std::string_view(names.back().end(), word.begin()) == " ") {
      names.back() = spanning(names.back(), word);
    } else {
      names.push_back(word);
    }
  }
  return names.size() == samples && std::ranges::count_if(names, is_number) == 0 && samples > 1
             ? names
             : words;
}

/// One heading may stand over all samples, whose `names` are then on the next line.
inline Columns hitran_columns(const HitranHeader& header, const Cells& names, std::size_t samples,
                              std::size_t earlier) {
  Columns columns{index_columns("cm-1")[0], index_columns("um")[0]};
  if (header.microns_first) std::swap(columns[0], columns[1]);
  const bool shared = header.headings.size() == 1;
  for (std::size_t i = 0; i < (shared ? samples : header.headings.size()); ++i) {
    std::string_view label = header.headings[shared ? 0 : i];
    Column column{std::string(label), Property::index, *take_hitran_part(label)};
    column.label = label;
    if (shared && samples > 1)
      column.label =
          names.size() == samples ? std::string(names[i]) : std::to_string(earlier + i + 1);
    columns.push_back(std::move(column));
  }
  return columns;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
