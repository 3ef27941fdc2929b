// The cloaks of Sipus et al., "Metamaterial-based cylinders used for invisible cloak realization".
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cloak/scatterer.hpp"
#include "cloak/study/design.hpp"

namespace sipus {

inline constexpr cloak::Frequency frequency = cloak::hertz(8.5e9);
inline constexpr cloak::Length inner = cloak::metres(0.0271);
inline constexpr cloak::Length outer = cloak::metres(0.0589);

/// Equally thick rings around a conductor. The parameters are their one ε, each one's μ_r, and
/// without a `ratio` also the outer radius over the inner one.
struct Rings {
  std::size_t count = 10;
  cloak::Length radius = inner;
  std::optional<double> ratio = outer / inner;
  std::optional<double> loss{};  ///< If set, each μ_r is a Lorentz resonance.

  [[nodiscard]] std::vector<cloak::Parameter> parameters() const {
    std::vector<cloak::Parameter> all{{"eps", 1, 10}};
    for (std::size_t i = 1; i <= count; ++i) {
      all.push_back({"mu" + std::to_string(i), 0.001, 1, cloak::Scale::log});
    }
    if (!ratio) all.push_back({"ratio", 1.1, 3});
    return all;
  }

  template <class M>
  [[nodiscard]] cloak::Scatterer<cloak::Cylinder2D, M> build(cloak::Values values) const {
    const cloak::Length width =
        radius * (ratio.value_or(values.back()) - 1) / static_cast<double>(count);
    std::vector<cloak::Layer<M>> layers(count);
    for (std::size_t i = 1; i <= count; ++i) {
      auto& [edge, medium] = layers[i - 1];
      edge = radius + width * static_cast<double>(i);
      medium.eps = values[0];
      if constexpr (std::same_as<M, cloak::Dispersive>) {
        medium.mu.r = cloak::Lorentz::fit(values[i], frequency, 1.02, *loss);
      } else {
        medium.mu.r = values[i];
      }
    }
    return {{radius, cloak::pec}, std::move(layers)};
  }

  [[nodiscard]] cloak::Design<cloak::Cylinder2D> design() const {
    if (loss)
      return {parameters(), [*this](cloak::Values v) { return build<cloak::Dispersive>(v); }};
    return {parameters(), [*this](cloak::Values v) { return build<cloak::Uniaxial>(v); }};
  }
};

/// The same space filled with equally thick spacers, each under a lossless sheet. The parameters
/// are each spacer's ε and its sheet's η₀B in turn.
template <cloak::Geometry G = cloak::Cylinder2D>
cloak::Design<G> sheets(std::size_t count) {
  std::vector<cloak::Parameter> all;
  for (std::size_t i = 1; i <= count; ++i) {
    all.push_back({"eps" + std::to_string(i), 1, 10});
    all.push_back({"b" + std::to_string(i), -10, 10});
  }
  return {all, [count](cloak::Values v, cloak::Frequency, cloak::Stack& stack) {
            stack.conductor = cloak::pec;
            stack.regions.resize(count + 1);
            stack.regions[0].radius = inner;
            for (std::size_t i = 1; i <= count; ++i) {
              cloak::Region& spacer = stack.regions[i];
              spacer.radius =
                  inner + (outer - inner) * (static_cast<double>(i) / static_cast<double>(count));
              spacer.material.eps = v[(2 * i) - 2];
              spacer.sheet =
                  cloak::Admittance(cloak::Complex(0, v[(2 * i) - 1] / cloak::vacuum_impedance));
            }
          }};
}

inline const std::vector<double> table_4_4{3.858, 0.056, 0.025, 0.010, 0.092, 0.587,
                                           0.046, 0.216, 0.999, 0.076, 0.616};
inline const std::vector<double> table_4_5{3.841, 0.021, 0.123, 0.218};

}  // namespace sipus
