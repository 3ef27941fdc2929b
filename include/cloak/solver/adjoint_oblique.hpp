// The adjoint integrals of each region at oblique incidence, by quadrature.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "cloak/kernel/field/adjoint_integrals.hpp"
#include "cloak/solver/interior_fields.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Gauss–Legendre nodes and weights on [0, 1].
inline const std::array<Pair<double>, 16>& gauss_rule() {
  static const auto rule = [] {
    std::array<Pair<double>, 16> nodes{};
    constexpr int count = 16;
    for (int i = 0; i < count; ++i) {
      double x = -std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
      double slope = 0;
      for (int pass = 0; pass < 6; ++pass) {
        Pair<double> legendre{1, 0};
        for (int n = 1; n <= count; ++n) {
          legendre = {((((2 * n) - 1) * x * legendre.u) - ((n - 1) * legendre.w)) / n, legendre.u};
        }
        slope = count * ((x * legendre.u) - legendre.w) / ((x * x) - 1);
        x -= legendre.u / slope;
      }
      nodes[i] = {(x + 1) / 2, 1 / ((1 - (x * x)) * slope * slope)};
    }
    return nodes;
  }();
  return rule;
}

/// Coupled modes have no closed forms, so their fields are traced at Gauss nodes in ln r. A panel
/// spans ten radians or nepers of the fastest mode, over which the rule is exact to rounding.
template <class Real>
void integrate_coupled(const Body<Real>& body, const Wave& wave, const Rows<Real>& terms) {
  const Modes<Real>& modes = body.modes;
  std::vector<double> radii;
  std::vector<double> weights;
  for (const Shell<Real>& shell : body.shells) {
    if (shell.method == Method::wall) continue;
    const CoupledExponents<Real> exponents(shell, modes.axial, shell.outer);
    // In a core the integrands fall inward as r², or as a lower power if it is anisotropic.
    const auto order = [&](int c) { return root(shell.alpha[c] * inverse(shell.beta[c])).re; };
    const double span = shell.region > 0 ? std::log1p(shell.thickness)
                                         : 18 / std::clamp(std::min(order(0), order(1)), 0.2, 1.0);
    const double rate = std::sqrt(exponents.largest(squared(double(modes.top())), 1) + 16);
    const double panels = std::ceil(span * rate / 10);
    if (double(radii.size()) + (16 * panels) > limits::max_work / 3000 / modes.count) {
      throw Error(Cause::limit, shell.region, "its oblique gradient is past the limit on work");
    }
    for (int panel = 0; panel < panels; ++panel) {
      for (const auto& [node, weight] : gauss_rule()) {
        const double radius = shell.radius * std::exp(-span * (1 - ((panel + node) / panels)));
        const double inner = shell.region > 0 ? body.shells[shell.region - 1].radius : 0;
        if (radius > std::max(inner, radii.empty() ? 0 : radii.back())) {
          radii.push_back(radius);
          weights.push_back(weight * span / panels);
        }
      }
    }
  }
  InteriorFields<Real> interior(body, wave);
  const std::size_t most = InteriorFields<Real>::chunk(body);
  for (std::size_t first = 0; first < radii.size(); first += most) {
    const std::size_t count = std::min(most, radii.size() - first);
    interior.trace(std::span(radii).subspan(first, count));
    interior.resolve();
    for (std::size_t i = 0; i < count; ++i) {
      const Shell<Real>& piece = interior.shell(i);
      dispatch<Real>(modes.instruction_set,
                     IntegrandJob{modes, interior.frame(i), piece.outer,
                                  squared(body.sine) * weights[first + i],
                                  terms.from(std::ptrdiff_t{coupled_terms} * piece.region)});
    }
  }
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
