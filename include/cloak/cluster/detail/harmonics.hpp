// The vector spherical harmonics in one direction, and sums of amplitudes against them.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/sphere_tables.hpp"
#include "cloak/kernel/simd/split_complex.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// Components along r, θ and φ, or along x, y and z.
using Vector3 = std::array<Complex, 3>;

/// A direction, by the cosine and the sine of each angle.
struct Bearing {
  Complex theta{1};
  Complex phi{1};

  /// On an axis any azimuth will do.
  static Bearing of(const Place& p) {
    const double across = std::sqrt((p[0] * p[0]) + (p[1] * p[1]));
    const double length = std::sqrt((across * across) + (p[2] * p[2]));
    return {length > 1e-140 ? Complex(p[2], across) / length : Complex(1),
            across > 1e-140 ? Complex(p[0], p[1]) / across : Complex(1)};
  }

  [[nodiscard]] double dot(const Place& p) const {
    return (theta.imag() * (phi.real() * p[0] + phi.imag() * p[1])) + (theta.real() * p[2]);
  }

  [[nodiscard]] Vector3 cartesian(const Vector3& v) const {
    const Complex across = v[0] * theta.imag() + v[1] * theta.real();
    return {across * phi.real() - v[2] * phi.imag(), across * phi.imag() + v[2] * phi.real(),
            v[0] * theta.real() - v[1] * theta.imag()};
  }
};

class Harmonics {
 public:
  explicit Harmonics(const SphereTables& tables)
      : tables_(&tables), values_(static_cast<std::size_t>(first_mode(tables.top() + 1, 1))) {}

  void point(const Bearing& bearing, int top) {
    const double cosine = bearing.theta.real();
    const double sine = bearing.theta.imag();
    const double lowest = std::numbers::inv_sqrtpi / 2;
    const double* a = tables_->axial(0);
    double below = lowest;
    double here = cosine * lowest / a[0];
    for (int n = 1; n <= top; ++n) {
      values_[sphere_mode(n, 0)] = {here / tables_->over_root(n), 0, 0};
      below = std::exchange(here, (cosine * here - a[n - 1] * below) / a[n]);
    }
    // For m > 0 the recurrence carries Y over sin θ, which is finite on the axis.
    double sectoral = lowest;
    Complex turn = 1;
    for (int m = 1; m <= top; ++m) {
      a = tables_->axial(m);
      turn *= bearing.phi;
      here = -std::sqrt(1 + (0.5 / m)) * sectoral;
      sectoral = here * sine;
      below = 0;
      const Complex back = std::conj(turn) * parity(m);
      for (int n = m; n <= top; ++n) {
        const double over = tables_->over_root(n);
        const double y = here * sine * (n * (n + 1.0)) * over;
        const double pi = m * here * over;
        const double tau = (n * cosine * here - (2 * n + 1) * a[n - 1] * below) * over;
        values_[sphere_mode(n, m)] = {turn * y, turn * -pi,
                                      Complex(turn.imag(), -turn.real()) * tau};
        values_[sphere_mode(n, -m)] = {back * y, back * pi,
                                       Complex(back.imag(), -back.real()) * tau};
        if (m == 1) values_[sphere_mode(n, 0)][2] = Complex(0, -here * sine);
        below = std::exchange(here, (cosine * here - a[n - 1] * below) / a[n]);
      }
    }
  }

  /// √(n(n + 1)) Y, and the θ and φ components of X. Those of r̂ × X are (−X_φ, X_θ).
  [[nodiscard]] const Vector3& operator[](int mode) const { return values_[mode]; }

  /// Those three, summed over m with the amplitudes of each channel. `values` starts at order 1.
  [[nodiscard]] std::array<Vector3, 2> sum(int n, const Complex* values) const {
    using C = Split<double>;
    const auto split = [](const Complex& value) { return C(value.real(), value.imag()); };
    std::array<C, 6> sums{};
    for (int i = first_mode(n, 1); i < first_mode(n + 1, 1); ++i) {
      CLOAK_UNROLL
      for (int k = 0; k < 6; ++k) {
        sums[k] = plus_product(sums[k], split(values[(2 * i) + (k / 3)]), split(values_[i][k % 3]));
      }
    }
    std::array<Vector3, 2> result;
    for (int k = 0; k < 6; ++k) result[k / 3][k % 3] = to_complex(sums[k]);
    return result;
  }

 private:
  const SphereTables* tables_;
  std::vector<Vector3> values_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
