// The two forms of the Sopra database of n and k: .MAT and .nk.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

#include "cloak/io/detail/formats/file_start.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Records between stars. Each row is DATA1*number*λ in nm*n*k*.
inline std::optional<Table> read_sopra_mat(const FileStart& start) {
  const auto is_row = [](const TextLine& line) { return line.text.starts_with("DATA1*"); };
  if (std::ranges::none_of(start.lines, is_row)) return std::nullopt;
  TableBlock block{index_columns("nm"), '*'};
  block.columns.insert(block.columns.begin(), 2, {"-"});
  TextLine points;
  std::string_view rest = start.text;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const TextLine line{number, trimmed_cell(take_line(rest))};
    std::string_view text = line.text;
    if (is_row(line)) {
      block.rows.push_back(line);
    } else if (take(text, {"POINTS*"})) {
      points = {number, text.substr(0, text.find('*'))};
    } else if (!text.empty() && !take(text, {"VERSION*", "FORMAT*1*", "COMMENT*", "EOF", "#"}) &&
               text != "FORMAT*1") {
      refuse_text(line.text, "a record of a Sopra file in FORMAT*1*, in " + line_name(number));
    }
  }
  Table table{.has_own_format = true};
  table.blocks.push_back(std::move(block));
  if (const auto count = count_in(points.text)) check_count(table, points, *count);
  return table;
}

/// The rows of n and k below a .nk file's grid. Some files have one number on each line, and some
/// end with a remark.
inline TableBlock sopra_rows(std::string_view text, std::size_t number, bool paired,
                             Warnings& warnings) {
  TableBlock block;
  std::optional<TextLine> half;
  std::optional<TextLine> remark;
  while (!text.empty()) {
    const TextLine line{++number, trimmed_cell(take_line(text))};
    std::string_view rest = line.text;
    if (is_filler(rest) || take_comment_marks(rest)) continue;
    if (is_letter(rest.front())) {
      if (!remark) remark = line;
    } else if (remark) {
      throw Error(Cause::invalid_input, "the rows go on after " + quote(remark->text) + " in " +
                                            line_name(remark->number));
    } else if (paired || (!half && std::ranges::any_of(line.text, is_blank))) {
      if (paired && block.rows.empty()) block.separator = separator_of(line.text).value_or(' ');
      block.rows.push_back(line);
    } else if (half) {
      block.rows.push_back({half->number, spanning(half->text, line.text)});
      half.reset();
    } else {
      half = line;
    }
  }
  if (half) block.rows.push_back(*half);
  if (remark && std::ranges::any_of(remark->text, is_digit)) {
    warnings.push_back(line_name(remark->number) + ", " + quote(remark->text) + ", is not used");
  }
  return block;
}

/// Four numbers give an even grid: its unit (1 for eV, 2 for µm, 3 for cm⁻¹, 4 for nm), its start,
/// its end and its number of steps. Then come n and k at each point.
inline std::optional<Table> read_sopra_nk(const FileStart& start) {
  const auto& lines = start.lines;
  std::size_t first = 0;
  while (first < lines.size() && numbers_of(lines[first].text).empty()) ++first;
  Cells grid;
  std::size_t next = first;
  for (; grid.size() < 4 && next < lines.size(); ++next) {
    const Cells numbers = numbers_of(lines[next].text);
    if (numbers.size() != 1 && (numbers.size() != 4 || next != first)) return std::nullopt;
    grid.insert(grid.end(), numbers.begin(), numbers.end());
  }
  if (next >= lines.size()) return std::nullopt;
  const std::size_t code = count_in(grid[0]).value_or(0);
  const std::size_t steps = count_in(grid[3]).value_or(0);
  const double from = real_in(grid[1]).value_or(0);
  const double to = real_in(grid[2]).value_or(0);
  const std::size_t width = numbers_of(lines[next].text).size();
  if (code < 1 || code > 4 || steps == 0 || width < 1 || width > 2 || from <= 0 || to <= 0 ||
      start.has_header_before(first)) {
    return std::nullopt;
  }
  Table table{.has_own_format = true};
  TableBlock block =
      sopra_rows(start.after(lines[next - 1]), lines[next - 1].number, width == 2, table.warnings);
  if (block.rows.size() != steps + 1) {
    throw Error(Cause::invalid_input,
                "as a Sopra file, its " +
                    count_mismatch(lines[next - 1], steps + 1, block.rows.size()) +
                    ", so their wavelengths are not known; its fourth number must be one less than "
                    "the rows");
  }
  constexpr std::array unit_names{"eV", "um", "cm-1", "nm"};
  block.columns = index_columns(unit_names.at(code - 1));
  const AxisUnit unit = *find_axis_unit(block.columns[0].unit);
  for (std::size_t i = 0; i <= steps; ++i) {
    const double at = std::lerp(from, to, static_cast<double>(i) / static_cast<double>(steps));
    block.grid.push_back(unit.of(at / std::pow(10.0, -unit.exponent)));
  }
  table.blocks.push_back(std::move(block));
  return table;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
