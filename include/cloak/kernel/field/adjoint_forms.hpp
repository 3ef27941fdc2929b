// How a separable mode's coefficient changes with a medium or a radius, as a quadratic form in the
// true fields at the interfaces. solver/adjoint.hpp has the integral that these come from.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "cloak/kernel/bessel/hankel.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// A number that goes with α, one with 1/β and one with κ.
template <class Real>
using ChannelTerms = std::array<Split<Real>, 3>;

/// j/W
CLOAK_INLINE Split<double> adjoint_factor(int s) { return {0, s == 1 ? 1 : pi<double>() / 2}; }

/// The weights of u², L u², u w and w², or those products themselves.
template <class C>
struct Quadratic {
  C uu, uu_order, uw, ww;

  template <class V>
  [[nodiscard]] CLOAK_INLINE Quadratic<Split<V>> spread() const {
    return {as<Split<V>>(uu), as<Split<V>>(uu_order), as<Split<V>>(uw), as<Split<V>>(ww)};
  }
  /// `sum` plus its value on a mode, whose L is `order`.
  [[nodiscard]] CLOAK_INLINE C add(const C& sum, const Pair<C>& y, const PackOf<C>& order) const {
    return plus_product(plus_product(sum, y.w, dot(y.u, uw, y.w, ww)), C(y.u * y.u),
                        C(uu + uu_order * order));
  }
  /// `sum` plus its value on products that have been summed over the modes.
  [[nodiscard]] CLOAK_INLINE C add(const C& sum, const Quadratic& products) const {
    return sum + dot(uu, products.uu, uu_order, products.uu_order) +
           dot(uw, products.uw, ww, products.ww);
  }
};

/// A change in a shell's medium. The fields at its ends give two of the three integrals:
///
///     Δ (v² − s u v − (Λ − Z) u²)/xˢ = 2ακ I_κ   (Lommel)
///     Δ u w/xˢ = α I_α + (L/β) I_β − κ I_κ
///
/// I_β is not needed for a change with δα/α = δβ/β.
template <class Real>
class MediumChange {
  using C = Split<Real>;

 public:
  /// `step` holds the changes in α, β and κ.
  CLOAK_INLINE MediumChange(const Shell<Real>& shell, int channel, int s,
                            const ChannelTerms<Real>& step)
      : shell_(&shell), channel_(channel), s_(s), over_beta_(inverse(shell.beta[channel])) {
    const C factor = as<C>(adjoint_factor(s));
    by_flux_ = -(factor * step[0] * inverse(shell.alpha[channel]));
    by_lommel_ = (by_flux_ - factor * step[2] * inverse(shell.kappa[channel])) * Real(0.5);
    by_beta_ = -((factor * step[1] * over_beta_ + by_flux_) * over_beta_);
  }

  /// The weight of L I_β.
  [[nodiscard]] CLOAK_INLINE const C& by_beta() const { return by_beta_; }

  /// End 0 is the inner one.
  [[nodiscard]] CLOAK_INLINE Quadratic<C> at_end(int end) const {
    const Real x = end == 0 ? shell_->inner : shell_->outer;
    const Real sign(end == 0 ? -1 : 1);
    const Real weight = s_ == 1 ? Real(sign / x) : sign;
    const C lommel = by_lommel_ * weight;
    return {lommel * shell_->kappa[channel_] * Real(x * x), -(lommel * over_beta_),
            by_flux_ * weight - lommel * Real(s_), lommel * shell_->alpha[channel_]};
  }

 private:
  const Shell<Real>* shell_;
  int channel_, s_;
  C over_beta_, by_flux_, by_lommel_, by_beta_;
};

/// α, 1/β and κ of a region, or of the host beyond the last.
template <class Real>
CLOAK_INLINE ChannelTerms<Real> medium_terms(std::span<const Shell<Real>> shells,
                                             std::size_t region, int channel) {
  if (region == shells.size() || shells[region].method == Method::wall) {
    const Split<Real> all(Real(region == shells.size() ? 1 : 0));
    return {all, all, all};
  }
  const Shell<Real>& shell = shells[region];
  return {shell.alpha[channel], inverse(shell.beta[channel]), shell.kappa[channel]};
}

/// A change in a sheet's b acts as this change in a medium, over one unit of ln x.
template <class Real>
CLOAK_INLINE ChannelTerms<Real> sheet_terms(const Split<Real>& step, const Real& x, int channel) {
  const Split<Real> zero(Real(0));
  const Split<Real> term = step * Real(-inverse(x));
  return {channel == 1 ? term : zero, zero, channel == 0 ? term : zero};
}

/// The fields differ across a sheet, so moving it takes the inner medium's terms on the inner
/// fields, and these on the outer ones. They take away the outer medium, and stretch the sheet's
/// jump.
template <class Real>
CLOAK_INLINE ChannelTerms<Real> beyond_sheet(std::span<const Shell<Real>> shells,
                                             std::size_t region, int channel, int s) {
  const Shell<Real>& shell = shells[region];
  const ChannelTerms<Real> outside = medium_terms(shells, region + 1, channel);
  const ChannelTerms<Real> own =
      sheet_terms(shell.sheet[channel] * Real((1 - s) * (1 - (2 * channel))), shell.outer, channel);
  return {own[0] - outside[0], own[1] - outside[1], own[2] - outside[2]};
}

/// The jumps in α, 1/β and κ across a region's outer radius, from outside to inside. Under a
/// sheet, `beyond_sheet` has the outer part.
template <class Real>
CLOAK_INLINE ChannelTerms<Real> jump_across(std::span<const Shell<Real>> shells, std::size_t region,
                                            int channel) {
  const ChannelTerms<Real> inside = medium_terms(shells, region, channel);
  if (shells[region].covered) return inside;
  const ChannelTerms<Real> outside = medium_terms(shells, region + 1, channel);
  return {inside[0] - outside[0], inside[1] - outside[1], inside[2] - outside[2]};
}

/// Moving an interface at x by `share` of its radius.
template <class Real>
CLOAK_INLINE Quadratic<Split<Real>> interface_move(const ChannelTerms<Real>& jump, const Real& x,
                                                   const Real& share, int s) {
  using C = Split<Real>;
  const C factor = as<C>(adjoint_factor(s)) * (s == 1 ? Real(share / x) : share);
  return {factor * jump[2] * Real(-(x * x)), factor * jump[1], C(Real(0)), -(factor * jump[0])};
}

/// Changing a sheet's b by `step`, or its 1/b if `inverted`, as a form in the fields outside it.
/// The second goes with the square of the current, which on an ideal conductor is the field that is
/// left.
template <class Real>
CLOAK_INLINE Quadratic<Split<Real>> sheet_change(const Shell<Real>& shell, int channel, int s,
                                                 const Split<Real>& step, bool inverted) {
  using C = Split<Real>;
  const Real x = shell.outer;
  const C b = shell.covered ? shell.sheet[channel] : C(Real(0));
  Quadratic<C> form =
      interface_move(sheet_terms(inverted ? C(-(b * b * step)) : step, x, channel), x, Real(1), s);
  if (inverted && shell.covered) {
    const Real length = channel == 0 ? inverse(x) : x;
    (channel == 0 ? form.ww : form.uu) =
        as<C>(adjoint_factor(s)) * step *
        Real((shell.open[channel] - 1.0) * (s == 1 ? Real(length / x) : length));
  }
  return form;
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
