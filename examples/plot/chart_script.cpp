// Curves on Cartesian and polar axes.
#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include "plot/script.hpp"

namespace plot::script {
namespace {

/// Solid, and then four kinds of broken line.
std::string dash(std::size_t kind) {
  constexpr std::array patterns{"1", "(8,5)", "(2,4)", "(10,4,2,4)", "(16,6)"};
  return patterns.at(kind % patterns.size());
}

/// Gives each curve its look. The colours are Okabe and Ito's, which colour-blind readers can tell
/// apart.
class Pens {
 public:
  std::string next(const Curve& curve) {
    constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                 "#E69F00", "#56B4E9", "#000000"};
    if (curve.style == Style::reference) {
      return "with lines lw 1.6 lc rgb '#707070' dt " + dash(1 + (references_++ % 4));
    }
    const bool repeated = used_ >= colours.size();
    const std::string colour =
        std::string(" lc rgb '") + colours.at(used_++ % colours.size()) + "'";
    if (curve.style == Style::bars) return "with boxes fill solid 0.55" + colour;
    if (curve.style == Style::points) {
      constexpr std::array shapes{"7", "4", "9",
                                  "12"};  // Filled and open by turns, so that both show.
      return std::string("with points lw 2 ps 1.3 pt ") + shapes.at((used_ - 1) % shapes.size()) +
             colour;
    }
    if (curve.style == Style::markers || curve.x.size() == 1) {
      return "with linespoints lw 2 pt 7 ps 0.7" + colour;
    }
    return "with lines lw 2" + colour +
           (curve.style == Style::dashed || repeated ? " dt " + dash(1) : "");
  }

 private:
  std::size_t used_ = 0;
  std::size_t references_ = 0;
};

/// Of a very long curve, only the extremes of each short run, which look the same.
std::string points_of(const Curve& curve, const Axis& x, const Axis& y) {
  const std::size_t size = std::min(curve.x.size(), curve.y.size());
  const std::size_t run = 1 + (size / 8000);
  std::string text;
  for (std::size_t first = 0; first < size; first += run) {
    std::size_t low = size;
    std::size_t high = size;
    for (std::size_t i = first; i < std::min(first + run, size); ++i) {
      if (!fits(curve.x[i], x) || !fits(curve.y[i], y)) continue;
      if (low == size || curve.y[i] < curve.y[low]) low = i;
      if (high == size || curve.y[i] > curve.y[high]) high = i;
    }
    const auto point = [&](std::size_t i) { return number(curve.x[i]) + " " + number(curve.y[i]); };
    if (low != high) text += point(std::min(low, high)) + "\n";
    text += low == size ? "\n" : point(std::max(low, high)) + "\n";
  }
  return text;
}

/// Leaves a margin at each end that the axis does not fix.
Range padded(Range range, const Axis& axis) {
  const double factor = axis.log ? std::pow(range.max / range.min, 0.05) : 1;
  const double margin = axis.log ? 0 : 0.05 * (range.max - range.min);
  const bool from_zero = range.min >= 0 && range.min < margin;
  const double low = from_zero ? 0 : (range.min / factor) - margin;
  return {axis.min ? range.min : low, axis.max ? range.max : (range.max * factor) + margin};
}

/// The least of 1, 2 and 5 times a power of ten that is not smaller.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

std::string short_number(double value) {
  std::array<char, 32> text{};
  char* const first = text.data();
  return {first, std::to_chars(first, first + text.size(), value == 0 ? 0 : value,
                               std::chars_format::general, 6)
                     .ptr};
}

/// The values at the centre and at the rim.
Range polar_range(const Axis& axis, const std::vector<double>& values) {
  const Range own = range_of(axis, values);
  const double step = axis.decibels ? 10 : round_step((own.max - std::min(own.min, 0.0)) / 6);
  const double rim = axis.max.value_or(step * std::ceil(own.max / step));
  const double centre = axis.min.value_or(axis.decibels ? rim - 50 : std::min(own.min, 0.0));
  return {centre < rim ? centre : rim - step, rim};
}

const char* const legend = "set key below Left reverse samplen 2.5 width 1 height 0.7\n";

}  // namespace

