#include <numeric>

#include "properties/draws.hpp"

namespace {

TEST_CASE("each mode of a lossless stack conserves power") {
  for_each_problem(1000, Loss::none, []<class G>(const Problem<G>& problem, Draw&) {
    const auto response = solved(problem);
    // |1 + 2c|² + 4|d|² = 1 and |1 − 2a| = 1, written so that a weak mode is tested too.
    double unbalanced = 0;
    double size = 0;
    for (const auto& [first, second] : modes_of(response)) {
      size += std::abs(first) + std::abs(second);
      unbalanced += G::dimensions == 2
                        ? std::abs(first.real() + std::norm(first) + std::norm(second))
                        : std::abs(first.real() - std::norm(first)) +
                              std::abs(second.real() - std::norm(second));
    }
    CHECK(unbalanced / size < tolerance);
    CHECK(gap(response.extinction(), response.scattering()) < tolerance);
  });
}

TEST_CASE("a passive stack never absorbs less than nothing") {
  for_each_problem(1000, Loss::some, []<class G>(const Problem<G>& problem, Draw&) {
    const auto response = solved(problem);
    CHECK(response.absorption() >= 0);
    CHECK(gap(response.scattering() + response.absorption(), response.extinction()) < 1e-14);
  });
}

TEST_CASE("the layers' absorptions add up to the total, and lossless layers have none") {
  for_each_problem(300, Loss::some, []<class G>(const Problem<G>& problem, Draw&) {
    const auto response = solved(problem);
    const std::vector<double> parts = response.layer_absorption();
    const double slack = tolerance * response.extinction();
    REQUIRE(parts.size() == problem.stack.regions.size());
    CHECK(std::abs(std::reduce(parts.begin(), parts.end()) - response.absorption()) < slack);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Region& region = problem.stack.regions[i];
      const auto loss = [](const Tensor& t) { return (t.r + t.phi + t.z).imag(); };
      const bool lossless =
          !region.profile && loss(region.material.eps) + loss(region.material.mu) == 0;
      CHECK(parts[i] > -slack);
      if (lossless || (i == 0 && problem.stack.conductor)) CHECK(parts[i] < slack);
    }
  });
}

TEST_CASE("a layer absorbs the power that flows into it") {
  const Scatterer<Cylinder2D, Isotropic> rod{{1_m, Isotropic{{4, -1}}},
                                             {{2_m, {{-2, -0.3}, {1, -0.2}}}, {3_m, {{2, -0.1}}}}};
  const auto response = rod.solve(unit_wavenumber, Incidence{{1, 2}, 50_deg}, tight);
  constexpr int steps = 64;  // The trapezoidal rule is exact for so few modes.
  double inside = 0;
  double r = 0;
  for (const double absorbed : response.layer_absorption()) {
    r += 1;
    double inflow = 0;
    for (int i = 0; i < steps; ++i) {
      const Complex at = std::polar(r, 2 * std::numbers::pi * i / steps);
      const auto flow = response.field({at.real(), at.imag(), 0}).poynting();
      inflow -= (flow[0] * at.real() + flow[1] * at.imag()) * 2 * std::numbers::pi / steps;
    }
    inside += absorbed;
    CHECK(gap(inflow * 2 * vacuum_impedance, inside) < tolerance);
  }
}

}  // namespace
