#include "plot/pictures.hpp"

#include <array>
#include <cmath>
#include <initializer_list>
#include <limits>
#include <utility>

namespace plot {
namespace {

Unit largest_within(double value, std::initializer_list<Unit> ascending) {
  Unit chosen = *ascending.begin();
  for (const Unit& unit : ascending) {
    if (unit.size <= std::abs(value) * (1 + 1e-9)) chosen = unit;
  }
  return chosen;
}

std::vector<double> gathered(const std::vector<Curve>& curves, std::vector<double> Curve::* part) {
  std::vector<double> all;
  for (const Curve& curve : curves)
    all.insert(all.end(), (curve.*part).begin(), (curve.*part).end());
  return all;
}

/// The lowest and the highest of the curves' peaks.
std::pair<double, double> peaks_of(const std::vector<Curve>& curves) {
  std::vector<double> peaks;
  for (const Curve& curve : curves) {
    double peak = -std::numeric_limits<double>::infinity();
    for (const double y : curve.y) peak = std::max(peak, y);
    if (std::isfinite(peak)) peaks.push_back(peak);
  }
  if (peaks.empty()) return {0, 0};
  const auto [low, high] = std::ranges::minmax_element(peaks);
  return {*low, *high};
}

/// Whether a pattern from 0° to 360° is its own mirror image, above the level `floor`.
bool is_symmetric(const Curve& curve, double floor, double slack) {
  return std::equal(curve.y.begin(), curve.y.end(), curve.y.rbegin(), [=](double a, double b) {
    return std::abs(std::max(a, floor) - std::max(b, floor)) <= slack;
  });
}

/// The value that this share of the finite ones does not exceed, or NaN.
double quantile(std::vector<double> values, double share) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return std::nan("");
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

/// A level below each pattern's echo, and below all of it but the `share` that lies in nulls.
double level_below(const std::vector<Curve>& curves, double share) {
  double level = HUGE_VAL;
  for (const Curve& curve : curves) {
    if (curve.y.empty()) continue;
    const double lobes = quantile(curve.y, share);
    const double echo = curve.y[curve.y.size() / 2];
    // A matched body has no echo at all.
    level = std::fmin(level, (echo > lobes - 40 ? std::min(lobes, echo) : lobes) - 8);
  }
  return std::max(level, peaks_of(curves).second - 200);
}

/// Whether a curve rises to a peak within its range, and is high enough around it to be read on a
/// linear axis. A logarithmic one would only flatten that peak.
bool is_peaked(const Curve& curve) {
  const double peak = largest(curve.y);
  return !curve.y.empty() && std::max(curve.y.front(), curve.y.back()) < 0.9 * peak &&
         quantile(curve.y, 0.5) > peak / 100;
}

struct ProfileSamples {
  std::vector<double> radii{};
  std::vector<cloak::Material> materials{};
};

ProfileSamples sample(const cloak::Stack& stack) {
  ProfileSamples samples;
  for (std::size_t i = stack.conductor ? 1 : 0; i < stack.regions.size(); ++i) {
    const cloak::Region& region = stack.regions[i];
    const double inner = i == 0 ? 0 : stack.regions[i - 1].radius.metres();
    const int steps = region.profile ? 200 : 1;
    // A graded core may have no value at its very centre.
    for (int step = region.profile && i == 0 ? 1 : 0; step <= steps; ++step) {
      const double r = std::lerp(inner, region.radius.metres(), 1.0 * step / steps);
      samples.radii.push_back(r);
      samples.materials.push_back(region.profile ? region.profile->at(cloak::metres(r))
                                                 : region.material);
    }
  }
  return samples;
}

/// One curve for each component that differs from the others.
std::vector<Curve> components(int dimensions, const std::string& symbol,
                              const std::vector<double>& x,
                              const std::array<std::vector<double>, 3>& values) {
  const std::array<std::string, 3> names{"_r", dimensions == 3 ? "_t" : "_φ", "_z"};
  std::vector<Curve> curves;
  for (std::size_t i = 0; i < (dimensions == 3 ? 2U : 3U); ++i) {
    const auto same =
        std::ranges::find_if(curves, [&](const Curve& curve) { return curve.y == values.at(i); });
    if (same == curves.end()) {
      curves.push_back(
          {symbol + names.at(i), x, values.at(i), i == 2 ? Style::dashed : Style::line});
    } else {
      same->name += " = " + symbol + names.at(i);
    }
  }
  if (curves.size() == 1) curves[0].name = symbol;
  return curves;
}

/// Each sheet's resistance and reactance at its radius. An axis without a sheet is left out.
Chart sheet_chart(const cloak::Stack& stack, const Unit& unit) {
  const bool isotropic = std::ranges::all_of(stack.regions, [](const cloak::Region& region) {
    return region.sheet.phi == region.sheet.z;
  });
  Chart chart{.y = {"impedance of the sheet (Ω)"}, .y_marks = {{"", 0}}};
  for (const bool axial : {true, false}) {
    const std::string axis = axial ? "_z" : "_φ";
    Curve resistance{.name = "R" + (isotropic ? "" : axis), .style = Style::points};
    Curve reactance{.name = (stack.convention == cloak::Convention::physics ? "Im Z" : "X") +
                            (isotropic ? "" : axis),
                    .style = Style::points};
    for (const cloak::Region& region : stack.regions) {
      const cloak::Impedance sheet = impedance_of(region.sheet);
      const auto& ohms = axial ? sheet.z : sheet.phi;
      if (!ohms) continue;
      for (Curve* curve : {&resistance, &reactance})
        curve->x.push_back(unit.of(region.radius.metres()));
      resistance.y.push_back(ohms->real());
      reactance.y.push_back(ohms->imag());
    }
    const bool resistive = largest(resistance.y) > 0;
    if (!reactance.x.empty() && (largest(reactance.y) > 0 || !resistive))
      chart.curves.push_back(reactance);
    if (resistive) chart.curves.push_back(resistance);
    if (isotropic) break;
  }
  return chart;
}

/// Marks the sheets on the charts of a profile, and adds one of their own.
void add_sheets(Figure& figure, const cloak::Stack& stack, const Unit& unit) {
  std::vector<Mark> marks;
  for (const cloak::Region& region : stack.regions) {
    if (!region.sheet.empty())
      marks.push_back({marks.empty() ? "sheet" : "", unit.of(region.radius.metres())});
  }
  if (marks.empty()) return;
  if (stack.conductor && stack.regions.size() == 1) figure.panels.clear();
  for (Panel& panel : figure.panels) std::get<Chart>(panel).x_marks = marks;
  figure.panels.emplace_back(sheet_chart(stack, unit));
  // A sheet at either end would hide in the frame.
  const double outer = unit.of(stack.regions.back().radius.metres());
  const double inner =
      stack.conductor && stack.regions.size() > 1 ? unit.of(stack.regions[0].radius.metres()) : 0;
  const double margin = 0.04 * (outer - inner);
  for (Panel& panel : figure.panels) {
    std::get<Chart>(panel).x = {unit.label("radius"), false, std::max(inner - margin, 0.0),
                                outer + margin};
  }
}

}  // namespace

std::string Unit::shown() const {
  if (!decibels) return symbol;
  if (symbol == "m²") return "dBsm";
  return symbol.empty() ? "dB" : "dB " + symbol;
}

std::string Unit::label(const std::string& name) const {
  return shown().empty() ? name : name + " (" + shown() + ")";
}

double Unit::of(double si) const { return decibels ? plot::decibels(si / size) : si / size; }

std::vector<double> Unit::of(std::span<const double> si) const {
  std::vector<double> values(si.begin(), si.end());
  for (double& value : values) value = of(value);
  return values;
}

Unit length_unit(double metres) {
  return largest_within(metres, {{"nm", 1e-9}, {"µm", 1e-6}, {"mm", 1e-3}, {"cm", 1e-2}, {"m", 1}});
}

Unit frequency_unit(double hertz) {
  return largest_within(hertz,
                        {{"Hz", 1}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}, {"THz", 1e12}});
}

