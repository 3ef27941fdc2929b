// The gnuplot commands for each kind of panel. For this library's own use.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "plot/figure.hpp"

namespace plot::script {

/// A string constant in which gnuplot finds nothing to run or to expand.
std::string literal(std::string_view text);
/// Takes the guards that `literal` puts into text out of a finished SVG.
std::string without_guards(std::string svg);
std::string number(double value);

struct Range {
  double min = 0;
  double max = 1;
};

/// Whether the value has a place on the axis.
bool fits(double value, const Axis& axis);
/// The limits that the axis states, and else those of the values. It is never empty.
Range range_of(const Axis& axis, const std::vector<double>& values);
/// Sets the label, scale and range of "x", "y" or "cb".
std::string set_axis(const std::string& name, const Axis& axis, Range range);

/// gnuplot 6 reads no data in line within a multiplot, so all data stand apart from the commands.
struct Data {
  std::string blocks{};  ///< The definitions of named blocks of text.
  std::size_t count = 0;
  std::string binary{};  ///< What gnuplot is to find in the file `binary_descriptor`.
};

inline constexpr int binary_descriptor = 3;

/// One plot command.
class Plot {
 public:
  explicit Plot(Data& data) : data_(&data) {}

  /// `lines` hold numbers, and an empty one is a gap.
  void add(const std::string& style, const std::string& lines, std::string_view name = {});
  void add_binary(const std::string& style, const std::vector<float>& values);
  [[nodiscard]] std::string command() const;

 private:
  Data* data_;
  std::string clauses_;
};

std::string commands(const Chart& chart, Data& data);
std::string commands(const Polar& polar, Data& data);
std::string commands(const Map& map, Data& data);

/// `format` is ".png", ".svg" or ".pdf". The picture goes to standard output.
std::string commands(const Figure& figure, std::string_view format, Data& data);

}  // namespace plot::script
