// The terms of the adjoint integral (see response/sensitivity.hpp), with lanes across the modes.
#pragma once

#include <array>

#include "cloak/kernel/amplitudes.hpp"

namespace cloak::detail {

/// For each channel, a number that goes with α, with β and with κ.
using MediumTerms = std::array<std::array<Split<double>, 3>, 2>;

inline namespace CLOAK_FLAGS {

/// j/W
inline Split<double> adjoint_factor(int s) { return {0, s == 1 ? 1 : pi<double>() / 2}; }

/// Completes a separable channel's three integrals over a shell from the fields at its ends:
///
///     Δ (v² − s u v − (Λ − Z) u²)/xˢ = 2ακ I_κ   (Lommel)      Δ u w/xˢ = α I_α + (L/β) I_β − κ
///     I_κ
///
/// If I_β is not known it is taken as 0, which is still right for any change with δα/α = δβ/β.
struct IntegralsJob {
  Modes<double> modes;
  const Shell<double>* shell;
  int channel;
  Rows<double> inner;  ///< Null in the core, at whose centre both sides vanish.
  Rows<double> outer;
  bool beta_known;  ///< Row 1 of `out` then holds I_β.
  Rows<double> out;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const C alpha = as<C>(shell->alpha[channel]);
    const C kappa = as<C>(shell->kappa[channel]);
    const C over_alpha = inverse(alpha);
    const C over_beta = inverse(as<C>(shell->beta[channel]));
    const C half_over_kappa = inverse(kappa) * V(0.5);
    const C factor = as<C>(adjoint_factor(modes.s));
    for (int i = 0; i < modes.count; i += lanes<V>) {
      const V n = count_from<V>(i + modes.s);
      const V order = n * (n + V(modes.s));
      C flux(V(0));
      C lommel(V(0));
      for (int end = inner.data == nullptr ? 1 : 0; end < 2; ++end) {
        const Pair<C> y = get_pair<C>(end == 0 ? inner : outer, channel, i);
        const double x = end == 0 ? shell->inner : shell->outer;
        const V weight((end == 0 ? -1 : 1) / (modes.s == 1 ? x : 1));
        const C pull = over_beta * order - kappa * V(x * x);
        flux = flux + y.u * y.w * weight;
        lommel =
            lommel + cross(y.w, C(y.w * alpha - y.u * V(modes.s)), C(y.u * y.u), pull) * weight;
      }
      const C by_kappa = lommel * half_over_kappa;
      const C by_beta = beta_known ? out.get<C>(1, i) * order : C(V(0));
      const C by_alpha = (flux + cross(kappa, by_kappa, over_beta, by_beta)) * over_alpha;
      out.set(0, i, -(by_alpha * factor));
      out.set(1, i, by_beta * factor);
      out.set(2, i, -(by_kappa * factor));
    }
  }
};

/// Adds the integrands at one radius, per unit of ln x and times `weight`, to `out`.
struct IntegrandJob {
  Modes<double> modes;
  Rows<double> frame;
  double x;
  double sine;
  double weight;
  Rows<double> out;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const C factor =
        as<C>(adjoint_factor(modes.s) * (weight * sine * sine / (modes.s == 1 ? x : 1)));
    for (int i = 0; i < modes.count; i += lanes<V>) {
      const auto add = [&](int row, const C& product, const V& scale) CLOAK_LAMBDA {
        out.set(row, i, plus_product(out.get<C>(row, i), product, C(factor * scale)));
      };
      for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
        if (!modes.oblique()) {
          const V n = count_from<V>(i + modes.s);
          const Pair<C> y = get_pair<C>(frame, c, i);
          add(3 * c, y.w * y.w, V(-1));
          add((3 * c) + 1, y.u * y.u, n * (n + V(modes.s)));
          add((3 * c) + 2, y.u * y.u, V(-x * x));
          continue;
        }
        // α goes with Q or P, 1/β with the radial B or D, and κ with E_z or H.
        const std::array<int, 3> field{component::q + (2 * c), component::radial_b - c, 2 * c};
        const std::array<double, 3> scale{-1, 1, -x * x};
        for (int k = 0; k < 3; ++k) {
          const C tm = frame.get<C>(field[k], i);
          const C te = frame.get<C>(component::rows + field[k], i);
          const C mixed = tm * te;
          add((9 * c) + (3 * k), tm * tm, V(scale[k]));
          add((9 * c) + (3 * k) + 1, te * te, V(scale[k]));
          add((9 * c) + (3 * k) + 2, C(-mixed.im, mixed.re), V(scale[k]));
        }
      }
    }
  }
};

/// Adds the terms, each times its step, to the coefficients that they belong to.
struct TermsJob {
  Modes<double> modes;
  Rows<double> terms;
  MediumTerms step;
  Rows<double> out;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const int outputs = modes.oblique() ? 3 : 1;
    for (int term = 3 * outputs * modes.first_channel;
         term < 3 * outputs * (modes.last_channel + 1); ++term) {
      const int c = term / (3 * outputs);
      const Split<double> size = step[c][term / outputs % 3];
      if (magnitude(size) == 0) continue;
      const int row = modes.oblique() ? term % 3 : c;
      for (int i = 0; i < modes.count; i += lanes<V>) {
        out.set(row, i, plus_product(out.get<C>(row, i), terms.get<C>(term, i), as<C>(size)));
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail
