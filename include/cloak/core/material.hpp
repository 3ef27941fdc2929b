// ε and μ at one frequency and one radius.
#pragma once

#include <complex>
#include <cstdint>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

using Complex = std::complex<double>;

/// The time dependence in which complex numbers are read and written.
enum class Convention : std::uint8_t {
  engineering,  ///< exp(+jωt): loss is Im ε < 0, and an index is n − jk.
  physics,      ///< exp(−iωt): loss is Im ε > 0, and an index is n + ik.
};

/// A diagonal tensor. A sphere has one tangential value, which stands in both `phi` and `z`.
struct Tensor {
  Complex r{1};
  Complex phi{1};
  Complex z{1};

  constexpr Tensor() = default;
  constexpr Tensor(double value) : r(value), phi(value), z(value) {}
  constexpr Tensor(Complex value) : r(value), phi(value), z(value) {}
  constexpr Tensor(Complex radial, Complex azimuthal, Complex axial)
      : r(radial), phi(azimuthal), z(axial) {}

  /// Named, so that `{2.25, -0.01}` can never be taken for two components.
  static constexpr Tensor uniaxial(Complex r, Complex t) { return {r, t, t}; }

  [[nodiscard]] constexpr bool isotropic() const { return r == phi && r == z; }
  friend constexpr bool operator==(const Tensor&, const Tensor&) = default;
};

/// Relative permittivity and permeability.
struct Material {
  Tensor eps{};
  Tensor mu{};

  friend constexpr bool operator==(const Material&, const Material&) = default;
};

namespace detail {

/// Takes a number from the engineering convention to `convention`, or back.
template <class Real>
std::complex<Real> convert(const std::complex<Real>& value, Convention convention) {
  return convention == Convention::physics ? std::complex<Real>(value.real(), -value.imag())
                                           : value;
}

/// Applies `f` to each component.
template <class F>
Tensor each(const Tensor& t, const F& f) {
  return {f(t.r), f(t.phi), f(t.z)};
}

inline Material convert(const Material& material, Convention convention) {
  const auto f = [convention](Complex value) { return convert(value, convention); };
  return {each(material.eps, f), each(material.mu, f)};
}

inline Material scaled(const Material& material, double eps, double mu) {
  return {each(material.eps, [eps](Complex value) { return value * eps; }),
          each(material.mu, [mu](Complex value) { return value * mu; })};
}

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
