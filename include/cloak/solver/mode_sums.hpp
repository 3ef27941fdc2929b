// Sums over the coefficients of a far field, in engineering signs.
#pragma once

#include <array>
#include <cmath>
#include <cstdlib>
#include <tuple>

#include "cloak/solver/far_field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline void check_angle(Angle angle) {
  if (!std::isfinite(angle.degrees())) refuse(Cause::invalid_input, "angle: it must be finite");
}

/// A cylinder's cₙ and dₙ. They project the TM and TE waves on the incident polarisation (p, q),
/// and on (−q*, p*).
template <class Real>
CLOAK_INLINE std::array<Split<Real>, 2> polarized(const FarField<Real>& far, const Split<Real>& tm,
                                                  const Split<Real>& te,
                                                  const Split<Real>& coupling) {
  const auto p = as<Split<Real>>(far.jones[0]);
  const auto q = as<Split<Real>>(far.jones[1]);
  const Split<Real> axial_e = tm * p - coupling * q;
  const Split<Real> axial_h = coupling * p + te * q;
  return {conjugate(p) * axial_e + conjugate(q) * axial_h, p * axial_h - q * axial_e};
}

/// A cylinder's cₙ and dₙ for n of either sign, or a sphere's aₙ and bₙ.
template <class Real>
CLOAK_INLINE std::array<Split<Real>, 2> coefficients_of_order(const FarField<Real>& far, int n) {
  if (far.wave.s == 1) return {-far.at(1, n), -far.at(0, n)};
  return polarized(far, far.at(0, std::abs(n)), far.at(1, std::abs(n)),
                   far.at(matched::coupling, std::abs(n)) * Real(n < 0 ? -1 : 1));
}

/// The weights of the orders in one direction, from the lowest on.
template <class Real>
class AngularWeights {
 public:
  CLOAK_INLINE AngularWeights(Angle angle, int s) : s_(s), n_(s) {
    std::tie(sine_, cosine_) = sin_cos<Real>(angle);
    versine_ = sine_ * sine_ / (1 + absolute(cosine_));
    mirror_ = cosine_ < 0 ? -1 : 1;
    if (s == 0) rise_ = 0;
  }

  /// On a sphere πₙ and τₙ, times (2n + 1)/(n(n + 1)). On a cylinder the cosine and the sine of nφ,
  /// times the multiplicity.
  CLOAK_INLINE std::array<Real, 2> next() {
    const Real n = n_;
    n_ += 1;
    if (s_ == 0) {
      const std::array<Real, 2> both{value_ * multiplicity(n, 0), rise_ * 2};
      const Real turned = (value_ * cosine_) - (rise_ * sine_);
      rise_ = (rise_ * cosine_) + (value_ * sine_);
      value_ = turned;
      return both;
    }
    // Rounding cos θ would shift a large sphere's narrow forward and backward lobes, so πₙ is
    // carried by its differences, in terms of 1 − |cos θ|, and mirrored for the backward half.
    const Real tau = (n + 1) * rise_ - value_ * (1 + n * versine_);
    const Real weight = sign_ * (2 * n + 1) / (n * (n + 1));
    const std::array<Real, 2> both{weight * value_, weight * mirror_ * tau};
    rise_ = ((n + 1) * rise_ - (2 * n + 1) * versine_ * value_) / n;
    value_ += rise_;
    sign_ *= mirror_;
    return both;
  }

 private:
  int s_;
  Real n_, sine_{}, cosine_{}, versine_, mirror_;
  Real value_ = 1;  // πₙ, or cos nφ
  Real rise_ = 1;   // πₙ − πₙ₋₁, or sin nφ
  Real sign_ = 1;
};

/// A sphere's S₁ and S₂, or a cylinder's Σ cₙ e^jnφ and Σ dₙ e^jnφ. `weights()` gives the next
/// order's.
template <class Real, class Weights>
CLOAK_INLINE std::array<Split<Real>, 2> amplitudes(const FarField<Real>& far, Weights weights) {
  using C = Split<Real>;
  const C zero(Real(0));
  std::array<C, 3> sum{zero, zero, zero};
  for (int n = far.wave.s; n <= far.top(); ++n) {
    const std::array<RealOf<Real>, 2> weight = weights();
    const Real even(weight[0]);
    const Real odd(weight[1]);
    if (far.wave.s == 1) {
      const C b = far.solved(0, n);
      const C a = far.solved(1, n);
      sum[0] = sum[0] - a * even - b * odd;
      sum[1] = sum[1] - a * odd - b * even;
    } else {
      CLOAK_UNROLL
      for (int row = 0; row < 3; ++row)
        sum[row] = sum[row] + far.at(row, n) * (row < 2 ? even : odd);
    }
  }
  if (far.wave.s == 1) return {sum[0], sum[1]};
  return polarized(far, sum[0], sum[1], C(-sum[2].im, sum[2].re));
}

/// The weights of Re(cₙ c*ₙ₊₁) in each channel, and of Re(aₙ b*ₙ), in a sphere's asymmetry.
template <class Real>
CLOAK_INLINE std::array<Real, 2> asymmetry_weights(int order) {
  const Real n = order;
  const Real over = 2 / (n * (n + 1));
  return {n * n * (n + 2) * over, (2 * n + 1) * over};
}

/// With `a` and `b` the same, a sphere's asymmetry times its sum of scattered power.
template <class Real>
CLOAK_INLINE Real forward_bias(const FarField<Real>& a, const FarField<Real>& b) {
  const auto overlap = [](const Split<Real>& p, const Split<Real>& q)
                           CLOAK_LAMBDA { return Real(p.re * q.re + p.im * q.im); };
  Real sum(0);
  for (int n = 1; n <= a.top(); ++n) {
    const std::array<RealOf<Real>, 2> weight = asymmetry_weights<RealOf<Real>>(n);
    Real term = overlap(a.solved(0, n), b.solved(1, n)) * Real(weight[1]);
    if (n < a.top()) {
      term = term + (overlap(a.solved(0, n), b.solved(0, n + 1)) +
                     overlap(a.solved(1, n), b.solved(1, n + 1))) *
                        Real(weight[0]);
    }
    sum = sum + term;
  }
  return sum;
}

/// `part` over the sum of scattered power, or 0 if nothing is scattered.
template <class Real>
CLOAK_INLINE Real per_scattered(const Real& part, const FarField<Real>& far) {
  return where_less(Real(0), far.totals.scattered, Real(part / far.totals.scattered), Real(0));
}

template <class Real>
CLOAK_INLINE Real asymmetry(const FarField<Real>& far) {
  return per_scattered(forward_bias(far, far), far);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
