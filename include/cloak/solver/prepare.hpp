// Checks a stack, and turns it into the kernel's shells.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <tuple>

#include "cloak/solver/body.hpp"
#include "cloak/solver/refusals.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Reads materials into shells, and refuses those that are not finite or that have gain.
template <class Real>
class MaterialReader {
 public:
  explicit MaterialReader(Body<Real>& body)
      : body_(&body), sign_(body.stack->convention == Convention::physics ? -1 : 1) {
    const auto [eps, mu] = body.stack->host;
    if (eps != 1 || mu != 1) over_host_ = {Real(1) / mu, Real(1) / eps};
  }

  /// Returns whether the material is isotropic.
  CLOAK_INLINE bool read(const Material& material, Shell<Real>& shell) const {
    // Taken together, the sums show whether any part is not finite, has gain or has loss.
    double all = 0;
    double gain = 0;
    double loss = 0;
    const auto relative = [&](Complex value, int which) CLOAK_LAMBDA {
      const double imaginary = sign_ * value.imag();
      all += value.real() + imaginary;
      gain = larger(gain, imaginary);
      loss = smaller(loss, imaginary);
      return Split<Real>(Real(value.real()), Real(imaginary)) * over_host_[which];
    };
    const Split<Real> mu = relative(material.mu.phi, 0);
    const Split<Real> eps = relative(material.eps.phi, 1);
    const bool isotropic = material.eps.isotropic() && material.mu.isotropic();
    shell.alpha = {mu, eps};
    if (isotropic) {
      shell.beta = {mu, eps};
      shell.kappa = {eps, mu};
    } else {
      shell.beta = {relative(material.mu.r, 0), relative(material.eps.r, 1)};
      shell.kappa = {relative(material.eps.z, 1), relative(material.mu.z, 0)};
    }
    if (loss < 0) body_->lossless = false;
    if (gain > 0 || !std::isfinite(all)) inspect(material, shell.region);
    if (!isotropic && body_->modes.s == 1 &&
        (material.eps.phi != material.eps.z || material.mu.phi != material.mu.z)) {
      refuse_region(Cause::invalid_input, shell.region,
                    "a sphere has one tangential component, so phi and z must be equal");
    }
    return isotropic;
  }

 private:
  [[gnu::cold, gnu::noinline]] void inspect(const Material& material, std::size_t region) const {
    for (int i = 0; i < 6; ++i) {
      const Tensor& tensor = i < 3 ? material.eps : material.mu;
      const Complex value = std::array{tensor.r, tensor.phi, tensor.z}[i % 3];
      const bool gain = sign_ * value.imag() > 0 && !body_->stack->allow_gain;
      if (gain || !std::isfinite(value.real()) || !std::isfinite(value.imag())) {
        refuse_component(region, component_name(material, i < 3, i % 3, body_->modes.s).c_str(),
                         value, body_->stack->convention);
      }
    }
    body_->passive = false;
    body_->lossless = false;
  }

  Body<Real>* body_;
  double sign_;
  std::array<Real, 2> over_host_{1, 1};
};

template <class Real>
[[gnu::flatten, gnu::noinline]] void prepare(const Stack& stack, const Wave& wave,
                                             const Options& options, Body<Real>& body) {
  check_setting(stack, options);
  Modes<Real>& modes = body.modes;
  modes = {.s = wave.s, .instruction_set = resolve(options.instruction_set)};
  body.sine = 1;
  if (wave.oblique()) std::tie(body.sine, modes.axial) = sin_cos<Real>(wave.theta);
  modes.first_channel = wave.oblique() || wave.tm != 0.0 ? 0 : 1;
  modes.last_channel = wave.oblique() || wave.te != 0.0 ? 1 : 0;
  modes.depth = (nepers<Real> / 2) + 1;
  body.stack = &stack;
  body.accuracy = std::max(options.accuracy, static_cast<double>(rounding<Real>()));
  body.step_tolerance = std::max(body.accuracy * 0.1, least_step_tolerance);
  body.wavenumber = stack.frequency.wavenumber<Real>();
  if (stack.host.eps != 1 || stack.host.mu != 1) {
    body.wavenumber *= root(Real(Real(stack.host.eps) * stack.host.mu));
  }
  body.lossless = body.passive = true;
  body.graded = false;
  body.shells.resize(stack.regions.size());

  const MaterialReader<Real> reader(body);
  Real least = 1;
  Real greatest = 1;
  double inner = 0;
  for (std::uint32_t i = 0; i < body.shells.size(); ++i) {
    const Region& region = stack.regions[i];
    Shell<Real>& shell = body.shells[i];
    const double outer = region.radius.metres();
    if (!(outer > inner && outer <= std::numeric_limits<double>::max())) {
      refuse_radius(i, inner, outer);
    }
    place(shell, body.wavenumber, inner, outer);
    shell.region = i;
    inner = outer;
    if (i == 0 && stack.conductor) {
      shell.method = Method::wall;
    } else if (region.profile) {
      shell.method = Method::graded;
      body.graded = true;
    } else {
      const bool isotropic = reader.read(region.material, shell);
      const bool plain = isotropic && !modes.oblique() && shell.thickness > thinnest_rung;
      shell.method = plain ? Method::ladder : choose_method(shell, modes);
      for (int channel = modes.first_channel;
           channel <= (isotropic ? modes.first_channel : modes.last_channel); ++channel) {
        const Real a = magnitude(shell.alpha[channel]);
        const Real b = magnitude(shell.beta[channel]);
        const Real c = magnitude(shell.kappa[channel]);
        least = smaller(least, smaller(a, smaller(b, c)));
        greatest = larger(greatest, larger(a, larger(b, c)));
      }
    }
  }
  body.least = static_cast<double>(least);
  body.greatest = static_cast<double>(greatest);
  if (body.least < 2 * limits::min_component || body.greatest > limits::max_component) {
    check_components(stack, modes.s, modes.first_channel, modes.last_channel);
  }
  check_size(static_cast<double>(body.size()), body.shells.front().radius, inner,
             static_cast<double>(body.sine));
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