Unit cross_section_unit(int dimensions, double si) {
  if (dimensions == 2) return length_unit(si);
  const Unit side = length_unit(std::sqrt(std::abs(si)));
  return {side.symbol + "²", side.size * side.size};
}

double largest(std::span<const double> values) {
  double most = 0;
  for (const double value : values) {
    if (std::isfinite(value)) most = std::max(most, std::abs(value));
  }
  return most;
}

double decibels(double ratio) { return 10 * std::log10(ratio); }

bool suits_log(std::span<const double> values) {
  double least = std::numeric_limits<double>::infinity();
  for (const double value : values) least = std::min(least, value);
  return least > 0 && largest(values) > 50 * least;
}

Chart angular_chart(std::vector<Curve> curves, const Axis& values) {
  const double slack = values.decibels ? 0.01 : 1e-6 * largest(gathered(curves, &Curve::y));
  const double floor = values.min.value_or(-HUGE_VAL);
  const bool half = std::ranges::all_of(
      curves, [&](const Curve& curve) { return is_symmetric(curve, floor, slack); });
  return {
      .x = {"angle from the forward direction (°)", false, 0, half ? 180 : 360, half ? 30.0 : 45.0},
      .y = values,
      .curves = std::move(curves)};
}

Chart pattern_chart(std::vector<Curve> curves, const std::string& label,
                    std::optional<double> depth) {
  double floor = peaks_of(curves).first - depth.value_or(50);
  if (!depth) floor = std::min(floor, level_below(curves, 0.05));
  Axis values{.label = label, .decibels = true};
  for (Curve& curve : curves) {
    for (double& y : curve.y) {
      if (y >= floor) continue;
      values.min = floor;
      y = std::max(y, floor - 1000);  // A null leaves the chart, and is no gap.
    }
  }
  return angular_chart(std::move(curves), values);
}

