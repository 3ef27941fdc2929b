// Chapter 5: oblique incidence. Total widths count the cross-polarised power too.
#include "sipus/chapters.hpp"

namespace papers::sipus {
namespace {

// Figures 5.9 and 5.10.
plot::Chart against_angle(const std::string& title, const Cylinder& body, Polarization wave) {
  const auto curve = [&](const char* name, const Cylinder& of, Style style) {
    return trace(
        name, linspace(30.0, 90.0, 481),
        [&](double theta) { return width(of, {wave, degrees(theta)}); }, style);
  };
  return {.title = title,
          .x = {"angle of incidence (°)"},
          .y = {.label = "σ/2a", .min = 0},
          .curves = {curve("bare", bare(), Style::reference), curve("cloaked", body, Style::line)},
          .shades = {{"gain above 1", lowest_useful_angle(body, wave).degrees(), 90}}};
}

// Figures 5.5 and 5.7.
plot::Chart at_angles(const std::string& title, const Cylinder& body, Polarization wave) {
  std::vector<plot::Curve> curves;
  for (const double theta : {90, 80, 70, 60})
    curves.push_back(bistatic(text(theta) + "°", body, {wave, degrees(theta)}));
  return titled(title, plot::pattern_chart(curves, "co-polarised σ/λ (dB)", 40));
}

// Figures 5.6, 5.8 and 5.11.
plot::Chart both_parts(const std::string& title, const Cylinder& body, const Incidence& wave) {
  auto curves = plot::pattern_curves(body.solve(frequency, wave), "", Style::line, lambda.metres());
  curves.push_back(bistatic("bare", bare(), wave, Style::reference));
  return titled(title + " at " + text(wave.theta.degrees()) + "°",
                plot::pattern_chart(curves, "σ/λ (dB)", 40));
}

}  // namespace

void oblique_incidence(const Report& report) {
  constexpr Polarization tm = Polarization::tm;
  constexpr Polarization te = Polarization::te;
  const Cylinder schurig = layered<Schurig>();
  const Cylinder cai = layered<Cai>();
  const Incidence slant{tm, 75_deg};
  const std::vector<double> best =
      optimize(ring_design(3), {.frequencies = {frequency}, .incidences = {slant}},
               {.patience = 200})
          .values;
  report.table(
      "oblique",
      {"Oblique incidence",
       {"quantity", "paper", "cloak"},
       {{"lowest useful angle, Schurig (°)", "69", lowest_useful_angle(schurig, tm).degrees()},
        {"lowest useful angle, Cai (°)", "77", lowest_useful_angle(cai, te).degrees()},
        {"σ/2a at 75°, bare", "", width(bare(), slant)},
        {"  Table 5.1, the design for 90°", "", width(rings(table_4_5), slant)},
        {"  Table 5.1, the design for 75°", "", width(rings(table_5_1), slant)},
        {"  optimised: " + listed(best), "", width(rings(best), slant)}}});
  report.figure("oblique_cloaks",
                {{against_angle("Schurig, TM", schurig, tm), at_angles("Schurig, TM", schurig, tm),
                  both_parts("Schurig, TM", schurig, slant), against_angle("Cai, TE", cai, te),
                  at_angles("Cai, TE", cai, te), both_parts("Cai, TE", cai, {te, 80_deg})},
                 3});
  auto patterns = plot::pattern_curves(rings(best).solve(frequency, slant), "optimised",
                                       Style::line, lambda.metres());
  patterns.push_back(bistatic("Table 5.1, for 75°", rings(table_5_1), slant, Style::dashed));
  patterns.push_back(bistatic("for 90°, at 90°", rings(table_4_5)));
  report.figure("oblique_design",
                {{titled("Three rings at 75°", plot::pattern_chart(patterns, "σ/λ (dB)", 40)),
                  against_angle("The optimised design", rings(best), tm)}});
}

}  // namespace papers::sipus
