// The gnuplot commands for each kind of panel. For this library's own use.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "plot/figure.hpp"

namespace plot::script {

/// A string constant in which gnuplot finds nothing to run or to expand.
std::string literal(std::string_view text);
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

/// One plot command, with its data in line.
class Plot {
 public:
  /// `data` are lines of numbers, in which an empty line is a gap.
  void add(const std::string& style, const std::string& data, std::string_view name = {});
  void add_binary(const std::string& style, const std::vector<float>& data);
  [[nodiscard]] std::string command() const;

 private:
  std::string clauses_;
  std::string data_;
};

std::string commands(const Chart& chart);
std::string commands(const Polar& polar);
std::string commands(const Map& map);

/// `format` is ".png", ".svg" or ".pdf". The picture goes to standard output.
std::string commands(const Figure& figure, std::string_view format);

}  // namespace plot::script
