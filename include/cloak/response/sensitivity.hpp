// The derivatives of the mode coefficients by each region's α, 1/β and κ, and by its radius.
//
// The radial equation is its own adjoint, so the Wronskian of the solution with its change gives
//
//     δc = (j/W) ∫ (L u² δ(1/β) − x² u² δκ − w² δα) dx/x¹⁺ˢ
//
// where W is the host's Wronskian over xˢ. Moving an interface adds the integrand's jump there.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "cloak/kernel/integrals.hpp"
#include "cloak/kernel/tangent.hpp"
#include "cloak/response/tracer.hpp"

namespace cloak::detail {

/// Gauss–Legendre nodes and weights on [0, 1].
inline const std::array<Pair<double>, 16>& gauss_rule() {
  static const auto rule = [] {
    std::array<Pair<double>, 16> nodes{};
    constexpr int count = 16;
    for (int i = 0; i < count; ++i) {
      double x = -std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
      double slope = 0;
      for (int pass = 0; pass < 6; ++pass) {
        Pair<double> legendre{1, 0};
        for (int n = 1; n <= count; ++n) {
          legendre = {((((2 * n) - 1) * x * legendre.u) - ((n - 1) * legendre.w)) / n, legendre.u};
        }
        slope = count * ((x * legendre.u) - legendre.w) / ((x * x) - 1);
        x -= legendre.u / slope;
      }
      nodes[i] = {(x + 1) / 2, 1 / ((1 - (x * x)) * slope * slope)};
    }
    return nodes;
  }();
  return rule;
}

template <class Real = double>
class Sensitivity {
  using C = Split<Real>;

 public:
  /// Solves into `far`, and keeps what the derivatives need.
  Sensitivity(const Stack& stack, const Wave& wave, const Options& options, FarField<Real>& far);

  /// Adds to `change`, whose rows are those of `matched`, the effect of changing α, β and κ.
  void add_medium(std::size_t region, const MediumTerms& step, const Rows<Real>& change) const;
  /// The same for moving its outer radius by this share.
  void add_radius(std::size_t region, double share, const Rows<Real>& change) const;

  [[nodiscard]] const Body<Real>& body() const { return body_; }

 private:
  /// A separable channel has three rows of terms, and coupled modes 18: by channel, parameter and
  /// coefficient.
  [[nodiscard]] int terms() const { return body_.modes.oblique() ? 18 : 6; }
  [[nodiscard]] Rows<Real> rows(const std::vector<Real>& table, std::size_t region,
                                int count) const {
    const std::ptrdiff_t stride = padded(body_.modes.count);
    return Rows<Real>{const_cast<Real*>(table.data()), stride}.from(
        static_cast<std::ptrdiff_t>(region) * count);
  }
  [[nodiscard]] Rows<Real> frame(std::size_t region) const {
    return rows(frames_, region, body_.modes.rows());
  }

  void add(const Rows<Real>& terms, const MediumTerms& step, const Rows<Real>& change) const;
  void integrate_separable(std::size_t region, bool with_beta, const Rows<Real>& out) const;
  void integrate_beta(std::size_t region, int channel, const Rows<Real>& out) const;
  void integrate_coupled(const Wave& wave);

  Body<Real> body_;
  std::vector<Real> frames_;     // The true fields at each interface.
  std::vector<Real> integrals_;  // The terms of each region.
};

template <class Real>
Sensitivity<Real>::Sensitivity(const Stack& stack, const Wave& wave, const Options& options,
                               FarField<Real>& far) {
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
  Tracer<Real> tracer(body_, wave);
  choose_modes(body_, wave, far, [&] {
    if (double(radii.size()) * body_.modes.count * terms() > limits::max_gradient_terms) {
      throw Error(Cause::limit,
                  "a gradient keeps several terms for each mode and layer, and these are past the "
                  "limit of " +
                      show(limits::max_gradient_terms));
    }
    far.totals = tracer.trace(radii);
    const Rows<Real> results = far.shape(body_.modes.count, matched::rows);
    std::copy_n(tracer.results().data, far.values.size(), results.data);
  });
  if (options.conditioning || absorption_in_doubt(far.totals, body_)) {
    Scratch<Real> scratch;
    (wave.oblique() ? solve_far_field<Real, true>
                    : solve_far_field<Real, false>)(stack, wave, options, scratch, far);
  }
  tracer.resolve();
  const auto row_size = static_cast<std::size_t>(2 * padded(body_.modes.count)) * radii.size();
  frames_.assign(tracer.frame(0).data, tracer.frame(0).data + (row_size * body_.modes.rows()));
  integrals_.resize(row_size * terms());
  if (wave.oblique()) {
    integrate_coupled(wave);
  } else {
    for (std::size_t region = 0; region < radii.size(); ++region) {
      integrate_separable(region, false, rows(integrals_, region, terms()));
    }
  }
  body_.stack = nullptr;
}

/// A change that keeps α = β needs no `integrate_beta`, so that is left until one does not.
template <class Real>
void Sensitivity<Real>::integrate_separable(std::size_t region, bool with_beta,
                                            const Rows<Real>& out) const {
  const Shell<Real>& shell = body_.shells[region];
  if (shell.method == Method::wall) return;
  const Modes<Real>& modes = body_.modes;
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    const bool beta_known = with_beta || !(shell.alpha[c] == shell.beta[c]);
    if (beta_known) integrate_beta(region, c, out.from((3 * c) + 1));
    dispatch<Real>(modes.instruction_set,
                   IntegralsJob{modes, &shell, c, region == 0 ? Rows<Real>{} : frame(region - 1),
                                frame(region), beta_known, out.from(std::ptrdiff_t{3} * c)});
  }
}

