// HITRAN's aerosol indices. Rows start with cm⁻¹ and µm. n and k follow side by side, or n of
// several samples in one block and their k in the next.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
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

inline std::optional<HitranHeader> as_hitran_header(std::string_view line) {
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
    if (!take_hitran_part(heading)) return std::nullopt;
  }
  return header.headings.empty() ? std::nullopt : std::optional(header);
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

/// Both axes are rounded. The one with the rounder numbers is that of the measurement.
inline void keep_exact_axis(TableBlock& block, bool microns_first) {
  std::array<std::size_t, 2> zeros{};
  const std::size_t rows = std::min<std::size_t>(block.rows.size(), 200);
  for (const TextLine& row : std::span(block.rows).first(rows)) {
    const Cells cells = split_cells(row.text, block.separator);
    for (std::size_t i = 0; i < std::min<std::size_t>(cells.size(), 2); ++i) {
      std::string digits(cells[i].substr(0, cells[i].find_first_of("eE")));
      std::erase_if(digits, [](char c) { return !is_digit(c); });
      zeros.at(i) += digits.size() - (digits.find_last_not_of('0') + 1);
    }
  }
  const std::size_t microns = microns_first ? 0 : 1;
  const bool in_microns = zeros.at(microns) >= std::max(zeros.at(1 - microns), rows);
  block.columns[in_microns ? 1 - microns : microns] = {"-"};
}

class HitranReader {
 public:
  static std::optional<Table> read(const FileStart& start) {
    const auto is_header = [](const TextLine& line) {
      return as_hitran_header(line.text).has_value();
    };
    const auto first = std::ranges::find_if(start.lines, is_header);
    if (first == start.lines.end()) return std::nullopt;
    HitranReader reader;
    std::string_view rest(first->text.begin(), start.text.end());
    for (std::size_t number = first->number; !rest.empty(); ++number) {
      reader.read_line({number, trimmed_cell(take_line(rest))});
    }
    if (reader.header_) reader.check_names(0);
    if (reader.table_.blocks.empty())
      throw Error(Cause::invalid_input, "it has no rows of numbers under its header");
    for (TableBlock& block : reader.table_.blocks)
      keep_exact_axis(block, block.columns[0].unit == "um");
    return std::move(reader.table_);
  }

 private:
  void read_line(const TextLine& line) {
    std::string_view text = line.text;
    if (is_filler(text)) return;
    const bool in_block = !table_.blocks.empty() && !header_;
    if (in_block && is_digit(text.front())) {
      add(line);
      return;
    }
    if (++other_lines_ > 1000)
      throw Error(Cause::invalid_input, "this is no table: too many of its lines are text");
    if (auto header = as_hitran_header(text)) {
      header_ = std::move(header);
      names_.clear();
      interruption_.reset();
    } else if (take_comment_marks(text)) {
      return;
    } else if (in_block) {
      if (separator_of(text)) {
        add(line);
      } else if (!interruption_) {
        interruption_ = line;
      }
    } else if (is_first_row(text)) {
      start_block(text);
      add(line);
    } else {
      check_names(0);
      names_ = fields_of(text);
      names_line_ = line.number;
    }
  }

  /// Names may be numbers too, such as temperatures, but only a row starts with ν̃ · λ = 1.
  static bool is_first_row(std::string_view text) {
    const auto separator = separator_of(text);
    const Cells cells = separator ? split_cells(text, *separator) : Cells{};
    if (cells.size() < 3) return false;
    const auto a = real_in(cells[0]);
    const auto b = real_in(cells[1]);
    return a && b && ((*a == 0 && *b == 0) || std::abs((*a * *b / 1e4) - 1) < 0.02);
  }

  void start_block(std::string_view row) {
    const char separator = *separator_of(row);
    const std::size_t samples = split_cells(row, separator).size() - 2;
    std::string_view heading = header_->headings[0];
    std::size_t& earlier = take_hitran_part(heading) == Part::real ? real_samples_ : loss_samples_;
    check_names(samples);
    if (!names_.empty() && samples > 1 &&
        (names_.size() != samples || header_->headings.size() > 1)) {
      table_.warnings.push_back("the line " + quote(spanning(names_.front(), names_.back())) +
                                " is not used: it is neither a row nor one name for each sample");
    }
    table_.blocks.push_back({hitran_columns(*header_, names_, samples, earlier), separator});
    earlier += samples;
    header_.reset();
  }

  /// A spoilt first row must not pass for the samples' names.
  void check_names(std::size_t samples) const {
    if (names_.size() < 3 || names_.size() == samples ||
        std::ranges::count_if(names_, is_number) < 2)
      return;
    throw Error(
        Cause::invalid_input,
        line_name(names_line_) +
            ": a row must start with a wavenumber in cm-1 and the same as a wavelength in microns");
  }

  void add(const TextLine& row) {
    if (interruption_) {
      throw Error(Cause::invalid_input, "the rows go on after " + quote(interruption_->text) +
                                            " in " + line_name(interruption_->number) +
                                            "; mend that line, or start it with #");
    }
    TableBlock& block = table_.blocks.back();
    std::string_view rest = row.text;
    if (block.rows.empty() && real_in(take_cell(rest, block.separator)) == 0.0 &&
        ++static_rows_ < 10) {
      table_.warnings.push_back(line_name(row.number) + " is at 0 cm-1, and is not used");
    } else {
      block.rows.push_back(row);
    }
  }

  Table table_{.has_own_format = true};
  std::optional<HitranHeader> header_;  // Until its first row.
  Cells names_;
  std::size_t names_line_ = 0;
  std::optional<TextLine> interruption_;
  std::size_t real_samples_ = 0;
  std::size_t loss_samples_ = 0;
  std::size_t other_lines_ = 0;
  std::size_t static_rows_ = 0;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
