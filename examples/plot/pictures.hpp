// The usual pictures of scattering, with their labels and units. Each returns plain data, to which
// a caller may add a title, marks or more curves.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cloak/core/stack.hpp"
#include "plot/figure.hpp"

namespace plot {

/// A unit with the SI prefix that suits some values.
struct Unit {
  std::string symbol{};
  double size = 1;  ///< In the SI unit.

  /// "name (symbol)"
  [[nodiscard]] std::string label(const std::string& name) const;
  [[nodiscard]] std::vector<double> of(std::span<const double> si) const;
};

Unit length_unit(double metres);
Unit frequency_unit(double hertz);
/// A width for a cylinder (`dimensions` 2), and an area for a sphere.
Unit cross_section_unit(int dimensions, double si);
/// The largest finite magnitude, by which to choose a unit.
double largest(std::span<const double> values);

/// 10 log₁₀
double decibels(double ratio);

/// Both parts of a bistatic pattern, from 0° to 360° in decibels of `reference` (SI). A cylinder's
/// cross-polarised part is left out where there is none. `name` goes before the part's name.
template <class Response>
std::vector<Curve> pattern_curves(const Response& response, const std::string& name,
                                  Style style = Style::line, double reference = 1) {
  // Lobes are about 180°/modes wide.
  const int steps = 360 * std::min(2 + (response.modes() / 20), 20);
  std::vector<Curve> parts(2, Curve{.style = style});
  for (int i = 0; i <= steps; ++i) {
    const double angle = 360.0 * i / steps;
    const auto [first, second] = response.bistatic(cloak::degrees(angle));
    parts[0].y.push_back(decibels(first / reference));
    parts[1].y.push_back(decibels(second / reference));
    for (Curve& part : parts) part.x.push_back(angle);
  }
  constexpr bool sphere = requires { response.bistatic(cloak::Angle{}).e_plane; };
  const std::string lead = name.empty() ? "" : name + ", ";
  parts[0].name = lead + (sphere ? "E-plane" : "co-polarised");
  parts[1].name = lead + (sphere ? "H-plane" : "cross-polarised");
  if (*std::ranges::max_element(parts[1].y) < *std::ranges::max_element(parts[0].y) - 200) {
    parts.pop_back();
    parts[0].name = name;
  }
  return parts;
}

/// The label of patterns whose `reference` is 1: "bistatic width (dB m)" or its like for a sphere.
std::string pattern_label(int dimensions);
/// Shows 0° to 180° if every curve is symmetric, and at most `depth` decibels below the peak of the
/// weakest curve.
Chart pattern_chart(std::vector<Curve> curves, const std::string& label, double depth = 50);
Polar pattern_polar(std::vector<Curve> curves, const std::string& label);

/// Cross sections (SI) against hertz, on a logarithmic scale if they span a wide range. `bands`
/// are in hertz too. Without a `unit` for the frequency, one is chosen.
Chart spectrum(int dimensions, std::vector<Curve> curves, std::vector<Shade> bands = {},
               const std::optional<Unit>& unit = {});

/// ε and μ against radius, side by side, and below them the imaginary parts, if there are any.
Figure profile(int dimensions, const cloak::Stack& stack);

/// `edges` are evenly spaced, and one more than `counts`.
Chart histogram(const std::string& label, std::span<const double> edges,
                std::span<const std::size_t> counts);

/// The best objective so far (y) against the count of evaluations (x), as steps.
Chart history(const std::string& label, std::vector<Curve> runs);

/// Whether the values are positive, and span enough for a logarithmic axis to show them better.
bool suits_log(std::span<const double> values);

}  // namespace plot
