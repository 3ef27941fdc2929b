// Girish and Singh, "Analytical estimation of radar cross section of infinitely long conducting
// cylinder coated with metamaterial".
#include "girish/coats.hpp"

#include <functional>
#include <string>

#include "report.hpp"

namespace papers::girish {
namespace {

using plot::Style;
constexpr Polarization tm = Polarization::tm;
constexpr Polarization te = Polarization::te;

std::string name_of(const std::vector<Coat>& coats, Polarization wave) {
  std::string name = wave == tm ? "TM" : "TE";
  for (const auto& [thickness, eps, mu] : coats) {
    name += "; " + text(thickness / 1_mm) + " mm: " + text(eps) + ", " + text(mu);
  }
  return name;
}

double backscatter(const Body& body, Frequency f, Polarization wave) {
  return plot::decibels(body.solve(f, wave).backscatter() / f.wavelength().metres());
}

double over_bare(const Body& body, Frequency f, Polarization wave) {
  return backscatter(body, f, wave) - backscatter(coated({}), f, wave);
}

// Figures 3, 5 and 6. The text and the caption of Figure 6 give its coats in opposite orders.
void patterns(const Report& report) {
  const auto chart = [](Length core, const std::vector<Coat>& coats) {
    const Body body = coated(coats, core);
    const double lambda = (5_GHz).wavelength().metres();
    return titled("a = " + text(core / 1_mm) + " mm, " + name_of(coats, tm),
                  plot::pattern_chart(
                      {pattern("bare", body.bare().solve(5_GHz, tm), lambda, Style::reference),
                       pattern("coated", body.solve(5_GHz, tm), lambda)},
                      "σ/λ at 5 GHz (dB)"));
  };
  report.figure("patterns",
                {{chart(30_mm, {{6_mm, -4, -2}}), chart(60_mm, {{6_mm, -4, -2}, {6_mm, 4, 2}}),
                  chart(60_mm, {{30_mm, -4, -2}, {30_mm, 4, 2}}),
                  chart(60_mm, {{30_mm, 4, 2}, {30_mm, -4, -2}})}});
}

// Figures 4, 7 and 8, and Figure 7 again with the materials of Figure 11.
void spectra(const Report& report) {
  Table table{"Girish and Singh: the widest band of reduced backscatter",
              {"coats (thickness: ε, μ)", "paper (GHz)", "from (GHz)", "to (GHz)", "deepest (dB)"}};
  plot::Figure figure;
  const auto add = [&](const std::vector<Coat>& coats, Polarization wave, const char* paper) {
    const std::string name = name_of(coats, wave);
    const auto curve = [&](const char* label, const Body& body, Style style) {
      return trace(
          label, linspace(1.0, 19.0, 1801),
          [&](double f) { return backscatter(body, f * 1_GHz, wave); }, style);
    };
    plot::Chart chart{
        name,
        {"frequency (GHz)"},
        {"backscatter/λ (dB)"},
        {curve("bare", coated({}), Style::reference), curve("coated", coated(coats), Style::line)}};
    const std::vector<Reduction> bands = reductions(coated(coats), wave);
    for (const Reduction& band : bands) {
      chart.shades.push_back(
          {chart.shades.empty() ? "reduced" : "", band.from / 1_GHz, band.to / 1_GHz});
    }
    figure.panels.emplace_back(chart);
    if (bands.empty()) {
      table.add({name, paper, "none", "", ""});
    } else {
      table.add({name, paper, bands[0].from / 1_GHz, bands[0].to / 1_GHz, bands[0].deepest});
    }
  };
  add({{5_mm, -4.65, -1}}, tm, "5.6 to 7.0");
  add({{2_mm, -5, -2}, {1_mm, -6, -3}}, te, "11.2 to 12.8");
  add({{2_mm, -4, -2}, {1_mm, 4, 2}}, tm, "7 to 8.6");
  add({{2_mm, -2.5, -1}, {1_mm, -9.8, -3}}, tm, "7 to 8.6");
  report.table("bands", table);
  report.figure("spectra", figure);
}

plot::Map filled(plot::Map map, const std::function<double(double, double)>& level) {
  map.colour = {.label = "backscatter over bare (dB)", .min = -6, .max = 6};
  map.diverging = true;
  for (const double y : map.rows) {
    for (const double x : map.columns) map.values.push_back(level(x, y));
  }
  return map;
}

// Figures 9 and 10.
void material_maps(const Report& report) {
  plot::Figure figure{.columns = 4};
  const std::vector<double> values = linspace(-29.9, -0.1, 150);
  for (const Polarization wave : {te, tm}) {
    for (const Length t : {1_mm, 2_mm, 5_mm, 10_mm}) {
      const std::string title = name_of({}, wave) + ", 5 GHz, " + text(t / 1_mm) + " mm thick";
      figure.panels.emplace_back(filled(
          {title, {"ε"}, {"μ"}, {}, values, values},
          [&](double eps, double mu) { return over_bare(coated({{t, eps, mu}}), 5_GHz, wave); }));
    }
  }
  report.figure("maps_eps_mu", figure);
}

// Figures 11 and 12. The caption of 12 drops the signs of μ, which the text takes from Figure 8.
void thickness_maps(const Report& report) {
  plot::Figure figure{.columns = 3};
  const auto add = [&](Coat inner, const Coat& outer, Polarization wave) {
    const plot::Map axes{
        name_of({outer}, wave) + ", over " + text(inner.eps) + ", " + text(inner.mu),
        {"frequency (GHz)"},
        {"thickness of the inner coat (mm)"},
        {},
        linspace(1.0, 19.0, 241),
        linspace(0.1, 10.0, 100)};
    figure.panels.emplace_back(filled(axes, [&](double f, double t) {
      inner.thickness = t * 1_mm;
      return over_bare(coated({inner, outer}), f * 1_GHz, wave);
    }));
  };
  for (const Length t : {1_mm, 2_mm, 5_mm}) add({{}, -2.5, -1}, {t, -9.8, -3}, tm);
  for (const Length t : {1_mm, 2_mm, 5_mm}) add({{}, -5, -2}, {t, -6, -3}, te);
  report.figure("maps_thickness_frequency", figure);
}

void reproduce(const Report& report) {
  patterns(report);
  spectra(report);
  material_maps(report);
  thickness_maps(report);
}

}  // namespace
}  // namespace papers::girish

int main(int argc, char** argv) {
  return papers::run(argc, argv, "girish_singh", papers::girish::reproduce);
}
