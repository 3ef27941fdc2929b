// Zamel, El Diwany and El Hennawy (2013), "Electromagnetic scattering by approximately cloaked
// cylindrical bodies using homogeneous isotropic multi-layered materials".
#include <numbers>
#include <string>

#include "report.hpp"
#include "zamel/cloaks.hpp"

namespace papers::zamel {
namespace {

using plot::Style;
using Body = Scatterer<Cylinder2D>;
constexpr Polarization te = Polarization::te;

std::string name_of(Polarization wave) { return wave == te ? "TE" : "TM"; }
std::string name_of(double c) { return c == 0 ? "c = 0" : "c = R₁/" + text(1 / c); }
double width(const Body& body, Polarization wave = te) {
  return body.solve(frequency, wave).scattering() / r1.metres();
}

plot::Curve bistatic(const std::string& name, const Body& body, Polarization wave, Style style) {
  return pattern(name, body.solve(frequency, wave), r1.metres(), style);
}

plot::Curve backscatter(const std::string& name, const Body& body, Polarization wave, Style style) {
  const auto level = [&](double k0r1) {
    const auto response = body.solve(frequency * (k0r1 / 2 / std::numbers::pi), wave);
    return plot::decibels(response.backscatter() / (std::numbers::pi * r1.metres()));
  };
  return trace(name, linspace(0.05, 10.0, 800), level, style);
}

// Figures 4 to 15.
void virtual_radii(const Report& report, const std::string& name, const Core& core) {
  plot::Figure figure;
  for (const Polarization wave : {te, Polarization::tm}) {
    std::vector patterns{bistatic("bare", {core}, wave, Style::reference)};
    std::vector spectra{backscatter("bare", {core}, wave, Style::reference)};
    for (const double c : {0.0, 1.0 / 40, 1.0 / 20, 1.0 / 10}) {
      const Body body = CylinderCloak{wave, c}.around(core);
      patterns.push_back(bistatic(name_of(c), body, wave, Style::line));
      spectra.push_back(backscatter(name_of(c), body, wave, Style::line));
    }
    const std::string title = name_of(wave) + ", " + name;
    figure.panels.emplace_back(titled(title, plot::pattern_chart(patterns, "σ/R₁ (dB)")));
    figure.panels.emplace_back(
        plot::Chart{title, {"k₀R₁"}, {.label = "backscatter/πR₁ (dB)", .min = -60}, spectra});
  }
  report.figure(name, figure);
}

void five_against_twenty(const Report& report) {
  plot::Figure figure;
  for (const Polarization wave : {te, Polarization::tm}) {
    std::vector patterns{bistatic("bare", {conductor()}, wave, Style::reference)};
    for (const int pairs : {5, 20}) {
      const Body body = CylinderCloak{.polarization = wave, .pairs = pairs}.around();
      patterns.push_back(bistatic(text(pairs) + " pairs", body, wave, Style::line));
    }
    figure.panels.emplace_back(
        titled(name_of(wave) + ", conductor, c = 0", plot::pattern_chart(patterns, "σ/R₁ (dB)")));
  }
  report.figure("five_against_twenty_pairs", figure);
}

// Figure 16.
void profiles(const Report& report) {
  plot::Figure figure;
  for (const double c : {0.0, 1.0 / 40, 1.0 / 20}) {
    const Body body = CylinderCloak{.c = c, .sample = Sample::sublayer}.around();
    for (const plot::Panel& panel : plot::profile(2, body.stack(frequency)).panels) {
      figure.panels.emplace_back(titled("TE, " + name_of(c), std::get<plot::Chart>(panel)));
    }
  }
  report.figure("profiles", figure);
}

void values(const Report& report) {
  const auto innermost = [](double c, Sample sample) {
    return CylinderCloak{.c = c, .sample = sample}.around().stack(frequency).regions[1].material;
  };
  Table table{"Zamel et al., cylinders: the innermost sub-layer of the TE cloak",
              {"quantity", "paper", "sample: pair", "sample: sublayer"}};
  for (const auto& [c, eps, mu] : {std::tuple{0.05, "53", "0.18"}, {0.025, "80", "0.14"}}) {
    const Material pair = innermost(c, Sample::pair);
    const Material own = innermost(c, Sample::sublayer);
    table.add({"high ε, " + name_of(c), eps, pair.eps.r.real(), own.eps.r.real()});
    table.add({"μ_z, " + name_of(c), mu, pair.mu.z.real(), own.mu.z.real()});
  }
  report.table("innermost_layer", table);
}

// Beyond the paper: the same transform without the layering.
void layering(const Report& report) {
  Table table{
      "Scattering width over R₁ of the cloaked conductor, against the continuous profile",
      {"wave", "cloak", "bare", "20 pairs", "sample: sublayer", "20 anisotropic", "continuous"}};
  for (const Polarization wave : {te, Polarization::tm}) {
    for (const double c : {1.0 / 40, 1.0 / 20, 1.0 / 10}) {
      const Scatterer<Cylinder2D, Uniaxial, Linear> layered{conductor(), {2 * r1, 20, c * r1}};
      const Scatterer<Cylinder2D, Graded, Linear> exact{
          conductor(), {.radius = 2 * r1, .virtual_radius = c * r1}};
      table.add({name_of(wave), name_of(c), width({conductor()}, wave),
                 width(CylinderCloak{wave, c}.around(), wave),
                 width(CylinderCloak{wave, c, 20, Sample::sublayer}.around(), wave),
                 width(layered, wave), width(exact, wave)});
    }
  }
  report.table("layering", table);
}

void reproduce(const Report& report) {
  values(report);
  virtual_radii(report, "conductor", conductor());
  virtual_radii(report, "eps_4", dielectric(4));
  virtual_radii(report, "eps_8", dielectric(8));
  five_against_twenty(report);
  profiles(report);
  layering(report);
}

}  // namespace
}  // namespace papers::zamel

int main(int argc, char** argv) {
  return papers::run(argc, argv, "zamel_cylinders", papers::zamel::reproduce);
}
