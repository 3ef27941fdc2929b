// Sections 4.2.2 and 4.2.4: ε and each μ_r are off by independent, uniform errors.
#include "sipus/chapters.hpp"

namespace papers::sipus {
namespace {

constexpr double diameter = Cylinder2D::shadow(Size{}.a);

ToleranceSummary with_errors(Values values, double percent, std::size_t samples, double loss = 0) {
  const int count = static_cast<int>(values.size()) - 1;
  return tolerance_study(
      loss > 0 ? resonator_design(count, loss) : ring_design(count), values,
      {.frequency = frequency, .tolerance = {.spread = percent / 100, .samples = samples}});
}

}  // namespace

void tolerances(const Report& report) {
  // Beyond the report: the ten rings that do best under the errors.
  const std::vector<double> robust =
      optimize(ring_design(10),
               {.frequencies = {frequency}, .tolerance = Tolerance{.spread = 0.02}},
               {.patience = 64})
          .values;

  Table table{"σ/2a under errors of ±2 %",
              {"design", "paper", "nominal", "mean", "deviation", "median", "ε, and μ_r outward"}};
  const auto add = [&](const char* name, const char* paper, Values values, std::size_t samples) {
    ToleranceSummary study = with_errors(values, 2, samples);
    table.add({name, paper, study.nominal / diameter, study.mean / diameter, study.std / diameter,
               study.quantile(0.5) / diameter, listed(values)});
    return study;
  };
  const ToleranceSummary three = add("Table 4.5", "peaks near 0.47", table_4_5, 1'000'000);
  add("Table 4.4", "", table_4_4, 100'000);
  add("robust", "", robust, 100'000);
  report.table("tolerances", table);

  // Figures 4.11, 4.15 and 4.16.
  const auto mean = [](const char* name, Values values, double loss = 0) {
    const auto at = [&](double percent) {
      return with_errors(values, percent, 4'000, loss).mean / diameter;
    };
    return trace(name, linspace(0.0, 5.0, 11), at, Style::markers);
  };
  const plot::Chart means{
      "The mean",
      {"largest error (%)"},
      {"σ/2a"},
      {mean("Table 4.4", table_4_4), mean("Table 4.4, loss 0.0003", table_4_4_lossy, 3e-4),
       mean("Table 4.5", table_4_5), mean("robust", robust)}};
  const Histogram bins = three.histogram(80);
  plot::Chart spread =
      plot::histogram("σ/2a", plot::Unit{"", diameter}.of(bins.edges), bins.counts);
  spread.x_marks = {{"nominal", three.nominal / diameter}, {"mean", three.mean / diameter}};
  report.figure("tolerance_study", {{means, titled("Table 4.5 within ±2 %", spread)}});
}

}  // namespace papers::sipus
