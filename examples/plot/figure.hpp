// Pictures as plain data, drawn by gnuplot. Every string is shown as it is, never run.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "plot/failure.hpp"

namespace plot {

struct Axis {
  std::string label{};  ///< With its unit, as in "frequency (GHz)".
  bool log = false;
  std::optional<double> min{};  ///< By default the axis fits the data.
  std::optional<double> max{};
  double tick = 0;        ///< The step between ticks, or 0 to have it chosen.
  bool decibels = false;  ///< Its values are logarithms already.
};

enum class Style : std::uint8_t {
  line,
  dashed,
  markers,    ///< A line through marked points.
  bars,       ///< Centred on evenly spaced x.
  reference,  ///< Dashed and grey, as for the bare object.
  points,     ///< Marked, with no line between them.
};

/// A value that is not finite leaves a gap.
struct Curve {
  std::string name{};  ///< For the legend, which omits a curve without one.
  std::vector<double> x{};
  std::vector<double> y{};
  Style style = Style::line;
};

/// A shaded range of x.
struct Shade {
  std::string name{};
  double from = 0;
  double to = 0;
};

/// A straight line across a chart.
struct Mark {
  std::string name{};
  double at = 0;
};

struct Chart {
  std::string title{};
  Axis x{};
  Axis y{};
  std::vector<Curve> curves{};
  std::vector<Shade> shades{};
  std::vector<Mark> x_marks{};
  std::vector<Mark> y_marks{};
};

/// Curves against degrees, with 0° to the right. By default the radius spans 50 dB, or begins at 0
/// if it is not in decibels.
struct Polar {
  std::string title{};
  Axis radius{};
  std::vector<Curve> curves{};
};

/// A line on a map, in the coordinates of its axes.
struct Path {
  std::vector<double> x{};
  std::vector<double> y{};
};

struct Map {
  std::string title{};
  Axis x{};
  Axis y{};
  Axis colour{};
  std::vector<double> columns{};  ///< The x of each column, in any order and at any spacing.
  std::vector<double> rows{};
  std::vector<double>
      values{};            ///< [row * columns.size() + column]. NaN and missing ones are grey.
  bool diverging = false;  ///< For signed values: blue, then white at zero, then red.
  bool to_scale = false;   ///< One unit is as long in x as in y.
  std::vector<Path> outlines{};
  std::vector<Path> solids{};  ///< Filled, as a conductor is.
  std::vector<Path> flow{};    ///< Each has an arrowhead.
  Path marks{};                ///< Single points, such as sources.
  std::vector<Path> sheets{};  ///< Bold and dashed.
};

using Panel = std::variant<Chart, Polar, Map>;

struct Figure {
  std::vector<Panel> panels{};
  int columns = 2;   ///< The most panels in a row.
  double scale = 1;  ///< Of a PNG's pixels. At 1, a chart is 800 wide.
};

/// Throws `Failure` unless the name ends in .png, .svg or .pdf. Call it before long work.
void check_format(const std::filesystem::path& file);

bool gnuplot_found();

/// Throws `Failure`, and then leaves an earlier file as it was. If gnuplot is missing, the message
/// says how to get it.
void draw(const Figure& figure, const std::filesystem::path& file);
void draw(const Panel& panel, const std::filesystem::path& file);

}  // namespace plot