std::string commands(const Chart& chart, Data& data) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Curve& curve : chart.curves) {
    xs.insert(xs.end(), curve.x.begin(), curve.x.end());
    ys.insert(ys.end(), curve.y.begin(), curve.y.end());
  }
  for (const Mark& mark : chart.y_marks) ys.push_back(mark.at);
  const Range x = range_of(chart.x, xs);
  const Range y = padded(range_of(chart.y, ys), chart.y);
  const auto segment = [](double x0, double y0, double x1, double y1) {
    return number(x0) + " " + number(y0) + "\n" + number(x1) + " " + number(y1) + "\n";
  };
  Plot plot(data);
  for (const Shade& shade : chart.shades) {
    const double from = std::max(std::min(shade.from, shade.to), x.min);
    const double to = std::min(std::max(shade.from, shade.to), x.max);
    if (!(from <= to)) continue;
    plot.add("with filledcurves closed fill transparent solid 0.2 noborder lc rgb '#009E73'",
             segment(from, y.min, from, y.max) + segment(to, y.max, to, y.min), shade.name);
  }
  Pens pens;
  for (const Curve& curve : chart.curves) {
    plot.add(pens.next(curve), points_of(curve, chart.x, chart.y), curve.name);
  }
  std::size_t marks = 0;
  const auto pen = [&] { return "with lines lw 1.2 lc rgb '#303030' dt " + dash(marks++); };
  for (const auto& [name, at] : chart.x_marks) {
    if (name.empty() && marks > 0) --marks;  // It is one more of the last kind.
    if (at >= x.min && at <= x.max) plot.add(pen(), segment(at, y.min, at, y.max), name);
  }
  for (const auto& [name, at] : chart.y_marks) {
    if (at >= y.min && at <= y.max) plot.add(pen(), segment(x.min, at, x.max, at), name);
  }
  return set_axis("x", chart.x, x) + set_axis("y", chart.y, y) + legend +
         "set clip two\nset rmargin 4\nset grid lt 1 lw 0.6 lc rgb '#e0e0e0'\n" + plot.command();
}

// Drawn by hand on a unit disc: gnuplot's polar mode mirrors values below the centre's, and differs
// between its versions.
std::string commands(const Polar& polar, Data& data) {
  std::vector<double> levels;
  for (const Curve& curve : polar.curves)
    levels.insert(levels.end(), curve.y.begin(), curve.y.end());
  const Range rings = polar_range(polar.radius, levels);
  const double span = rings.max - rings.min;
  const double step = round_step(span / 6);
  const auto at = [](double radius, double degrees, const char* between) {
    const double angle = degrees * std::numbers::pi / 180;
    return number(radius * std::cos(angle)) + between + number(radius * std::sin(angle));
  };
  std::string text = std::string(legend) + "set size ratio -1\nunset border\nunset tics\n" +
                     "set style textbox opaque noborder margins 0.5,0.5\n" +
                     "set xrange [-1.2:1.2]\nset yrange [-1.13:1.13]\nset xlabel " +
                     literal(polar.radius.label) + "\n";
  std::string grid;
  const auto add_ring = [&](double radius) {
    for (int angle = 0; angle <= 360; angle += 2) grid += at(radius, angle, " ") + "\n";
    grid += "\n";
  };
  add_ring(1);
  for (double ring = std::floor((rings.max / step) + 1e-9); ring * step > rings.min + (step / 4);
       --ring) {
    const double radius = ((ring * step) - rings.min) / span;
    add_ring(radius);
    // Between two spokes and on a white ground, since a line beside it would pass for a minus.
    text += "set label " + literal(short_number(ring * step)) + " at " + at(radius, 75, ",") +
            " center front boxed tc rgb '#404040'\n";
  }
  for (int angle = 0; angle < 360; angle += 30) {
    grid += "0 0\n" + at(1, angle, " ") + "\n\n";
    text += "set label " + literal(std::to_string(angle) + "°") + " at " +
            at(angle % 180 == 90 ? 1.07 : 1.11, angle, ",") + " center\n";
  }
  Plot plot(data);
  plot.add("with lines lw 0.7 lc rgb '#cccccc'", grid);
  Pens pens;
  for (const Curve& curve : polar.curves) {
    std::string points;
    for (std::size_t i = 0; i < std::min(curve.x.size(), curve.y.size()); ++i) {
      const double radius = std::clamp((curve.y[i] - rings.min) / span, 0.0, 1.0);
      points += (std::isfinite(radius + curve.x[i]) ? at(radius, curve.x[i], " ") : "") + "\n";
    }
    plot.add(pens.next(curve), points, curve.name);
  }
  return text + plot.command();
}

}  // namespace plot::script
