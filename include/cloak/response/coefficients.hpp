// Mode coefficients, and the sums that are linear in them.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdlib>
#include <utility>
#include <vector>

#include "cloak/geometry/geometry.hpp"
#include "cloak/solver/far_field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The parts of a cylinder's scattered wave along the incident polarisation and across it.
template <class T>
struct CylinderPattern {
  T co{};
  T cross{};
};

/// A sphere's pattern in the plane of the incident E, and in that of H.
template <class T>
struct SpherePattern {
  T e_plane{};
  T h_plane{};
};

/// Bohren and Huffman's S₁, for the H-plane, and S₂, for the E-plane.
template <class T>
struct SphereAmplitude {
  T s1{};
  T s2{};
};

/// The coefficients of the outgoing waves, in the stack's convention. Beyond `modes()` they are 0.
template <Geometry G, class Real = double>
class Coefficients {
  using Number = std::complex<Real>;
  static constexpr bool sphere = G::dimensions == 3;

 public:
  /// The highest order.
  [[nodiscard]] int modes() const { return far_.count + far_.wave.s - 1; }

  /// cₙ, for n of either sign.
  [[nodiscard]] Number co(int n) const
    requires(!sphere)
  {
    return out(polarized(n).co);
  }
  /// dₙ, for n of either sign.
  [[nodiscard]] Number cross(int n) const
    requires(!sphere)
  {
    return out(polarized(n).cross);
  }
  /// aₙ, of the electric multipoles, from n = 1.
  [[nodiscard]] Number a(int n) const
    requires sphere
  {
    return out(-far_.at(1, n));
  }
  /// bₙ, of the magnetic multipoles, from n = 1.
  [[nodiscard]] Number b(int n) const
    requires sphere
  {
    return out(-far_.at(0, n));
  }

 private:
  friend struct detail::Access;
  using Split = detail::Split<Real>;

  [[nodiscard]] Number out(const Split& value) const {
    return detail::convert(detail::to_complex(value), convention_);
  }

  /// Projects the TM and TE waves on the incident polarisation (p, q), and on (−q*, p*).
  [[nodiscard]] CylinderPattern<Split> polarized(int n) const {
    const Split p(far_.wave.tm.real(), far_.wave.tm.imag());
    const Split q(far_.wave.te.real(), far_.wave.te.imag());
    const Split tm = far_.at(0, std::abs(n));
    const Split te = far_.at(1, std::abs(n));
    const Split d = far_.at(detail::matched::coupling, std::abs(n)) * Real(n < 0 ? -1 : 1);
    const Split axial_e = tm * p - d * q;
    const Split axial_h = d * p + te * q;
    return {conjugate(p) * axial_e + conjugate(q) * axial_h, p * axial_h - q * axial_e};
  }

  detail::FarField<Real> far_;
  Convention convention_ = Convention::engineering;
};

namespace detail {

/// The library's own way into the private parts of its public types.
struct Access {
  template <class T, class... Arguments>
  static T make(Arguments&&... arguments) {
    return T(std::forward<Arguments>(arguments)...);
  }
  static auto& scratch(auto& workspace) { return workspace.scratch_; }
  static auto& far(auto& coefficients) { return coefficients.far_; }
  static auto& convention(auto& coefficients) { return coefficients.convention_; }
  static auto& coefficients(auto& response) { return response.coefficients_; }
  static auto& stack(auto& response) { return response.stack_; }
  static auto& incidence(auto& response) { return response.incidence_; }
  static auto& options(auto& response) { return response.options_; }
};

inline void check_angle(Angle angle) {
  if (!std::isfinite(angle.degrees()))
    throw Error(Cause::invalid_input, "angle: it must be finite");
}

/// Σ cₙ e^jnφ and Σ dₙ e^jnφ.
template <Geometry G, class Real>
  requires(G::dimensions == 2)
CylinderPattern<std::complex<Real>> amplitude(const Coefficients<G, Real>& c, Angle phi) {
  check_angle(phi);
  const auto [sine, cosine] = sin_cos<Real>(phi);
  const auto step = convert(std::complex<Real>(cosine, sine), Access::convention(c));
  std::complex<Real> turn(1);
  CylinderPattern<std::complex<Real>> sum{c.co(0), c.cross(0)};
  for (int n = 1; n <= c.modes(); ++n) {
    turn *= step;
    sum.co += c.co(n) * turn + c.co(-n) * std::conj(turn);
    sum.cross += c.cross(n) * turn + c.cross(-n) * std::conj(turn);
  }
  return sum;
}

template <Geometry G, class Real>
  requires(G::dimensions == 3)
SphereAmplitude<std::complex<Real>> amplitude(const Coefficients<G, Real>& c, Angle theta) {
  check_angle(theta);
  // Rounding cos θ would shift a large sphere's narrow forward and backward lobes, so πₙ is carried
  // by its differences, in terms of 1 − |cos θ|, and mirrored for the backward half.
  const auto [sine, cosine] = sin_cos<Real>(theta);
  const Real versine = sine * sine / (1 + absolute(cosine));
  const Real mirror = cosine < 0 ? -1 : 1;
  Real pi = 1;
  Real rise = 1;  // πₙ − πₙ₋₁
  Real sign = 1;
  SphereAmplitude<std::complex<Real>> sum;
  for (int order = 1; order <= c.modes(); ++order) {
    const Real n = order;
    const Real tau = (n + 1) * rise - pi * (1 + n * versine);
    const Real weight = sign * (2 * n + 1) / (n * (n + 1));
    sum.s1 += c.a(order) * Real(weight * pi) + c.b(order) * Real(weight * mirror * tau);
    sum.s2 += c.a(order) * Real(weight * mirror * tau) + c.b(order) * Real(weight * pi);
    rise = ((n + 1) * rise - (2 * n + 1) * versine * pi) / n;
    pi += rise;
    sign *= mirror;
  }
  return sum;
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

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
