// Sections 3.3 and 4.2.3: dispersion, bandwidth and loss.
#include "sipus/chapters.hpp"

namespace papers::sipus {
namespace {

// Figure 3.14: the values of the one-layer cloaks.
plot::Chart models() {
  const auto radial = [](const auto& model) {
    return [model](double f) { return model.at(f * 1_GHz).real(); };
  };
  const Material cai = layered<Cai>(1).stack(frequency).regions[1].material;
  const Material schurig = layered<Schurig>(1).stack(frequency).regions[1].material;
  const std::vector<double> f = linspace(8.0, 9.0, 800);
  return {"Resonators",
          {"frequency (GHz)"},
          {.label = "radial component", .min = -3, .max = 3},
          {trace("μ_r, Lorentz", f, radial(Lorentz::fit(schurig.mu.r.real(), frequency))),
           trace("ε_r, Drude", f,
                 radial(Drude::fit(cai.eps.r.real(), frequency, cai.eps.phi.real())))}};
}

/// As widely as possible, and at the design frequency no worse than the Schurig cloak.
SearchSummary widest_band(double loss) {
  const double cap = split_rings(1.02, loss).solve(frequency).scattering();
  return optimize(resonator_design(10, loss),
                  WidestBand<Cylinder2D>{.frequency = frequency, .max_scattering = cap});
}

}  // namespace

void dispersion(const Report& report) {
  const std::vector<double> wide_values = widest_band(0).values;
  const std::vector<double> lossy_values = widest_band(1e-3).values;
  const Cylinder wide = resonators(wide_values);
  const Cylinder wide_lossy = resonators(lossy_values, 1e-3);

  Table table{
      "Bandwidth (%). The paper doubles the upper half. A starred edge lies among a lossless "
      "ring's resonances",
      {"cloak", "paper", "lower edge", "", "upper edge", "width"}};
  const auto add = [&](const char* name, const char* paper, const Cylinder& body,
                       const Incidence& wave = {}) {
    const Band band = bandwidth(body, frequency, wave);
    table.add({name, paper, 100 * (band.lower / frequency - 1),
               band.lower_edge == Edge::among_resonances ? "*" : "",
               100 * (band.upper / frequency - 1), 100 * band.relative});
    return plot::Shade{"band without loss", band.lower / 1_GHz, band.upper / 1_GHz};
  };
  const plot::Shade schurig_band = add("Schurig, ratio 1.02", "0.2 or 0.24", split_rings());
  add("  with loss 0.001", "0.24", split_rings(1.02, 1e-3));
  add("Schurig, ratio 1.5", "2.4", split_rings(1.5));
  const plot::Shade cai_band = add("Cai", "2.4", wires(), te_wave);
  add("  with loss 0.001", "", wires(1e-3), te_wave);
  add("Table 3.1", "about 2", table_3_1());
  add("Table 4.4", "0.08", resonators(table_4_4));
  add("optimised for bandwidth", "0.4", wide);
  add("  with loss 0.001", "0.58", wide_lossy);
  report.table("bandwidth", table);
  report.table("bandwidth_designs", {"The designs optimised for bandwidth",
                                     {"loss", "ε, and μ_r outward"},
                                     {{0.0, listed(wide_values)}, {1e-3, listed(lossy_values)}}});

  // Figures 3.15 to 3.19.
  plot::Chart schurig = around_design_frequency(
      "Schurig, TM", 0.4, tm_wave,
      {{"lossless", split_rings()}, {"loss 0.001", split_rings(1.02, 1e-3)}});
  plot::Chart cai = around_design_frequency("Cai, TE", 3, te_wave,
                                            {{"lossless", wires()}, {"loss 0.001", wires(1e-3)}});
  schurig.shades = {schurig_band};
  cai.shades = {cai_band};
  const plot::Chart loss{.title = "Schurig, at 8.5 GHz",
                         .x = {"loss γ/f₀", true},
                         .y = {.label = "σ/2a", .min = 0},
                         .curves = {trace("cloaked", logspace(1e-6, 0.1, 100),
                                          [](double g) { return width(split_rings(1.02, g)); })},
                         .y_marks = {{"bare", width(bare())}}};
  report.figure(
      "dispersion",
      {{models(), schurig, cai,
        around_design_frequency(
            "Schurig, by the ratio of zero to pole", 2, tm_wave,
            {{"1.1", split_rings(1.1)}, {"1.2", split_rings(1.2)}, {"1.5", split_rings(1.5)}}),
        around_design_frequency("Table 3.1", 2, tm_wave, {{"cloaked", table_3_1()}}), loss},
       3});

  // Figures 4.6 and 4.12 to 4.14.
  const auto beside_schurig = [](const char* title, const Cylinder& body, double gamma) {
    return around_design_frequency(title, 0.6, tm_wave,
                                   {{"Schurig", split_rings(1.02, gamma)}, {"optimised", body}});
  };
  report.figure("optimized_spectra",
                {{beside_schurig("Table 4.4: ten rings", resonators(table_4_4), 0),
                  beside_schurig("Table 4.5: three rings", resonators(table_4_5), 0),
                  beside_schurig("Widest band", wide, 0),
                  beside_schurig("Widest band, with loss 0.001", wide_lossy, 1e-3)}});
}

}  // namespace papers::sipus
