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

#include "cloak/io/detail/formats/hitran_header.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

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
    HitranReader reader;
    auto first = start.lines.begin();
    for (; first != start.lines.end() && !as_hitran_header(first->text, reader.title_.last);
         ++first)
      reader.note_title(first->text);
    if (first == start.lines.end()) return std::nullopt;
    std::string_view rest(first->text.begin(), start.text.end());
    for (std::size_t number = first->number; !rest.empty(); ++number) {
      reader.read_line({number, trimmed_cell(take_line(rest))});
    }
    if (reader.header_) reader.check_names(0);
    if (const auto& last = reader.interruption_;
        last && std::ranges::any_of(last->text, is_digit)) {
      reader.table_.warnings.push_back(line_name(last->number) + ", " + quote(last->text) +
                                       ", is not used");
    }
    if (reader.table_.blocks.empty())
      throw Error(Cause::invalid_input, "it has no rows of numbers under its header");
    for (TableBlock& block : reader.table_.blocks)
      keep_exact_axis(block, block.columns[0].unit == "um");
    return std::move(reader.table_);
  }

 private:
  void read_line(const TextLine& line) {
    std::string_view text = line.text;
    const bool set_apart = std::exchange(after_gap_, is_filler(text)) || interruption_;
    if (after_gap_) return;
    const bool in_block = !table_.blocks.empty() && !header_;
    // A title may hold numbers too, but does not stand right under a row.
    const bool is_title = in_block && set_apart && numbers_of(text).empty() && !is_first_row(text);
    if (in_block && is_digit(text.front()) && !is_title) {
      add(line);
      return;
    }
    if (++other_lines_ > 1000)
      throw Error(Cause::invalid_input, "this is no table: too many of its lines are text");
    if (auto header = as_hitran_header(text, title_.last)) {
      header_ = std::move(header);
      names_ = header_->names;
      names_line_ = line.number;
      interruption_.reset();
    } else if (take_comment_marks(text)) {
      return;
    } else if (in_block) {
      if (!is_title && separator_of(text)) {
        add(line);
        return;
      }
      note_title(text);
      if (!interruption_) interruption_ = line;
    } else if (is_first_row(text)) {
      start_block(text);
      add(line);
    } else {
      check_names(0);
      names_ = fields_of(text);
      names_line_ = line.number;
    }
  }

  void note_title(std::string_view text) {
    title_.all = title_.all.empty() ? text : spanning(title_.all, text);
    title_.last = text;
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
    if (!names_.empty()) names_ = sample_names(spanning(names_.front(), names_.back()), samples);
    check_names(samples);
    if (!names_.empty() && samples > 1 &&
        (names_.size() != samples || header_->headings.size() > 1)) {
      table_.warnings.push_back("the line " + quote(spanning(names_.front(), names_.back())) +
                                " is not used: it is neither a row nor one name for each sample");
    }
    table_.blocks.push_back({hitran_columns(*header_, names_, samples, earlier), separator});
    if (!title_.all.empty()) table_.blocks.back().titles.push_back(std::exchange(title_, {}));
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
  Title title_;  // The text since the last row.
  bool after_gap_ = false;
  std::size_t real_samples_ = 0;
  std::size_t loss_samples_ = 0;
  std::size_t other_lines_ = 0;
  std::size_t static_rows_ = 0;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
