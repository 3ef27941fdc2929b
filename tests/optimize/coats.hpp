// A glass rod under coats of stock materials, each a whole number of millimetres thick.
#pragma once

#include <array>
#include <cloak/cloak.hpp>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace coats {

inline const cloak::Objective<cloak::Cylinder2D> quiet{{cloak::hertz(3e9)}};

/// The parameters are each coat's material and thickness in turn.
inline cloak::Design<cloak::Cylinder2D> of(std::vector<cloak::Parameter> parameters) {
  return {std::move(parameters), [](cloak::Values v, cloak::Frequency, cloak::Stack& stack) {
            constexpr std::array eps{0.3, 10.2, -2.0, 3.66};
            stack.regions.resize(1 + (v.size() / 2));
            stack.regions[0] = {cloak::metres(0.02), {3.0}};
            for (std::size_t i = 1; i < stack.regions.size(); ++i) {
              stack.regions[i] = {stack.regions[i - 1].radius + cloak::metres(v[(2 * i) - 1]),
                                  {eps.at(static_cast<std::size_t>(v[(2 * i) - 2]))}};
            }
          }};
}

inline cloak::Design<cloak::Cylinder2D> stock(int count) {
  std::vector<cloak::Parameter> all;
  for (int i = 0; i < count; ++i) {
    all.push_back({.name = "material", .choices = {"thin wires", "ceramic", "wires", "laminate"}});
    all.push_back({.name = "thickness", .min = 0.001, .max = 0.012, .step = 0.001});
  }
  return of(all);
}

/// The best of the `allowed` designs of `stock`.
template <class Allowed>
cloak::Optimum enumerate(const cloak::Design<cloak::Cylinder2D>& design, const Allowed& allowed) {
  std::vector<double> v(design.parameters().size());
  cloak::Optimum best{INFINITY};
  cloak::Problem<cloak::Cylinder2D> problem{{quiet.frequencies[0]}};
  for (int index = 0; index < std::pow(48, v.size() / 2); ++index) {
    int rest = index;
    for (std::size_t i = 0; i < v.size(); i += 2, rest /= 48) {
      v[i] = rest % 4;
      v[i + 1] = (1 + (rest / 4 % 12)) * 0.001;
    }
    if (!allowed(v)) continue;
    design.pose(v, {&problem, 1});
    const double width = cloak::solve<cloak::Cylinder2D>(problem.stack).scattering();
    if (width < best.objective) best = {width, v};
  }
  return best;
}

}  // namespace coats
