// Zamel, El Diwany and El Hennawy (2013), "Approximate electromagnetic cloaking of spherical bodies
// using nonlinear transformation with improved total scattering".
#include <string>
#include <utility>
#include <vector>

#include "report.hpp"
#include "zamel/cloaks.hpp"

namespace papers::zamel {
namespace {

using plot::Style;
using Body = Scatterer<Sphere3D>;
using Family = std::vector<std::pair<std::string, SphereCloak>>;
constexpr double shadow = Sphere3D::shadow(r1);

std::string shape(bool up) { return up ? "concave up" : "concave down"; }

plot::Chart patterns(const std::string& title, const Core& core, const Family& family) {
  std::vector curves{pattern("bare", Body(core).solve(frequency), shadow, Style::reference)};
  for (const auto& [name, shell] : family) {
    curves.push_back(pattern(name, shell.around(core).solve(frequency), shadow));
  }
  return titled(title, plot::pattern_chart(curves, "E-plane σ/πR₁² (dB)", 70));
}

plot::Chart spectra(const std::string& title, const Core& core, const Family& family) {
  const auto curve = [](const std::string& name, const Body& body, Style style) {
    const auto level = [&](double size) {
      return plot::decibels(body.solve(size * frequency).backscatter() / shadow);
    };
    return trace(name, linspace(0.02, 2.0, 400), level, style);
  };
  plot::Chart chart{title, {"R₁/λ"}, {.label = "backscatter/πR₁² (dB)", .min = -80}};
  chart.curves.push_back(curve("bare", core, Style::reference));
  for (const auto& [name, shell] : family) {
    chart.curves.push_back(curve(name, shell.around(core), Style::line));
  }
  return chart;
}

Family virtual_radii(bool up, double exponent, PairOrder order) {
  Family family{{"c = 0", {up, exponent, 0, order}}};
  for (const double part : {40, 20, 10, 5}) {
    family.push_back({"c = R₁/" + text(part), {up, exponent, 1 / part, order}});
  }
  return family;
}

Family exponents(bool up, PairOrder order) {
  Family family;
  for (const double x : {0.1, 0.6, 1.0, 5.0, 10.0, 20.0}) {
    family.push_back({"x = " + text(x), {.concave_up = up, .exponent = x, .order = order}});
  }
  return family;
}

// Figures 6 to 36.
void figures(const Report& report, const std::string& name, const Core& core) {
  plot::Figure cases;
  for (const bool up : {true, false}) {
    cases.panels.emplace_back(patterns(shape(up) + ", c = 0, x = 0.1", core,
                                       {{"case I", {up, 0.1, 0, PairOrder::case_i}},
                                        {"case II", {up, 0.1, 0, PairOrder::case_ii}},
                                        {"case III", {up, 0.1, 0, PairOrder::case_iii}}}));
  }
  report.figure(name + "_cases", cases);

  plot::Figure radius{.columns = 4};
  plot::Figure exponent;
  plot::Figure spectrum{.columns = 4};
  for (const PairOrder order : {PairOrder::case_ii, PairOrder::case_iii}) {
    const std::string lead = order == PairOrder::case_ii ? "case II, " : "case III, ";
    for (const auto& [up, x] : {std::pair{true, 0.1}, {true, 0.6}, {true, 20}, {false, 0.6}}) {
      radius.panels.emplace_back(
          patterns(lead + shape(up) + ", x = " + text(x), core, virtual_radii(up, x, order)));
    }
    for (const bool up : {true, false}) {
      const std::string title = lead + shape(up);
      exponent.panels.emplace_back(patterns(title + ", c = R₁/40", core, exponents(up, order)));
      spectrum.panels.emplace_back(
          spectra(title + ", x = 0.6", core, virtual_radii(up, 0.6, order)));
      spectrum.panels.emplace_back(spectra(title + ", c = R₁/40", core, exponents(up, order)));
    }
  }
  report.figure(name + "_virtual_radius", radius);
  report.figure(name + "_exponent", exponent);
  report.figure(name + "_frequency", spectrum);
}

// Figures 37 to 40.
void thickness(const Report& report, const std::string& name, const Core& core) {
  const auto family = [](bool up, int thin_pairs) {
    return Family{{"R₁/2 thick", {.concave_up = up, .thickness = 0.5, .pairs = thin_pairs}},
                  {"R₁ thick", {.concave_up = up}}};
  };
  report.figure(name + "_thickness",
                {{patterns("concave down, λ/80 a layer", core, family(false, 20)),
                  patterns("concave up, λ/80 a layer", core, family(true, 20)),
                  patterns("concave up, 80 layers", core, family(true, 40)),
                  spectra("concave up, 80 layers", core, family(true, 40))}});
}

void values(const Report& report) {
  Table table{"Zamel et al., spheres: cross sections over πR₁² of the conductor",
              {"cloak", "scattering", "forward", "back", "the paper's claim"}};
  const auto add = [&](const std::string& name, const Body& body, const std::string& claim) {
    const auto response = body.solve(frequency);
    table.add({name, response.scattering() / shadow, response.bistatic(degrees(0)).e_plane / shadow,
               response.backscatter() / shadow, claim});
  };
  const auto ideal = [](PairOrder order, Sample sample = Sample::pair) {
    return SphereCloak{true, 0.1, 0, order, sample}.around();
  };
  add("none", conductor(), "");
  add("up, x = 0.1, c = 0, case I", ideal(PairOrder::case_i), "low back, high forward");
  add("  case II", ideal(PairOrder::case_ii), "low forward and total");
  add("  case III", ideal(PairOrder::case_iii), "below II near forward");
  add("  case II, sample: sublayer", ideal(PairOrder::case_ii, Sample::sublayer), "");
  add("  case III, sample: sublayer", ideal(PairOrder::case_iii, Sample::sublayer), "");
  add("down, x = 0.6, c = R₁/40, case II", SphereCloak{false, 0.6}.around(), "good for x ≤ 1");
  add("  x = 5", SphereCloak{false, 5}.around(), "worse than bare");
  report.table("cases", table);
}

// Beyond the paper: the same transform without the layering.
void layering(const Report& report) {
  const auto total = [](const Body& body) { return body.solve(frequency).scattering() / shadow; };
  Table table{"Scattering over πR₁² with c = R₁/40, against the continuous profile",
              {"transform", "40 pairs, case II", "40 anisotropic", "continuous"}};
  for (const SphereCloak& shell : {SphereCloak{true, 0.6}, {false, 0.6}, {false, 5}}) {
    table.add({shape(shell.concave_up) + ", x = " + text(shell.exponent), total(shell.around()),
               total(shell.around<Uniaxial>()), total(shell.around<Graded>())});
  }
  report.table("layering", table);
}

void reproduce(const Report& report) {
  values(report);
  for (const auto& [name, core] : {std::pair{"conductor", conductor()},
                                   {"eps_2", dielectric(2)},
                                   {"eps_10", dielectric(10)}}) {
    figures(report, name, core);
    thickness(report, name, core);
  }
  layering(report);
}

}  // namespace
}  // namespace papers::zamel

int main(int argc, char** argv) {
  return papers::run(argc, argv, "zamel_spheres", papers::zamel::reproduce);
}