Polar pattern_polar(std::vector<Curve> curves, const std::string& label) {
  const auto [low, high] = peaks_of(curves);
  const double floor = std::min({high - 30, low - 20, level_below(curves, 0.25)});
  return {.radius = {.label = label, .min = 10 * std::floor(floor / 10), .decibels = true},
          .curves = std::move(curves)};
}

Chart spectrum(const Axis& x, const std::string& name, const Unit& unit, std::vector<Curve> curves,
               std::optional<bool> log) {
  const auto is_reference = [](const Curve& curve) { return curve.style == Style::reference; };
  double own_peak = 0;
  double reference_peak = 0;
  const Curve* strongest = nullptr;
  for (const Curve& curve : curves) {
    double& peak = is_reference(curve) ? reference_peak : own_peak;
    if (!is_reference(curve) && largest(curve.y) > peak) strongest = &curve;
    peak = std::max(peak, largest(curve.y));
  }
  Chart chart{.x = x, .y = unit.axis(name)};
  // Under a cloak it is the dips that matter. Around a faint core it is the peaks.
  const bool faint = reference_peak < own_peak / 10;
  const bool peaked = faint && !x.log && strongest != nullptr && is_peaked(*strongest);
  const double visible = own_peak / (peaked && !unit.decibels ? 100 : 1000);
  if (!log && reference_peak < visible) std::erase_if(curves, is_reference);
  chart.y.log = !unit.decibels && log.value_or(!peaked && suits_log(gathered(curves, &Curve::y)));
  for (Curve& curve : curves) curve.y = unit.of(curve.y);
  chart.curves = std::move(curves);
  return chart;
}

Figure profile(int dimensions, const cloak::Stack& stack) {
  const ProfileSamples samples = sample(stack);
  const Unit unit = length_unit(stack.regions.empty() ? 1 : stack.regions.back().radius.metres());
  const auto chart = [&](bool electric, bool real) {
    std::array<std::vector<double>, 3> values;
    for (const cloak::Material& material : samples.materials) {
      const cloak::Tensor& t = electric ? material.eps : material.mu;
      const std::array parts{t.r, t.phi, t.z};
      for (std::size_t i = 0; i < 3; ++i) {
        values.at(i).push_back(real ? parts.at(i).real() : parts.at(i).imag());
      }
    }
    const std::string name = electric ? "relative permittivity" : "relative permeability";
    auto curves = components(dimensions, electric ? "ε" : "μ", unit.of(samples.radii), values);
    return Chart{.x = {unit.label("radius")},
                 .y = {name + (real ? ", real part" : ", imaginary part"),
                       suits_log(gathered(curves, &Curve::y))},
                 .curves = std::move(curves)};
  };
  Figure figure{{chart(true, true), chart(false, true)}};
  for (const bool electric : {true, false}) {
    Chart loss = chart(electric, false);
    if (largest(gathered(loss.curves, &Curve::y)) > 0) figure.panels.emplace_back(std::move(loss));
  }
  add_sheets(figure, stack, unit);
  return figure;
}

Chart histogram(const std::string& label, std::span<const double> edges,
                std::span<const std::size_t> counts) {
  if (counts.empty() || edges.size() != counts.size() + 1)
    throw Failure("there is nothing to draw");
  double total = 0;
  for (const std::size_t count : counts) total += static_cast<double>(count);
  Curve bars{.style = Style::bars};
  for (std::size_t i = 0; i < counts.size(); ++i) {
    bars.x.push_back((edges[i] + edges[i + 1]) / 2);
    bars.y.push_back(100 * static_cast<double>(counts[i]) / total);
  }
  const double margin = (edges.back() - edges.front()) / 25;
  return {.x = {label, false, edges.front() - margin, edges.back() + margin},
          .y = {"share of the samples (%)", false, 0},
          .curves = {bars}};
}

Chart history(const std::string& label, std::vector<Curve> runs) {
  for (Curve& run : runs) {
    Curve steps{.name = run.name, .style = run.style};
    for (std::size_t i = 0; i < std::min(run.x.size(), run.y.size()); ++i) {
      steps.x.insert(steps.x.end(), i == 0 ? 1 : 2, run.x[i]);
      if (i > 0) steps.y.push_back(run.y[i - 1]);
      steps.y.push_back(run.y[i]);
    }
    run = std::move(steps);
  }
  const std::vector<double> counts = gathered(runs, &Curve::x);
  const bool log = suits_log(counts);
  return {.x = {.label = "evaluations", .log = log, .max = largest(counts) * (log ? 1.3 : 1.03)},
          .y = {label, suits_log(gathered(runs, &Curve::y))},
          .curves = std::move(runs)};
}

}  // namespace plot
