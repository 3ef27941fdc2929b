// The terms of the adjoint integral (see solver/adjoint.hpp), with lanes across the modes.
#pragma once

#include <array>

#include "cloak/kernel/field/true_amplitudes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// For each channel, a number that goes with α, with β and with κ.
using MediumTerms = std::array<std::array<Split<double>, 3>, 2>;

inline namespace CLOAK_FLAGS {

/// j/W
inline Split<double> adjoint_factor(int s) { return {0, s == 1 ? 1 : pi<double>() / 2}; }

/// Adds the effect of a change in a shell's medium on a separable channel. The fields at its ends
/// give two of the three integrals:
///
///     Δ (v² − s u v − (Λ − Z) u²)/xˢ = 2ακ I_κ   (Lommel)      Δ u w/xˢ = α I_α + (L/β) I_β − κ
///     I_κ
///
/// If I_β is not known it is taken as 0, which is still right for any change with δα/α = δβ/β.
struct MediumJob {
  Modes<double> modes;
  const Shell<double>* shell;
  int channel;
  Rows<double> inner;  ///< Null in the core, at whose centre both sides vanish.
  Rows<double> outer;
  Rows<double> beta_integral;         ///< In row 0. It may be null.
  std::array<Split<double>, 3> step;  ///< Of α, 1/β and κ.
  Rows<double> out;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const Split<double> factor = adjoint_factor(modes.s);
    const Split<double> by_flux = -(factor * step[0] * inverse(shell->alpha[channel]));
    const Split<double> over_beta = inverse(shell->beta[channel]);
    const C by_lommel = as<C>((by_flux - factor * step[2] * inverse(shell->kappa[channel])) * 0.5);
    const C by_beta = as<C>(factor * step[1] - by_flux * over_beta);
    for (int end = inner.data == nullptr ? 1 : 0; end < 2; ++end) {
      const double x = end == 0 ? shell->inner : shell->outer;
      const V weight((end == 0 ? -1 : 1) / (modes.s == 1 ? x : 1));
      const C uw = (as<C>(by_flux) - by_lommel * V(modes.s)) * weight;
      const C ww = by_lommel * as<C>(shell->alpha[channel]) * weight;
      const C uu = by_lommel * as<C>(shell->kappa[channel]) * V(weight * (x * x));
      const C uu_order = by_lommel * as<C>(over_beta) * weight;
      for (int i = 0; i < modes.count; i += lanes<V>) {
        const V n = count_from<V>(i + modes.s);
        const V order = n * (n + V(modes.s));
        const Pair<C> y = get_pair<C>(end == 0 ? inner : outer, channel, i);
        C sum = plus_product(out.get<C>(channel, i), y.w, dot(y.u, uw, y.w, ww));
        sum = plus_product(sum, C(y.u * y.u), C(uu - uu_order * order));
        if (end == 1 && beta_integral.data != nullptr) {
          sum = plus_product(sum, beta_integral.get<C>(0, i), C(by_beta * order));
        }
        out.set(channel, i, sum);
      }
    }
  }
};

/// Adds the effect of moving an interface by `share` of its radius, on separable modes.
struct InterfaceJob {
  Modes<double> modes;
  Rows<double> frame;
  double x;
  double share;
  MediumTerms jump;  ///< Of α, 1/β and κ, from outside to inside.
  Rows<double> out;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const Split<double> factor = adjoint_factor(modes.s) * (modes.s == 1 ? share / x : share);
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      const C ww = as<C>(-(factor * jump[c][0]));
      const C uu_order = as<C>(factor * jump[c][1]);
      const C uu = as<C>(factor * jump[c][2] * (x * x));
      for (int i = 0; i < modes.count; i += lanes<V>) {
        const V n = count_from<V>(i + modes.s);
        const Pair<C> y = get_pair<C>(frame, c, i);
        out.set(c, i,
                out.get<C>(c, i) + dot(C(y.w * y.w), ww, C(y.u * y.u),
                                       C(uu_order * V(n * (n + V(modes.s))) - uu)));
      }
    }
  }
};

/// Coupled modes keep a row of terms for each channel, parameter and coefficient.
inline constexpr int coupled_terms = 18;

/// Adds the coupled integrands at one radius, per unit of ln x and times `weight`, to `out`.
struct IntegrandJob {
  Modes<double> modes;
  Rows<double> frame;
  double x;
  double weight;  ///< It includes sin²θ.
  Rows<double> out;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    for (int term = 0; term < coupled_terms / 3; ++term) {
      const int c = term / 3;
      // α goes with Q or P, 1/β with the radial B or D, and κ with E_z or H.
      const int field =
          std::array{component::q + (2 * c), component::radial_b - c, 2 * c}[term % 3];
      const C factor =
          as<C>(adjoint_factor(0) * (weight * std::array{-1.0, 1.0, -x * x}[term % 3]));
      for (int i = 0; i < modes.count; i += lanes<V>) {
        const auto add = [&](int row, const C& product) CLOAK_LAMBDA {
          out.set(row, i, plus_product(out.get<C>(row, i), product, factor));
        };
        const C tm = frame.get<C>(field, i);
        const C te = frame.get<C>(component::rows + field, i);
        add(3 * term, tm * tm);
        add((3 * term) + 1, te * te);
        add((3 * term) + 2, tm * C(-te.im, te.re));
      }
    }
  }
};

/// Adds the coupled terms, each times its step, to the coefficients that they belong to.
struct TermsJob {
  Modes<double> modes;
  Rows<double> terms;
  MediumTerms step;
  Rows<double> out;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    for (int term = 0; term < coupled_terms; ++term) {
      const Split<double> size = step[term / 9][term / 3 % 3];
      if (magnitude(size) == 0) continue;
      const int row = term % 3;
      for (int i = 0; i < modes.count; i += lanes<V>) {
        out.set(row, i, plus_product(out.get<C>(row, i), terms.get<C>(term, i), as<C>(size)));
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
