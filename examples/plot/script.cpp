#include "plot/script.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <limits>

#include "cloak/io/text.hpp"

namespace plot::script {
namespace {

/// No quoting stops gnuplot from decoding \U+221E, or from copying &#x and ]]> into an SVG, so an
/// invisible word joiner parts them.
struct Guard {
  std::string_view typed;
  std::string_view guarded;
  std::string_view in_svg;
  std::string_view restored;
};

constexpr std::array<Guard, 3> guards{{{"\\U+", "\\\u2060U+", "\\\u2060U+", "\\U+"},
                                       {"&#", "&\u2060#", "&amp;\u2060#", "&amp;#"},
                                       {"]]>", "]]\u2060>", "]]\u2060>", "]]&gt;"}}};

void replace_all(std::string& text, std::string_view old, std::string_view with) {
  std::string result;
  std::size_t from = 0;
  for (auto at = text.find(old); at != std::string::npos; at = text.find(old, from)) {
    result.append(text, from, at - from).append(with);
    from = at + old.size();
  }
  text = result.append(text, from);
}

}  // namespace

std::string without_guards(std::string svg) {
  for (const Guard& guard : guards) replace_all(svg, guard.in_svg, guard.restored);
  return svg;
}

// gnuplot runs backticks and expands macros before it decodes escapes, so an octal escape is inert.
std::string literal(std::string_view text) {
  std::string shown = cloak::valid_utf8(text);
  for (const Guard& guard : guards) replace_all(shown, guard.typed, guard.guarded);
  for (const char* not_in_xml : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"})
    replace_all(shown, not_in_xml, " ");
  std::string result = "\"";
  bool after_escape = false;
  for (const char c : shown) {
    auto byte = static_cast<unsigned char>(c);
    if ((byte < 0x20 && c != '\n') || byte == 0x7F) byte = ' ';  // SVG allows no such characters.
    // A digit would lengthen the escape before it.
    const bool plain =
        byte == ' ' ||
        (byte < 0x80 && (after_escape ? std::isalpha(byte) : std::isalnum(byte)) != 0);
    if (plain) {
      result += static_cast<char>(byte);
    } else {
      result += '\\';
      for (const unsigned shift : {6U, 3U, 0U})
        result += static_cast<char>('0' + ((byte >> shift) & 7U));
    }
    after_escape = !plain;
  }
  return result + '"';
}

std::string number(double value) {
  // With an exponent, so that gnuplot never takes it for an integer.
  std::array<char, 32> text{};
  char* const first = text.data();
  return {first,
          std::to_chars(first, first + text.size(), value, std::chars_format::scientific).ptr};
}

bool fits(double value, const Axis& axis) {
  return std::abs(value) < 1e150 && (!axis.log || value > 1e-150);
}

Range range_of(const Axis& axis, const std::vector<double>& values) {
  Range range{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
  for (const double value : values) {
    if (fits(value, axis)) range = {std::min(range.min, value), std::max(range.max, value)};
  }
  if (range.min > range.max) range = {1, 1};
  if (axis.min && fits(*axis.min, axis)) range = {*axis.min, std::max(range.max, *axis.min)};
  if (axis.max && fits(*axis.max, axis)) range = {std::min(range.min, *axis.max), *axis.max};
  if (range.max - range.min > 1e-11 * std::abs(range.max)) return range;
  const double margin = range.max == 0 ? 1 : std::abs(range.max) / 10;
  return {range.min - margin, range.max + margin};
}

std::string set_axis(const std::string& name, const Axis& axis, Range range) {
  std::string text = "set " + name + "label " + literal(axis.label) + "\n";
  text += "set " + name + "range [" + number(range.min) + ":" + number(range.max) + "]\n";
  text += "set format " + name + " '%.12g'\n";
  const double size = std::max(std::abs(range.min), std::abs(range.max));
  if (axis.log || size >= 1e6) {
    const bool narrow = range.max - range.min < 1e-3 * size;
    text += "set format " + name + (narrow ? " '%.12g'\n" : " '%g'\n");
  }
  if (axis.log) {
    text += "set logscale " + name + "\n";
    // Less than two decades would have one or two labels, or none.
    const double ratio = range.max / range.min;
    std::string ticks;
    const int first = static_cast<int>(std::floor(std::log10(range.min)));
    for (int i = 0; ratio >= 5 && ratio < 100 && i < 3; ++i) {
      for (const double step : {1, 2, 5}) ticks += number(step * std::pow(10, first + i)) + ",";
    }
    if (ratio < 5) text += "set " + name + "tics nologscale\n";
    if (!ticks.empty())
      text += "set " + name + "tics (" + ticks.substr(0, ticks.size() - 1) + ")\n";
  } else if (axis.tick > (range.max - range.min) / 30) {
    text += "set " + name + "tics " + number(axis.tick) + "\n";
  }
  return text;
}

void Plot::add(const std::string& style, const std::string& lines, std::string_view name) {
  if (lines.find_first_not_of('\n') == std::string::npos) return;
  const std::string block = "$data" + std::to_string(data_->count++);
  data_->blocks += block + " << END\n" + lines + "END\n";
  clauses_ +=
      block + " " + style + (name.empty() ? " notitle, " : " title " + literal(name) + ", ");
}

void Plot::add_binary(const std::string& style, const std::vector<float>& values) {
  std::string& binary = data_->binary;
  const std::size_t start = binary.size();
  binary.resize(start + (values.size() * sizeof(float)));
  std::memcpy(&binary[start], values.data(), binary.size() - start);
  clauses_ += "'<&" + std::to_string(binary_descriptor) + "' binary skip=" + std::to_string(start) +
              " " + style + " notitle, ";
}

// The last clause draws nothing, and keeps the axes where there are no data.
std::string Plot::command() const { return "plot " + clauses_ + "NaN notitle\n"; }

std::string commands(const Figure& figure, std::string_view format, Data& data) {
  const int count = static_cast<int>(figure.panels.size());
  if (count == 0) throw Failure("there is nothing to draw");
  const int columns = std::clamp(figure.columns, 1, count);
  const int rows = (count + columns - 1) / columns;
  const auto is_round = [](const Panel& panel) {
    const Map* map = std::get_if<Map>(&panel);
    return std::holds_alternative<Polar>(panel) || (map != nullptr && map->to_scale);
  };
  const bool round = std::ranges::all_of(figure.panels, is_round);
  const auto size = [&](double scale) {
    const auto whole = [](double value) { return std::to_string(std::lround(value)); };
    return whole(scale * columns * (round ? 720 : 800)) + "," +
           whole(scale * rows * (round ? 640 : 560));
  };
  std::string text = "set encoding utf8\nset terminal ";
  if (format == ".png") {
    text += "pngcairo size " + size(figure.scale) + " font 'sans,12' fontscale " +
            number(figure.scale) + " linewidth " + number(figure.scale);
  } else if (format == ".svg") {
    text += "svg size " + size(1) + " font 'sans-serif,15'";
  } else {
    text += "pdfcairo size " + number(columns * (round ? 7.2 : 8)) + "in," +
            number(rows * (round ? 6.4 : 5.6)) + "in font 'sans,17' linewidth 1.4 dashlength 2.5";
  }
  text += " noenhanced background '#ffffff'\n";
  if (count > 1) text += "set multiplot\n";
  for (int i = 0; i < count; ++i) {
    const int row = rows - 1 - (i / columns);
    text += "reset\nset size " + number(1.0 / columns) + "," + number(1.0 / rows) + "\n";
    text += "set origin " + number(1.0 * (i % columns) / columns) + "," + number(1.0 * row / rows);
    text += "\n" + std::visit(
                       [&data](const auto& panel) {
                         return "set title " + literal(panel.title) + "\n" + commands(panel, data);
                       },
                       figure.panels[static_cast<std::size_t>(i)]);
  }
  return data.blocks + text + (count > 1 ? "unset multiplot\n" : "");
}

}  // namespace plot::script
