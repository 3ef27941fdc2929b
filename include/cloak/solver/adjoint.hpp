// The derivatives of the mode coefficients by each region's α, 1/β and κ, its radius and its sheet.
//
// The radial equation is its own adjoint, so the Wronskian of the solution with its change gives
//
//     δc = (j/W) ∫ (L u² δ(1/β) − x² u² δκ − w² δα) dx/x¹⁺ˢ
//
// where W is the host's Wronskian over xˢ. Moving an interface adds the integrand's jump there.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "cloak/kernel/shell/order_derivative.hpp"
#include "cloak/solver/adjoint_oblique.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <class Real = double>
class Adjoint {
  using C = Split<Real>;

 public:
  /// Solves into `far`, and keeps what the derivatives need.
  Adjoint(const Stack& stack, const Wave& wave, const Options& options, FarField<Real>& far);

  /// Adds to `change`, whose rows are those of `matched`, the effect of changing α, β and κ.
  void add_medium(std::size_t region, const MediumTerms& step, const Rows<Real>& change) const;
  /// The same for moving its outer radius by this share.
  void add_radius(std::size_t region, double share, const Rows<Real>& change) const;

  /// The same for changing its sheet's b in each channel, or its 1/b if `inverted`.
  void add_sheet(std::size_t region, const std::array<C, 2>& step, bool inverted,
                 const Rows<Real>& change) const;

  Adjoint(const Adjoint&) = delete;  // Its interior points to its body.
  Adjoint& operator=(const Adjoint&) = delete;

  [[nodiscard]] bool lossless() const { return body_.lossless(); }

 private:
  /// The true fields at a region's outer radius. I_β takes the place of `shrink`.
  [[nodiscard]] Rows<Real> frame(std::size_t region) const { return interior_.frame(region); }
  /// Adds the effect of changing a medium by `step` over `share` of ln x, where it has these
  /// fields.
  void add_film(const Rows<Real>& fields, Real x, const MediumTerms& step, double share,
                const Rows<Real>& change) const;
  /// A change that keeps α = β needs no I_β, so there it is left until a change does not.
  [[nodiscard]] bool has_beta_integral(std::size_t region, int channel) const {
    const Shell<Real>& shell = body_.shells[region];
    return shell.method != Method::wall && !(shell.alpha[channel] == shell.beta[channel]);
  }
  void integrate_beta(std::size_t region, int channel, const Rows<Real>& out) const;

  Body<Real> body_;
  InteriorFields<Real> interior_;
  Buffer<Real> storage_;
  Rows<Real> terms_;  // The integrals of each region, at oblique incidence.
};

template <class Real>
Adjoint<Real>::Adjoint(const Stack& stack, const Wave& wave, const Options& options,
                       FarField<Real>& far)
    : interior_(body_, wave) {
  prepare(stack, wave, options, body_);
  std::vector<double> radii;
  radii.reserve(body_.shells.size());
  for (const Shell<Real>& shell : body_.shells) {
    if (shell.method == Method::graded) {
      throw Error(Cause::invalid_input, shell.region,
                  "a gradient needs homogeneous regions, but this one is graded");
    }
    radii.push_back(shell.radius);
  }

  choose_modes(body_, wave, far, [&] {
    if (double(radii.size()) * body_.modes.count * (wave.oblique() ? coupled_terms : 6) >
        limits::max_gradient_terms) {
      throw Error(Cause::limit,
                  "a gradient keeps several terms for each mode and layer, and these are past the "
                  "limit of " +
                      show(limits::max_gradient_terms));
    }
    far.totals = interior_.trace(radii, true);
    const Rows<Real> results = far.shape(body_.modes.count, matched::rows);
    std::copy_n(interior_.results().data, far.values.size(), results.data);
  });
  if (options.conditioning || absorption_doubt(far.totals, body_) > 0) {
    Scratch<Real> scratch;
    scratch.body = body_;
    (wave.oblique() ? settle_rounding<Real, true> : settle_rounding<Real, false>)(options, scratch,
                                                                                  far);
  }
  interior_.resolve();
  const Modes<Real>& modes = body_.modes;
  if (wave.oblique()) {
    terms_ = storage_.shape(coupled_terms * std::ssize(radii), modes.count);
    integrate_coupled(body_, wave, terms_);
    return;
  }
  for (std::size_t region = 0; region < radii.size(); ++region) {
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      if (has_beta_integral(region, c)) integrate_beta(region, c, frame(region).from((3 * c) + 2));
    }
  }
}

template <class Real>
void Adjoint<Real>::integrate_beta(std::size_t region, int channel, const Rows<Real>& out) const {
  const Modes<Real>& modes = body_.modes;
  Shell<Real> shell = body_.shells[region];
  Buffer<Real> centre;
  const Rows<Real> inner =
      region == 0 ? centre.shape(4, modes.count) : interior_.outside(region - 1);
  if (region == 0) {
    shell = outer_core(shell, modes);
    const C ratio = shell.alpha[channel] * inverse(shell.beta[channel]);
    const C z2 = shell.alpha[channel] * shell.kappa[channel] * squared(shell.inner);
    for (int i = 0; i < inner.stride; ++i) {
      const double n = std::clamp(i + modes.s, 1, modes.top());  // At n = 0 the term has L = 0.
      const auto y = regular_of_order(Dual<C>(ratio * (n * (n + modes.s)), C(1.0)), z2, modes.s);
      set_pair(inner, 0, i, Pair<C>{y.u.value, y.w.value});
      set_pair(inner.from(2), 0, i, Pair<C>{y.u.slope, y.w.slope});
    }
  }
  if (body_.real) {
    dispatch<Real, true>(
        modes.instruction_set,
        TangentJob<Real, true>{modes, &shell, channel, inner, region == 0, frame(region), out});
  } else {
    dispatch<Real>(modes.instruction_set, TangentJob<Real, false>{modes, &shell, channel, inner,
                                                                  region == 0, frame(region), out});
  }
}

