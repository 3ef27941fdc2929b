// Values over two axes, as colours.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "plot/script.hpp"

namespace plot::script {
namespace {

// Viridis, by van der Walt and Smith, and Brewer's red and blue. Lightness changes evenly along
// the first, and along each half of the second.
const char* const sequential_palette =
    "set palette defined (0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', "
    "5 '#28ae80', 6 '#5ec962', 7 '#addc30', 8 '#fde725')\n";
const char* const diverging_palette =
    "set palette defined (0 '#2166ac', 1 '#4393c3', 2.1 '#92c5de', 3.1 '#d1e5f0', 3.6 '#f7f7f7', "
    "4.1 '#fddbc7', 5.1 '#f4a582', 6.2 '#d6604d', 7.2 '#b2182b')\n";

/// Evenly spaced pixels along an axis, each showing its nearest sample. One image then serves for
/// logarithmic and uneven axes too.
struct Pixels {
  Range range{};
  std::vector<std::size_t> sample{};
};

Pixels pixels_along(const Axis& axis, const std::vector<double>& positions) {
  const auto forward = [&](double value) { return axis.log ? std::log(value) : value; };
  const auto back = [&](double value) { return axis.log ? std::exp(value) : value; };
  std::vector<std::pair<double, std::size_t>> sorted;
  for (std::size_t i = 0; i < positions.size(); ++i) {
    if (fits(positions[i], axis)) sorted.emplace_back(forward(positions[i]), i);
  }
  if (sorted.empty()) throw Failure("the map has no points along its axis " + axis.label);
  std::ranges::sort(sorted);
  const std::size_t last = sorted.size() - 1;
  const auto beyond = [&](std::size_t end, std::size_t next) {
    return back((1.5 * sorted[end].first) - (0.5 * sorted[std::min(next, last)].first));
  };
  Pixels pixels{range_of(axis, {beyond(0, 1), beyond(last, last - 1)})};
  const std::size_t count = std::min<std::size_t>(sorted.size() * (1 + 600 / sorted.size()), 1600);
  std::size_t nearest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double here = std::lerp(forward(pixels.range.min), forward(pixels.range.max),
                                  (static_cast<double>(i) + 0.5) / static_cast<double>(count));
    while (nearest < last && sorted[nearest].first + sorted[nearest + 1].first < 2 * here)
      ++nearest;
    pixels.sample.push_back(sorted[nearest].second);
  }
  return pixels;
}

std::string points_of(const std::vector<Path>& paths) {
  std::string text;
  for (const Path& path : paths) {
    for (std::size_t i = 0; i < std::min(path.x.size(), path.y.size()); ++i) {
      text += number(path.x[i]) + " " + number(path.y[i]) + "\n";
    }
    text += "\n";
  }
  return text;
}

std::string arrowheads(const std::vector<Path>& paths) {
  std::string text;
  for (const auto& [x, y] : paths) {
    if (x.size() < 3 || y.size() != x.size()) continue;
    const std::size_t i = x.size() / 3;
    text += number(x[i]) + " " + number(y[i]) + " " + number(x[i + 1] - x[i]) + " " +
            number(y[i + 1] - y[i]) + "\n";
  }
  return text;
}

}  // namespace

std::string commands(const Map& map, Data& data) {
  const Pixels x = pixels_along(map.x, map.columns);
  const Pixels y = pixels_along(map.y, map.rows);
  Range colours = range_of(map.colour, map.values);
  if (map.diverging && !map.colour.log && !(map.colour.min && map.colour.max)) {
    colours.max = std::max(-colours.min, colours.max);
    colours.min = -colours.max;
  }
  std::vector<float> image;
  for (const std::size_t row : y.sample) {
    for (const std::size_t column : x.sample) {
      const std::size_t i = (row * map.columns.size()) + column;
      image.push_back(i < map.values.size()
                          ? static_cast<float>(std::clamp(map.values[i], colours.min, colours.max))
                          : std::numeric_limits<float>::quiet_NaN());
    }
  }
  const std::string width = std::to_string(x.sample.size());
  const std::string height = std::to_string(y.sample.size());
  Plot plot(data);
  plot.add_binary("array=(" + width + "," + height + ") format='%float' axes x2y2 with image",
                  image);
  const std::string ink = map.diverging ? " lc rgb '#202020'" : " lc rgb '#ffffff'";
  plot.add("with filledcurves closed fill solid noborder lc rgb '#909090'", points_of(map.solids));
  plot.add("with lines lw 0.8" + ink, points_of(map.outlines));
  plot.add("with lines lw 2.2 dt (6,5)" + ink, points_of(map.sheets));
  plot.add("with lines lw 0.9" + ink, points_of(map.flow));
  plot.add("with vectors head filled size graph 0.018,22 fixed" + ink, arrowheads(map.flow));
  if (!map.marks.x.empty()) {
    plot.add("with points pt 7 ps 1.1 lc rgb '#ffd400'", points_of({map.marks}));
    plot.add("with points pt 6 ps 1.1 lw 1.2 lc rgb '#000000'", points_of({map.marks}));
  }
  return set_axis("x", map.x, x.range) + set_axis("y", map.y, y.range) +
         set_axis("cb", map.colour, colours) +
         (map.diverging ? diverging_palette : sequential_palette) +
         (map.to_scale ? "set size ratio -1\n" : "") + "set x2range [-0.5:" + width +
         "-0.5]\nset y2range [-0.5:" + height +
         "-0.5]\nset cblabel offset 0.8,0\nset xtics out nomirror\nset ytics out nomirror\nset "
         "clip two\nunset key\n"
         "set object rectangle from graph 0,0 to graph 1,1 behind fc rgb '#909090' fs solid\n" +
         plot.command();
}

}  // namespace plot::script
