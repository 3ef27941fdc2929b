// Chapter 6: cloaks around a conducting sphere.
#include "sipus/chapters.hpp"

namespace papers::sipus {
namespace {

constexpr double shadow = Sphere3D::shadow(sphere_radius);

Scatterer<Sphere3D, Isotropic> one_layer(Values v) {
  return {{sphere_radius, pec}, {{1.06 * sphere_radius, {v[0], v[1]}}}};
}

/// The report gives no bounds for its spheres.
std::vector<double> best_of(std::vector<Parameter> parameters,
                            std::initializer_list<const char*> components, const auto& build) {
  for (const char* name : components) parameters.push_back({name, 0.001, 100, Scale::log});
  return optimize(Design<Sphere3D>(parameters, build), {.frequencies = {frequency}}).values;
}

}  // namespace

void spheres(const Report& report) {
  const std::vector<double> one = best_of({}, {"eps", "mu"}, one_layer);
  const std::vector<double> two =
      best_of({{"radius", 2.66, 2.79}}, {"eps_t", "mu_t", "eps_r1", "mu_r1", "eps_r2", "mu_r2"},
              [](Values v) { return two_layers(v); });
  const Sphere conductor{{sphere_radius, pec}};

  // Figures 6.2 to 6.4.
  Table table{"Spheres: cross sections over πa²",
              {"cloak", "scattering", "forward", "back", "the paper's claim"}};
  std::array<std::vector<plot::Curve>, 2> planes;
  const auto add = [&](const char* name, const Sphere& body, const char* claim,
                       Style style = Style::line) {
    const auto response = body.solve(frequency);
    table.add({name, response.scattering() / shadow, response.bistatic(0_deg).e_plane / shadow,
               response.backscatter() / shadow, claim});
    const auto curves = plot::pattern_curves(response, name, style, shadow);
    for (const std::size_t i : {0U, 1U}) planes.at(i).emplace_back(curves.at(i)).name = name;
  };
  add("bare", conductor, "", Style::reference);
  add("thin Pendry", pendry(1.06), "much reduced");
  add("thick Pendry", pendry(2), "forward above the bare sphere's");
  add("Table 6.1", table_6_1(), "forward below the thin cloak's");
  add("one layer, optimised", one_layer(one), "worse than the thin cloak");
  add("two layers, optimised", two_layers(two), "forward below the thin cloak's");
  report.table("spheres", table);
  report.table("sphere_designs",
               {"The optimised spheres, out to 1.06a",
                {"parameters", "values"},
                {{"ε, μ", listed(one)},
                 {"inner layer's radius (cm), ε_t, μ_t, then ε_r, μ_r of each", listed(two)}}});
  report.figure("sphere_patterns",
                {{titled("E-plane", plot::pattern_chart(planes[0], "σ/πa² (dB)", 40)),
                  titled("H-plane", plot::pattern_chart(planes[1], "σ/πa² (dB)", 40))}});

  // Figure 6.5.
  plot::Figure maps{.columns = 4};
  const Grid grid = Grid::cut(Plane::xz, 8_cm, 241);
  for (const FieldPart part : {FieldPart::total, FieldPart::scattered}) {
    for (const auto& [name, body] : {std::pair<const char*, Sphere>{"Bare", conductor},
                                     {"Thin Pendry", pendry(1.06)},
                                     {"One layer", one_layer(one)},
                                     {"Two layers", two_layers(two)}}) {
      maps.panels.emplace_back(
          titled(name, plot::field_map(body.solve(frequency), grid, {.part = part, .limit = 1.5})));
    }
  }
  report.figure("sphere_fields", maps);
}

}  // namespace papers::sipus
