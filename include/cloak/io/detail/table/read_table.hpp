// The steps from a table's rows to one material.
#pragma once

#include <utility>
#include <vector>

#include "cloak/io/detail/table/parameter_lines.hpp"
#include "cloak/io/detail/table/repeated_rows.hpp"
#include "cloak/io/detail/table/table_spectra.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline Spectra spectra_of(Table table, const MaterialFileOptions& options) {
  for (TableBlock& block : table.blocks) skip_row_numbers(block);
  select_material(table, options.select);
  std::vector<TableBlock> blocks;
  for (TableBlock& block : table.blocks) {
    for (TableBlock& part : split_at_axes(std::move(block))) {
      keep_one_axis(part.columns, options.unit);
      blocks.push_back(std::move(part));
    }
  }
  table.blocks = std::move(blocks);
  const char mark = decimal_mark(table);
  std::vector<NumericBlock> numbers;
  for (TableBlock& block : table.blocks) {
    if (!table.has_own_format) {
      warn_of_thousands(block, mark, table.warnings);
      drop_parameter_lines(block, mark, table.warnings);
    }
    numbers.push_back(BlockReader::read(block, options.unit, mark, table.warnings));
    block.rows = {};
    check_one_material(numbers.back(), table.warnings);
  }
  return TableSpectra::of(numbers, options, std::move(table.warnings));
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
