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
bool is_symmetric(const Curve& curve, double floor) {
  return std::equal(curve.y.begin(), curve.y.end(), curve.y.rbegin(), [floor](double a, double b) {
    return std::abs(std::max(a, floor) - std::max(b, floor)) < 0.01;
  });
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

}  // namespace

std::string Unit::label(const std::string& name) const {
  return symbol.empty() ? name : name + " (" + symbol + ")";
}

std::vector<double> Unit::of(std::span<const double> si) const {
  std::vector<double> values(si.begin(), si.end());
  for (double& value : values) value /= size;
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

std::string pattern_label(int dimensions) {
  return dimensions == 2 ? "bistatic width (dB m)" : "bistatic cross section (dB m²)";
}

Chart pattern_chart(std::vector<Curve> curves, const std::string& label, double depth) {
  const double floor = peaks_of(curves).first - depth;
  const bool half = std::ranges::all_of(
      curves, [floor](const Curve& curve) { return is_symmetric(curve, floor); });
  Chart chart{
      .x = {"angle from the forward direction (°)", false, 0, half ? 180 : 360, half ? 30.0 : 45.0},
      .y = {label}};
  for (Curve& curve : curves) {
    for (double& y : curve.y) {
      if (y >= floor) continue;
      chart.y.min = floor;
      y = std::max(y, floor - 1000);  // A null leaves the chart, and is no gap.
    }
  }
  chart.curves = std::move(curves);
  return chart;
}

Polar pattern_polar(std::vector<Curve> curves, const std::string& label) {
  const auto [low, high] = peaks_of(curves);
  return {.radius = {.label = label, .min = std::min(high - 30, low - 20)},
          .curves = std::move(curves)};
}

Chart spectrum(int dimensions, std::vector<Curve> curves, std::vector<Shade> bands,
               const std::optional<Unit>& unit) {
  const std::vector<double> xs = gathered(curves, &Curve::x);
  const std::vector<double> ys = gathered(curves, &Curve::y);
  const Unit x = unit.value_or(frequency_unit(largest(xs)));
  const Unit y = cross_section_unit(dimensions, largest(ys));
  for (Curve& curve : curves) curve = {curve.name, x.of(curve.x), y.of(curve.y), curve.style};
  for (Shade& band : bands) band = {band.name, band.from / x.size, band.to / x.size};
  return {.x = {x.label("frequency"), suits_log(xs)},
          .y = {y.label(dimensions == 2 ? "width" : "cross section"), suits_log(ys)},
          .curves = std::move(curves),
          .shades = std::move(bands)};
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
