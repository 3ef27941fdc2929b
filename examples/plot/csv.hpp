// Comma-separated values that a spreadsheet and a program read alike.
#pragma once

#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace plot {

/// A name as one cell. It is quoted where needed, and an apostrophe goes before what a spreadsheet
/// would run as a formula.
std::string csv_text(std::string_view text);

/// Writes each row as it is completed.
class CsvWriter {
 public:
  CsvWriter(std::ostream& out, const std::vector<std::string>& header);

  CsvWriter& text(std::string_view name);
  /// The shortest digits that read back exactly. NaN is an empty cell.
  CsvWriter& number(double value);
  void end_row();
  /// Adds the numbers, and ends the row.
  void row(std::span<const double> values);

 private:
  std::ostream* out_;
  std::string line_;
};

}  // namespace plot
