// Section 3.2: the ideal, Schurig and Cai cloaks in layers.
#include "sipus/chapters.hpp"

namespace papers::sipus {
namespace {

template <Transform T>
plot::Curve against_layers(const std::string& name, const Incidence& wave) {
  const auto of = [&](double layers) { return width(layered<T>(static_cast<int>(layers)), wave); };
  return trace(name, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40, 50}, of,
               Style::markers);
}

plot::Chart both_waves(const std::string& title, const Cylinder& body) {
  return titled(title,
                plot::pattern_chart({bistatic("bare, TM", bare(), tm_wave, Style::reference),
                                     bistatic("bare, TE", bare(), te_wave, Style::reference),
                                     bistatic("TM", body, tm_wave), bistatic("TE", body, te_wave)},
                                    "σ/λ (dB)"));
}

}  // namespace

void transformation_cloaks(const Report& report) {
  const Cylinder ideal = layered<Linear>();
  const Cylinder schurig = layered<Schurig>();
  const Cylinder cai = layered<Cai>();
  report.table("transformation_cloaks",
               {"Sipus et al.: the conductor, and cloaks of ten layers",
                {"quantity", "paper", "cloak"},
                {{"bare σ, TM (cm)", "12.71", 100 * bare().solve(frequency, tm_wave).scattering()},
                 {"bare σ, TE (cm)", "8.98", 100 * bare().solve(frequency, te_wave).scattering()},
                 {"Schurig σ/2a", "0.717", width(schurig)},
                 {"Schurig gain", "about 3", schurig.gain(frequency)},
                 {"Cai gain", "about 3", cai.gain(frequency, te_wave)},
                 {"ideal gain, TM", "", ideal.gain(frequency)},
                 {"ideal gain, TE", "", ideal.gain(frequency, te_wave)}}});

  // Figures 3.3 to 3.5, 3.8 and 3.11.
  const auto conductor = [](const char* name, const Incidence& wave) {
    return trace(name, linspace(0.5, 17.0, 200),
                 [&](double f) { return width(bare(), wave, f * 1_GHz); });
  };
  report.figure("layers", {{plot::Chart{"The bare conductor",
                                        {"frequency (GHz)"},
                                        {"σ/2a"},
                                        {conductor("TM", tm_wave), conductor("TE", te_wave)}},
                            plot::Chart{.title = "Cloaks in layers",
                                        .x = {"layers"},
                                        .y = {"σ/2a", true},
                                        .curves = {against_layers<Linear>("ideal, TM", tm_wave),
                                                   against_layers<Linear>("ideal, TE", te_wave),
                                                   against_layers<Schurig>("Schurig, TM", tm_wave),
                                                   against_layers<Cai>("Cai, TE", te_wave)},
                                        .y_marks = {{"bare, TM", width(bare())},
                                                    {"bare, TE", width(bare(), te_wave)}}}}});

  // Figures 3.6, 3.7, 3.9, 3.10, 3.12 and 3.19.
  report.figure("patterns", {{both_waves("Ideal, 10 layers", ideal), both_waves("Schurig", schurig),
                              both_waves("Cai", cai)},
                             3});
  report.figure("fields",
                {{field_around("Bare, TM", bare()), field_around("Ideal, TM", ideal),
                  field_around("Schurig, TM", schurig), field_around("Bare, TE", bare(), te_wave),
                  field_around("Cai, TE", cai, te_wave),
                  field_around("Schurig with loss 0.01, TM", split_rings(1.02, 0.01))},
                 3});

  // Beyond the report: the profile that the ideal cloak's layers tend to.
  const auto [a, b] = Size{};
  const Scatterer<Cylinder2D, Graded, Linear> continuous{{a, pec},
                                                         {.radius = b, .virtual_radius = 1e-4 * a}};
  const auto flow = [](const std::string& title, const Cylinder& body) {
    const Grid grid = Grid::cut(Plane::xy, 10_cm, 401);
    return titled(
        title, plot::field_map(body.solve(frequency, te_wave), grid, {.flow = true, .limit = 2}));
  };
  report.figure("cloak", {.panels = {flow("A bare conductor", bare()),
                                     flow("The same in a cloak", continuous)},
                          .scale = 0.8});
}

}  // namespace papers::sipus
