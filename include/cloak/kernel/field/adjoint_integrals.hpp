// The terms of the adjoint integral (see solver/adjoint.hpp) of one problem, mode by mode.
#pragma once

#include <array>

#include "cloak/kernel/field/adjoint_forms.hpp"
#include "cloak/kernel/field/true_amplitudes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// For each channel, a number that goes with α, with β and with κ.
using MediumTerms = std::array<ChannelTerms<double>, 2>;

inline namespace CLOAK_FLAGS {

/// Adds a quadratic form of one channel's fields at a frame to its coefficients, and a multiple of
/// L I_β if there is one.
struct QuadraticJob {
  Modes<double> modes;
  int channel;
  Rows<double> frame;
  Quadratic<Split<double>> form;
  Rows<double> out;
  Rows<double> beta_integral{};  ///< In row 0.
  Split<double> by_beta{};

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    const Quadratic<C> wide = form.spread<V>();
    for (int i = 0; i < modes.count; i += lanes<V>) {
      const V n = count_from<V>(i + modes.s);
      const V order = n * (n + V(modes.s));
      C sum = wide.add(out.get<C>(channel, i), get_pair<C>(frame, channel, i), order);
      if (beta_integral.data != nullptr) {
        sum = plus_product(sum, beta_integral.get<C>(0, i), C(as<C>(by_beta) * order));
      }
      out.set(channel, i, sum);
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
