#include "commands/drawing.hpp"

#include <algorithm>

#include "cloak/io/quantity.hpp"
#include "output/destination.hpp"
#include "reader/words.hpp"

namespace cloak::cli {
namespace {

struct Ends {
  std::optional<double> min{};
  std::optional<double> max{};
};

Ends ends_of(const Request& request) {
  if (request.range.empty()) return {};
  const std::string_view text = request.range;
  const std::size_t colon = text.find(':');
  const auto end = [](std::string_view part) {
    return trimmed(part).empty() ? std::nullopt : std::optional(parse_real(part));
  };
  std::string fault =
      "write MIN:MAX as plain numbers in the picture's unit, as in -40:0; either may be left out";
  try {
    const Ends ends = colon == std::string_view::npos
                          ? Ends{}
                          : Ends{end(text.substr(0, colon)), end(text.substr(colon + 1))};
    if (ends.min.value_or(-HUGE_VAL) >= ends.max.value_or(HUGE_VAL)) {
      fault = "its first number must be less than its second";
    } else if (ends.min || ends.max) {
      return ends;
    }
  } catch (const Error&) {
    fault.insert(0, "it is not two numbers; ");
  }
  throw Error(Cause::invalid_input, "--range " + quote(text) + ": " + fault);
}

void adjust(const Request& request, plot::Axis& axis) {
  if (request.log && !axis.decibels) axis.log = *request.log;
  const auto [min, max] = ends_of(request);
  if (std::min(min.value_or(1), max.value_or(1)) <= 0 && axis.log) {
    axis.log = request.log.has_value();
    if (axis.log) note("warning: --range: an end that is not positive is ignored on a log scale");
  }
  if (min) axis.min = min;
  if (max) axis.max = max;
}

void adjust_chart(const Request& request, plot::Chart& chart) {
  adjust(request, chart.y);
  const auto is_negative = [](const plot::Curve& curve) {
    return std::ranges::any_of(curve.y, [](double y) { return y < 0; });
  };
  if (chart.y.log && std::ranges::any_of(chart.curves, is_negative)) {
    note("warning: --scale: a log scale leaves out the negative values");
  }
}

}  // namespace

void check_range(const Request& request) { ends_of(request); }

plot::Unit picture_unit(const Request& request, plot::Unit unit) {
  unit.decibels = unit.decibels && request.log.value_or(true);
  return unit;
}

std::vector<std::string> shown_names(const Request& request) {
  std::vector<std::string> names;
  for (std::string_view rest = request.show; !rest.empty();) {
    const std::string_view name = rest.substr(0, rest.find(','));
    names.emplace_back(trimmed(name));
    rest.remove_prefix(std::min(name.size() + 1, rest.size()));
  }
  return names;
}

void draw(const Request& request, plot::Figure figure, bool values_along_x) {
  for (plot::Panel& panel : figure.panels) {
    if (auto* chart = std::get_if<plot::Chart>(&panel)) {
      values_along_x ? adjust(request, chart->x) : adjust_chart(request, *chart);
    }
    if (auto* polar = std::get_if<plot::Polar>(&panel)) adjust(request, polar->radius);
    if (auto* map = std::get_if<plot::Map>(&panel)) adjust(request, map->colour);
  }
  if (!request.title.empty()) {
    std::visit([&](auto& panel) { panel.title = request.title; }, figure.panels.front());
  }
  plot::draw(figure, sparing_earlier(request.plot));
}

}  // namespace cloak::cli
