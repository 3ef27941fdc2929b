// Amplitudes, patterns and partial waves from coefficients, for a response or its derivative.
#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "cloak/response/coefficients.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <Geometry G, class Real>
auto amplitude(const Coefficients<G, Real>& c, Angle angle) {
  using Number = std::complex<Real>;
  check_angle(angle);
  AngularWeights<Real> weights(angle, G::dimensions - 2);
  const auto [first, second] = amplitudes(Access::far(c), [&] { return weights.next(); });
  return std::conditional_t<G::dimensions == 3, SphereAmplitude<Number>, CylinderPattern<Number>>{
      convert(to_complex(first), Access::convention(c)),
      convert(to_complex(second), Access::convention(c))};
}

/// Re(a* b) for each part of two amplitudes, in the units of a bistatic pattern.
template <class Real>
CylinderPattern<Real> pattern(const CylinderPattern<std::complex<Real>>& a,
                              const CylinderPattern<std::complex<Real>>& b,
                              const FarField<Real>& far) {
  const Real unit = area_unit(far.wavenumber, 0) / far.sine;
  return {unit * (std::conj(a.co) * b.co).real(), unit * (std::conj(a.cross) * b.cross).real()};
}

template <class Real>
SpherePattern<Real> pattern(const SphereAmplitude<std::complex<Real>>& a,
                            const SphereAmplitude<std::complex<Real>>& b,
                            const FarField<Real>& far) {
  const Real unit = 2 * area_unit(far.wavenumber, 1);
  return {unit * (std::conj(a.s2) * b.s2).real(), unit * (std::conj(a.s1) * b.s1).real()};
}

/// The coefficients, weighted so that their squared norm is the scattering. Those of a higher order
/// always come later.
template <Geometry G, class Real>
std::vector<std::complex<Real>> partial_waves(const Coefficients<G, Real>& c) {
  const FarField<Real>& far = Access::far(c);
  const Wave& wave = far.wave;
  const Real unit = area_unit(far.wavenumber, wave.s);
  std::vector<std::complex<Real>> waves;
  waves.reserve(3 * static_cast<std::size_t>(far.count));
  for (int n = wave.s; n <= c.modes(); ++n) {
    const Real weight = root(Real(unit * multiplicity(Real(n), wave.s)));
    const auto add = [&](int row, double share) {
      if (share == 0) return;
      waves.push_back(
          convert(to_complex(far.at(row, n) * Real(weight * share)), Access::convention(c)));
    };
    add(0, std::sqrt(std::norm(wave.tm)));
    add(1, std::sqrt(std::norm(wave.te)));
    add(matched::coupling, wave.oblique() ? 1 : 0);
  }
  return waves;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
