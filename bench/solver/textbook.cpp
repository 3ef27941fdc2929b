// The Schurig cloak by the textbook method: Bessel functions of real order at both radii of a
// layer.
#include <boost/math/special_functions/bessel.hpp>

#include "common.hpp"

namespace {

/// Boost.Math works in long double unless it is told not to.
using AsItComes = boost::math::policies::policy<>;
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

/// J, zJ′, Y and zY′.
template <class Policy>
std::array<double, 4> bessel(double order, double z) {
  using namespace boost::math;
  const double j = cyl_bessel_j(order, z, Policy());
  const double y = cyl_neumann(order, z, Policy());
  return {j, (order * j) - (z * cyl_bessel_j(order + 1, z, Policy())), y,
          (order * y) - (z * cyl_neumann(order + 1, z, Policy()))};
}

/// TM on a conductor, without loss.
template <class Policy>
double textbook_scattering(const Stack& stack, int modes) {
  const double k = stack.frequency.wavenumber();
  double sum = 0;
  for (int n = 0; n <= modes; ++n) {
    double u = 0;
    double w = 1;
    for (std::size_t i = 1; i < stack.regions.size(); ++i) {
      const Material& material = stack.regions[i].material;
      const double mu = material.mu.phi.real();
      const double order = n * std::sqrt(mu / material.mu.r.real());
      const double wavenumber = k * std::sqrt(mu * material.eps.z.real());
      const double inner = wavenumber * stack.regions[i - 1].radius.metres();
      // Y overflows here, and nothing gets through.
      if (order > inner && order * std::log(2 * order / (std::numbers::e * inner)) > 600) continue;
      const auto [j, dj, y, dy] = bessel<Policy>(order, inner);
      const auto outer = bessel<Policy>(order, wavenumber * stack.regions[i].radius.metres());
      const double a = (u * dy) - (mu * w * y);
      const double b = (mu * w * j) - (u * dj);
      u = (a * outer[0]) + (b * outer[2]);
      w = ((a * outer[1]) + (b * outer[3])) / mu;
    }
    const auto [j, dj, y, dy] = bessel<Policy>(n, k * stack.regions.back().radius.metres());
    sum += (n == 0 ? 1 : 2) / (1 + std::pow(((u * dy) - (w * y)) / ((u * dj) - (w * j)), 2));
  }
  return 4 / k * sum;
}

template <class Policy>
void textbook_schurig(benchmark::State& state) {
  const auto body = schurig();
  const int modes = body.solve(near_design(0)).modes();
  race(
      state,
      [&](std::size_t i) { return textbook_scattering<Policy>(body.stack(near_design(i)), modes); },
      solving(body, near_design));
}

}  // namespace

BENCHMARK(textbook_schurig<AsItComes>);
BENCHMARK(textbook_schurig<InDouble>);
