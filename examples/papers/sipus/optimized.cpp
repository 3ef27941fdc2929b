// Chapter 4: the optimisation tables, each found afresh from the bounds alone.
#include <map>
#include <tuple>

#include "sipus/chapters.hpp"

namespace papers::sipus {
namespace {

SearchSummary least_scattering(const Design<Cylinder2D>& design) {
  // Past ten rings the default search can end in one of the many poorer optima.
  Search search;
  if (design.parameters().size() > 11) search.patience = 4000;
  return optimize(design, {.frequencies = {frequency}}, search);
}

/// The best design for each diameter and count of rings, searched for only once.
class Optima {
 public:
  const SearchSummary& of(double diameter, int count) {
    const auto [place, added] = found_.try_emplace({diameter, count});
    if (added) place->second = least_scattering(ring_design(count, of_diameter(diameter)));
    return place->second;
  }

  double width(double diameter, int count) {
    return of(diameter, count).objective / Cylinder2D::shadow(of_diameter(diameter).a);
  }

 private:
  std::map<std::pair<double, int>, SearchSummary> found_;
};

// Tables 4.2 and 4.3, and Figure 4.10.
void least_widths(const Report& report, Optima& optima) {
  Table table{"The least scattering width (cm)",
              {"rings", "loss", "the paper's best swarm", "cloak", "evaluations"}};
  const auto add = [&](int count, double loss, const char* paper, const SearchSummary& best) {
    table.add(
        {1.0 * count, loss, paper, 100 * best.objective, static_cast<double>(best.evaluations)});
  };
  for (const auto& [count, paper] : {std::pair{7, "1.163527"},
                                     {8, "0.551849"},
                                     {9, "0.328936"},
                                     {10, "0.009004"},
                                     {12, "0.000966"}}) {
    add(count, 0, paper, optima.of(1.5, count));
  }
  plot::Curve widths{.style = Style::markers};
  plot::Curve bands{.style = Style::markers};
  for (const auto& [loss, paper] :
       {std::pair{1e-5, "0.314893"}, {1e-4, ""}, {1e-3, "4.385527"}, {1e-2, "8.527133"}}) {
    const SearchSummary best = least_scattering(resonator_design(10, loss));
    add(10, loss, paper, best);
    widths.x.push_back(loss);
    widths.y.push_back(width(resonators(best.values, loss)));
    bands.y.push_back(100 * bandwidth(resonators(best.values, loss), frequency).relative);
  }
  bands.x = widths.x;
  report.table("least_widths", table);
  const plot::Axis loss{"loss γ/f₀", true};
  report.figure("optimized_loss",
                {{plot::Chart{"Ten rings, optimised at each loss", loss, {"σ/2a", true}, {widths}},
                  plot::Chart{"Their bandwidth", loss, {"bandwidth (%)"}, {bands}}}});
}

// Table 4.4, and Figures 4.7 to 4.9.
void ring_counts(const Report& report, Optima& optima) {
  Table table{"The designs", {"2a/λ", "rings", "source", "σ (cm)", "gain", "ε, and μ_r outward"}};
  const auto add = [&](double diameter, const char* source, Values values) {
    const Cylinder body = rings(values, of_diameter(diameter));
    table.add({diameter, static_cast<double>(values.size() - 1), source,
               100 * body.solve(frequency).scattering(), body.gain(frequency), listed(values)});
  };
  add(1.5, "Table 4.4, as rounded", table_4_4);
  add(1.5, "optimised", optima.of(1.5, 10).values);
  add(1.5, "Table 4.5", table_4_5);
  add(1.5, "optimised", optima.of(1.5, 3).values);
  add(1, "optimised", optima.of(1, 7).values);
  report.table("designs", table);

  const auto curve = [&](const char* name, double diameter, const std::vector<double>& counts) {
    return trace(
        name, counts, [&](double n) { return optima.width(diameter, static_cast<int>(n)); },
        Style::markers);
  };
  const plot::Chart counts{.title = "Optimised rings",
                           .x = {.label = "rings", .tick = 1},
                           .y = {"σ/2a", true},
                           .curves = {curve("2a = 1.5 λ", 1.5, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12}),
                                      curve("2a = λ", 1, {1, 2, 3, 4, 5, 6, 7})},
                           .y_marks = {{"Schurig", width(layered<Schurig>())}}};
  const plot::Chart patterns = plot::pattern_chart(
      {bistatic("bare", bare(), {}, Style::reference), bistatic("Schurig", layered<Schurig>()),
       bistatic("optimised", rings(optima.of(1.5, 10).values))},
      "σ/λ (dB)", 30);
  report.figure("optimized_rings", {{counts, titled("Ten rings", patterns)}});
}

// The second Table 4.5.
void diameters(const Report& report, Optima& optima) {
  Table table{
      "σ/2a against the diameter, and the fewest rings that beat the Schurig cloak",
      {"2a/λ", "3 rings: paper", "cloak", "Schurig: paper", "cloak", "fewest: paper", "cloak"}};
  for (const auto& [diameter, three, ten, fewest] : {std::tuple{0.5, "0.053", "0.939", "2"},
                                                     {1, "0.397", "0.716", "3"},
                                                     {1.5, "0.469", "0.717", "3"},
                                                     {2, "0.745", "0.703", "4"},
                                                     {3, "0.876", "0.624", "6"}}) {
    const double schurig = width(layered<Schurig>(10, of_diameter(diameter)));
    int count = 1;
    while (count < 10 && optima.width(diameter, count) >= schurig) ++count;
    table.add({diameter, three, optima.width(diameter, 3), ten, schurig, fewest, 1.0 * count});
  }
  report.table("diameters", table);
}

// Table 4.6.
void free_radius(const Report& report) {
  Table table{"σ/2a of three rings with a free outer radius",
              {"2a/λ", "paper", "its design", "optimised", "b/a", "ε, and μ_r outward"}};
  std::vector<Parameter> parameters = ring_parameters(3);
  parameters.push_back({"ratio", 1.1, 3});
  for (const FreeRadiusDesign& row : table_4_6) {
    const auto build = [&](Values v) { return rings(v.first(4), of_diameter(row.diameter, v[4])); };
    const std::vector<double> best = least_scattering({parameters, build}).values;
    table.add({row.diameter, row.published,
               width(rings(row.values, of_diameter(row.diameter, row.ratio))), width(build(best)),
               best[4], listed(Values(best).first(4))});
  }
  report.table("free_radius", table);
}

}  // namespace

void optimized_cloaks(const Report& report) {
  Optima optima;
  least_widths(report, optima);
  ring_counts(report, optima);
  diameters(report, optima);
  free_radius(report);
}

}  // namespace papers::sipus