template <class Real>
void Sensitivity<Real>::integrate_beta(std::size_t region, int channel,
                                       const Rows<Real>& out) const {
  const Modes<Real>& modes = body_.modes;
  Shell<Real> shell = body_.shells[region];
  Buffer<Real> centre;
  const Rows<Real> inner = region == 0 ? centre.shape(4, modes.count) : frame(region - 1);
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
  if (body_.real()) {
    dispatch<Real>(modes.instruction_set, TangentJob<true>{modes, &shell, channel, inner,
                                                           region == 0, frame(region), out});
  } else {
    dispatch<Real>(modes.instruction_set, TangentJob<false>{modes, &shell, channel, inner,
                                                            region == 0, frame(region), out});
  }
}

/// Coupled modes have no closed forms, so their fields are traced at Gauss nodes in ln r. A panel
/// spans ten radians or nepers of the fastest mode, over which the rule is exact to rounding.
template <class Real>
void Sensitivity<Real>::integrate_coupled(const Wave& wave) {
  const Modes<Real>& modes = body_.modes;
  std::vector<double> radii;
  std::vector<double> weights;
  for (const Shell<Real>& shell : body_.shells) {
    if (shell.method == Method::wall) continue;
    const CoupledExponents<Real> exponents(shell, modes.axial, shell.outer);
    // In a core the integrands fall inward as r², or as a lower power if it is anisotropic.
    const auto order = [&](int c) { return root(shell.alpha[c] * inverse(shell.beta[c])).re; };
    const double span = shell.region > 0 ? std::log1p(shell.thickness)
                                         : 18 / std::clamp(std::min(order(0), order(1)), 0.2, 1.0);
    const double rate = std::sqrt(exponents.largest(squared(double(modes.top())), 1) + 16);
    const double panels = std::ceil(span * rate / 10);
    if (double(radii.size()) + (16 * panels) > limits::max_work / 3000 / modes.count) {
      throw Error(Cause::limit, shell.region, "its oblique gradient is past the limit on work");
    }
    for (int panel = 0; panel < panels; ++panel) {
      for (const auto& [node, weight] : gauss_rule()) {
        const double radius = shell.radius * std::exp(-span * (1 - ((panel + node) / panels)));
        const double inner = shell.region > 0 ? body_.shells[shell.region - 1].radius : 0;
        if (radius > std::max(inner, radii.empty() ? 0 : radii.back())) {
          radii.push_back(radius);
          weights.push_back(weight * span / panels);
        }
      }
    }
  }
  Tracer<Real> tracer(body_, wave);
  const std::size_t most = Tracer<Real>::chunk(body_);
  for (std::size_t first = 0; first < radii.size(); first += most) {
    const std::size_t count = std::min(most, radii.size() - first);
    tracer.trace(std::span(radii).subspan(first, count));
    tracer.resolve();
    for (std::size_t i = 0; i < count; ++i) {
      const Shell<Real>& piece = tracer.shell(i);
      dispatch<Real>(modes.instruction_set,
                     IntegrandJob{modes, tracer.frame(i), piece.outer, body_.sine,
                                  weights[first + i], rows(integrals_, piece.region, terms())});
    }
  }
}

template <class Real>
void Sensitivity<Real>::add(const Rows<Real>& terms, const MediumTerms& step,
                            const Rows<Real>& change) const {
  dispatch<Real>(body_.modes.instruction_set, TermsJob{body_.modes, terms, step, change});
}

template <class Real>
void Sensitivity<Real>::add_medium(std::size_t region, const MediumTerms& step,
                                   const Rows<Real>& change) const {
  const Shell<Real>& shell = body_.shells[region];
  const Modes<Real>& modes = body_.modes;
  if (shell.method == Method::wall) return;
  MediumTerms own = step;
  bool complete = true;
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    if (!modes.oblique() && shell.alpha[c] == shell.beta[c] && !(step[c][0] == step[c][1]))
      complete = false;
    const C over_beta = inverse(shell.beta[c]);
    own[c][1] = -(step[c][1] * over_beta * over_beta);
  }
  if (complete) return add(rows(integrals_, region, terms()), own, change);
  Buffer<Real> buffer;
  const Rows<Real> whole = buffer.shape(terms(), modes.count);
  integrate_separable(region, true, whole);
  add(whole, own, change);
}

template <class Real>
void Sensitivity<Real>::add_radius(std::size_t region, double share,
                                   const Rows<Real>& change) const {
  const Modes<Real>& modes = body_.modes;
  MediumTerms jump{};
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    const auto medium = [&](std::size_t index) {
      if (index == body_.shells.size()) return std::array{C(1.0), C(1.0), C(1.0)};
      const Shell<Real>& shell = body_.shells[index];
      if (shell.method == Method::wall) return std::array{C(0.0), C(0.0), C(0.0)};
      return std::array{shell.alpha[c], inverse(shell.beta[c]), shell.kappa[c]};
    };
    const std::array<C, 3> inside = medium(region);
    const std::array<C, 3> outside = medium(region + 1);
    for (int k = 0; k < 3; ++k) jump[c][k] = inside[k] - outside[k];
  }
  Buffer<Real> buffer;
  const Rows<Real> integrand = buffer.shape(terms(), modes.count);
  dispatch<Real>(
      modes.instruction_set,
      IntegrandJob{modes, frame(region), body_.shells[region].outer, body_.sine, share, integrand});
  add(integrand, jump, change);
}

#ifdef CLOAK_PRECOMPILED
extern template class Sensitivity<double>;
#endif

}  // namespace cloak::detail
