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
  double size = 1;        ///< In the SI unit.
  bool decibels = false;  ///< Values are shown as decibels over it.

  /// The symbol with its decibels, such as dBsm.
  [[nodiscard]] std::string shown() const;
  /// "name (symbol)"
  [[nodiscard]] std::string label(const std::string& name) const;
  [[nodiscard]] Axis axis(const std::string& name) const {
    return {.label = label(name), .decibels = decibels};
  }
  [[nodiscard]] double of(double si) const;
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

/// How many even steps around the circle resolve a pattern's lobes, which are about 180°/modes
/// wide.
inline int pattern_steps(int modes) { return 360 * std::min(2 + (modes / 20), 20); }

/// Both parts of a bistatic pattern, from 0° to 360° in decibels of `reference` (SI). A cylinder's
/// cross-polarised part is left out where there is none. `name` goes before the part's name.
template <class Response>
std::vector<Curve> pattern_curves(const Response& response, const std::string& name,
                                  Style style = Style::line, double reference = 1) {
  const int steps = pattern_steps(response.modes());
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

/// Curves from 0° to 360°, of which it shows half if every one is symmetric.
Chart angular_chart(std::vector<Curve> curves, const Axis& values);
/// The same for decibels. It reaches `depth` below the peak of the weakest curve, and by default
/// down to the side lobes and the echo.
Chart pattern_chart(std::vector<Curve> curves, const std::string& label,
                    std::optional<double> depth = {});
Polar pattern_polar(std::vector<Curve> curves, const std::string& label);

/// Curves of SI values, shown in `unit`. It chooses the scale, and leaves out a `reference` curve
/// that is too faint to be seen beside the others, unless `log` is given.
Chart spectrum(const Axis& x, const std::string& name, const Unit& unit, std::vector<Curve> curves,
               std::optional<bool> log = {});

/// ε and μ against radius, side by side, and below them the imaginary parts and the sheets, if
/// there are any.
Figure profile(int dimensions, const cloak::Stack& stack);

/// `edges` are evenly spaced, and one more than `counts`.
Chart histogram(const std::string& label, std::span<const double> edges,
                std::span<const std::size_t> counts);

/// The best objective so far (y) against the count of evaluations (x), as steps.
Chart history(const std::string& label, std::vector<Curve> runs);

/// Whether the values are positive, and span enough for a logarithmic axis to show them better.
bool suits_log(std::span<const double> values);

}  // namespace plot
