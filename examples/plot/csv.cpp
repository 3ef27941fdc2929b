#include "plot/csv.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace plot {

std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
  std::string cell = formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  const bool plain = text.find_first_of(",;\"\t\r\n") == std::string_view::npos;
  return plain ? cell : '"' + cell + '"';
}

CsvWriter::CsvWriter(std::ostream& out, const std::vector<std::string>& header) : out_(&out) {
  for (const std::string& name : header) text(name);
  end_row();
}

CsvWriter& CsvWriter::text(std::string_view name) {
  line_.append(csv_text(name)).push_back(',');
  return *this;
}

CsvWriter& CsvWriter::number(double value) {
  std::array<char, 32> digits{};
  char* end = digits.data();
  if (!std::isnan(value)) end = std::to_chars(end, end + digits.size() - 1, value).ptr;
  *end = ',';
  line_.append(digits.data(), end + 1);
  return *this;
}

void CsvWriter::end_row() {
  if (line_.empty()) return;
  line_.back() = '\n';
  out_->write(line_.data(), static_cast<std::streamsize>(line_.size()));
  line_.clear();
}

void CsvWriter::row(std::span<const double> values) {
  for (const double value : values) number(value);
  end_row();
}

}  // namespace plot