template <class Real>
void Adjoint<Real>::add_medium(std::size_t region, const MediumTerms& step,
                               const Rows<Real>& change) const {
  const Shell<Real>& shell = body_.shells[region];
  const Modes<Real>& modes = body_.modes;
  if (shell.method == Method::wall) return;
  MediumTerms own = step;
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    const C over_beta = inverse(shell.beta[c]);
    own[c][1] = -(step[c][1] * over_beta * over_beta);
    if (modes.oblique()) continue;
    Buffer<Real> late;
    Rows<Real> beta_integral;
    if (has_beta_integral(region, c)) {
      beta_integral = frame(region).from((3 * c) + 2);
    } else if (!(step[c][0] == step[c][1])) {
      beta_integral = late.shape(1, modes.count);
      integrate_beta(region, c, beta_integral);
    }
    const MediumChange<Real> medium(shell, c, modes.s, step[c]);
    if (region > 0) {
      dispatch<Real>(modes.instruction_set, QuadraticJob{modes, c, interior_.outside(region - 1),
                                                         medium.at_end(0), change});
    }
    dispatch<Real>(modes.instruction_set, QuadraticJob{modes, c, frame(region), medium.at_end(1),
                                                       change, beta_integral, medium.by_beta()});
  }
  if (!modes.oblique()) return;
  const Rows<Real> terms = terms_.from(coupled_terms * static_cast<std::ptrdiff_t>(region));
  dispatch<Real>(modes.instruction_set, TermsJob{modes, terms, own, change});
}

template <class Real>
void Adjoint<Real>::add_film(const Rows<Real>& fields, Real x, const MediumTerms& step,
                             double share, const Rows<Real>& change) const {
  const Modes<Real>& modes = body_.modes;
  if (!modes.oblique()) {
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      dispatch<Real>(
          modes.instruction_set,
          QuadraticJob{modes, c, fields, interface_move(step[c], x, share, modes.s), change});
    }
    return;
  }
  Buffer<Real> buffer;
  const Rows<Real> terms = buffer.shape(coupled_terms, modes.count);
  dispatch<Real>(modes.instruction_set,
                 IntegrandJob{modes, fields, x, squared(body_.sine) * share, terms});
  dispatch<Real>(modes.instruction_set, TermsJob{modes, terms, step, change});
}

template <class Real>
void Adjoint<Real>::add_radius(std::size_t region, double share, const Rows<Real>& change) const {
  const Modes<Real>& modes = body_.modes;
  const Shell<Real>& shell = body_.shells[region];
  MediumTerms inside{};
  MediumTerms outside{};
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    inside[c] = jump_across<Real>(body_.shells, region, c);
    if (shell.covered) outside[c] = beyond_sheet<Real>(body_.shells, region, c, modes.s);
  }
  add_film(frame(region), shell.outer, inside, share, change);
  if (shell.covered) add_film(interior_.outside(region), shell.outer, outside, share, change);
}

template <class Real>
void Adjoint<Real>::add_sheet(std::size_t region, const std::array<C, 2>& step, bool inverted,
                              const Rows<Real>& change) const {
  const Modes<Real>& modes = body_.modes;
  const Shell<Real>& shell = body_.shells[region];
  const Rows<Real> outside = interior_.outside(region);
  const Real x = shell.outer;
  if (!modes.oblique()) {
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      dispatch<Real>(modes.instruction_set,
                     QuadraticJob{modes, c, outside,
                                  sheet_change(shell, c, modes.s, step[c], inverted), change});
    }
    return;
  }
  if (!inverted) {
    add_film(outside, x, {sheet_terms(step[0], x, 0), sheet_terms(step[1], x, 1)}, 1, change);
    return;
  }
  // δb is −b² δ(1/b), and b times the electric field is the current, which is finite on any sheet.
  Buffer<Real> buffer;
  const Rows<Real> currents = buffer.shape(modes.rows(), modes.count);
  for (const int first : {0, component::rows}) {
    for (int i = 0; i < modes.count; ++i) {
      const auto jump = [&](int row) {
        return outside.template get<C>(first + row, i) -
               frame(region).template get<C>(first + row, i);
      };
      currents.set(first + component::ez, i, jump(component::q) * (1 / x));
      currents.set(first + component::p, i, jump(component::h) * x);
    }
  }
  add_film(currents, x, {sheet_terms(step[0], x, 0), sheet_terms(step[1], x, 1)}, -1, change);
}

#ifdef CLOAK_PRECOMPILED
extern template class Adjoint<double>;
#endif

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
