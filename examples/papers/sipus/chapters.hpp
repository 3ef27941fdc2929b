// Each chapter of the report has its own file.
#pragma once

#include <string>

#include "plot/field_map.hpp"
#include "report.hpp"
#include "sipus/cloaks.hpp"

namespace papers::sipus {

void transformation_cloaks(const Report& report);
void dispersion(const Report& report);
void optimized_cloaks(const Report& report);
void tolerances(const Report& report);
void oblique_incidence(const Report& report);
void spheres(const Report& report);

using plot::Style;
inline constexpr Incidence tm_wave{Polarization::tm};
inline constexpr Incidence te_wave{Polarization::te};

inline plot::Curve bistatic(const std::string& name, const Cylinder& body,
                            const Incidence& wave = {}, Style style = Style::line) {
  return pattern(name, body.solve(frequency, wave), lambda.metres(), style);
}

inline plot::Map field_around(const std::string& title, const Cylinder& body,
                              const Incidence& wave = {}) {
  const Grid grid = Grid::cut(Plane::xy, 12_cm, 301);
  return titled(title, plot::field_map(body.solve(frequency, wave), grid, {.limit = 2}));
}

/// σ/2a within `percent` of the design frequency.
inline plot::Chart around_design_frequency(
    const std::string& title, double percent, const Incidence& wave,
    const std::vector<std::pair<std::string, Cylinder>>& bodies) {
  const auto curve = [&](const std::string& name, const Cylinder& body, Style style) {
    return trace(
        name, linspace(8.5 * (1 - percent / 100), 8.5 * (1 + percent / 100), 1200),
        [&](double f) { return width(body, wave, f * 1_GHz); }, style);
  };
  plot::Chart chart{title, {"frequency (GHz)"}, {.label = "σ/2a", .min = 0}};
  chart.curves.push_back(curve("bare", bare(), Style::reference));
  for (const auto& [name, body] : bodies) chart.curves.push_back(curve(name, body, Style::line));
  return chart;
}

/// A design's values on one line.
inline std::string listed(Values values) {
  std::string all;
  for (const double value : values) all += (all.empty() ? "" : " ") + text(value);
  return all;
}

}  // namespace papers::sipus
