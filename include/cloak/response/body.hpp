// Checks a stack and its wave, and turns them into the kernel's shells.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <tuple>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/core/incidence.hpp"
#include "cloak/core/stack.hpp"
#include "cloak/kernel/dispatch.hpp"
#include "cloak/kernel/hankel.hpp"

namespace cloak::detail {

/// The incident wave, for either geometry.
struct Wave {
  int s = 1;      ///< 0 on a cylinder and 1 on a sphere.
  Complex tm{1};  ///< With `te`, of length 1 and in engineering signs. A sphere has 1 in both.
  Complex te{1};
  Angle theta = degrees(90);

  [[nodiscard]] bool oblique() const { return theta != degrees(90); }
  [[nodiscard]] Complex weight(int channel) const { return channel == 0 ? tm : te; }
};

inline Wave wave_of(AxialIncidence /*incidence*/, Convention /*convention*/) { return {}; }

inline Wave wave_of(const Incidence& incidence, Convention convention) {
  if (!(incidence.theta > degrees(0) && incidence.theta < degrees(180))) {
    refuse(Cause::invalid_input,
           "theta: %.9g is not strictly between 0 and 180 degrees. A wave along the axis never "
           "leaves an infinite cylinder, so its scattering is not defined",
           incidence.theta.degrees());
  }
  const auto [tm, te] = incidence.polarization;
  const double length = std::sqrt(std::norm(tm) + std::norm(te));
  if (!(length > 0 && std::isfinite(length))) {
    refuse(Cause::invalid_input, "polarization: its parts must be finite, and not both zero");
  }
  return {0, convert(tm / length, convention), convert(te / length, convention), incidence.theta};
}

inline void check_frequency(Frequency f) {
  if (f.hertz() > 0 && std::isfinite(f.hertz())) return;
  refuse(Cause::invalid_input, "frequency: it must be positive and finite, but is %.9g Hz",
         f.hertz());
}

/// A profile gives doubles, so no tighter tolerance would help.
inline constexpr double least_step_tolerance = 1e-15;

template <class Real>
struct Conditions {
  const Stack* stack = nullptr;
  Modes<Real> modes;
  Real wavenumber{};
  Real sine{};  ///< sin θ
  double accuracy = 0;
  double step_tolerance = 0;  ///< Of each step through a graded shell, relative to the field.
  bool lossless = true;       ///< Graded shells clear this and `passive` as they are sampled.
  bool passive = true;
  bool graded = false;
  /// The least and the greatest magnitude of any component that the wave feels.
  double least = 0;
  double greatest = 0;

  [[nodiscard]] bool real() const { return lossless && !graded; }
};

template <class Real>
struct Body : Conditions<Real> {
  std::vector<Shell<Real>> shells;  ///< The first is the core.

  [[nodiscard]] Real size() const { return shells.back().outer; }
};

[[noreturn, gnu::cold]] inline void refuse_component(std::size_t region, const char* name,
                                                     Complex value, Convention convention) {
  const std::string what = std::string(name) + " = " + show(value);
  if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
    throw Error(Cause::invalid_input, region, what + " is not finite");
  }
  const bool physics = convention == Convention::physics;
  throw Error(Cause::gain, region,
              what + " has gain in the " +
                  (physics ? "physics convention, exp(-iwt), where loss is Im eps > 0 and an index "
                             "is n + ik"
                           : "engineering convention, exp(+jwt), where loss is Im eps < 0 and an "
                             "index is n - jk") +
                  ". If you meant loss, flip the sign or set convention: " +
                  (physics ? "engineering" : "physics") + ". If you meant gain, set allow_gain");
}

/// Names a component as the user would: eps, eps_t or mu_phi.
inline std::string component_name(const Material& material, bool eps, int axis, int s) {
  constexpr std::array<const char*, 3> axes{"_r", "_phi", "_z"};
  const bool isotropic = (eps ? material.eps : material.mu).isotropic();
  const char* suffix = s == 1 && axis > 0 ? "_t" : axes.at(static_cast<std::size_t>(axis));
  return std::string(eps ? "eps" : "mu") + (isotropic ? "" : suffix);
}

/// Reads materials into shells, and refuses those that are not finite or that have gain.
template <class Real>
class MaterialReader {
 public:
  explicit MaterialReader(Body<Real>& body)
      : body_(&body), sign_(body.stack->convention == Convention::physics ? -1 : 1) {
    over_host_ = {Real(1) / body.stack->host.mu, Real(1) / body.stack->host.eps};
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
  std::array<Real, 2> over_host_;
};

/// Thinner than this share of its radius, the ladder's two terms cancel by more than three digits.
inline constexpr double thinnest_rung = 5e-4;
/// The square of the phase beyond which a thinner shell has no such cancellation.
inline constexpr double longest_phase2 = 9;

/// The ladder needs integer orders and one wavenumber for all channels.
template <class Real>
CLOAK_INLINE Method choose_method(const Shell<Real>& shell, const Modes<Real>& modes) {
  const int first = modes.first_channel;
  const int last = modes.last_channel;
  bool isotropic = shell.alpha[first] == shell.beta[first];
  if (first != last) {
    isotropic = isotropic && shell.alpha[1] == shell.beta[1] && shell.alpha[0] == shell.kappa[1] &&
                shell.alpha[1] == shell.kappa[0];
  }
  if (!isotropic) return Method::taylor;
  if (!modes.oblique() && shell.thickness > thinnest_rung) return Method::ladder;
  const Real axial2 = modes.axial * modes.axial;
  const Real index2 = magnitude(shell.alpha[first] * shell.kappa[first] - axial2);
  // Where the radial wavenumber vanishes, E_z and H_z no longer determine the other fields.
  if (index2 < axial2 / 100) return Method::taylor;
  const bool thick = shell.thickness > thinnest_rung ||
                     index2 * squared(Real(shell.inner * shell.thickness)) > longest_phase2;
  return thick ? Method::ladder : Method::taylor;
}

/// Sets a shell's radii, in metres. A core has an inner radius of 0, and counts as thick.
template <class Real>
CLOAK_INLINE void place(Shell<Real>& shell, const Real& wavenumber, double inner, double outer) {
  shell.inner = wavenumber * inner;
  shell.outer = wavenumber * outer;
  shell.thickness = inner > 0 ? Real((Real(outer) - inner) / inner) : Real(1);
  shell.radius = outer;
  shell.frame = -1;
}

[[noreturn, gnu::cold]] inline void refuse_radius(std::size_t region, double inner, double outer) {
  refuse_region(Cause::invalid_input, region,
                region == 0 || !std::isfinite(outer)
                    ? "the radius must be positive and finite, but is %.9g m"
                    : "the radius, %.9g m, must exceed the one inside it, %.9g m; layers go from "
                      "the inside out",
                outer, inner);
}

[[gnu::cold, gnu::noinline]] inline void check_components(const Stack& stack, int s, int first,
                                                          int last) {
  for (std::size_t region = stack.conductor ? 1 : 0; region < stack.regions.size(); ++region) {
    if (stack.regions[region].profile) continue;
    const Material& material = stack.regions[region].material;
    for (int i = 3 * first; i < 3 * (last + 1); ++i) {
      const int axis = i % 3;
      const bool eps = (i / 3 == 1) == (axis < 2);
      const Tensor& tensor = eps ? material.eps : material.mu;
      const Complex value = std::array{tensor.r, tensor.phi, tensor.z}[axis];
      const std::string name = component_name(material, eps, axis, s);
      if (value == 0.0) {
        throw Error(Cause::singular, region,
                    name +
                        " is exactly zero, where the fields have no unique limit; use a small "
                        "value such as 1e-9, or a little loss");
      }
      const double size = std::abs(value) / (eps ? stack.host.eps : stack.host.mu);
      if (size < limits::min_component || size > limits::max_component) {
        throw Error(Cause::limit, region,
                    name + " = " + show(value) + " is past the limits of " +
                        show(limits::min_component) + " to " + show(limits::max_component) +
                        " times the host's");
      }
    }
  }
}

inline void check_accuracy(const Options& options) {
  if (options.accuracy > 0 && options.accuracy < 1) return;
  refuse(Cause::invalid_input, "accuracy: it must lie between 0 and 1, but is %.9g",
         options.accuracy);
}

inline void check_setting(const Stack& stack, const Options& options) {
  check_frequency(stack.frequency);
  check_accuracy(options);
  const Host& host = stack.host;
  if (!(host.eps > 0 && host.mu > 0 && std::isfinite(host.eps * host.mu))) {
    refuse(Cause::invalid_input,
           "host: eps and mu must be positive and finite, but are %.9g and %.9g", host.eps,
           host.mu);
  }
  if (stack.regions.empty()) refuse(Cause::invalid_input, "core: a stack needs one");
  if (stack.regions.size() - 1 > limits::max_layers) {
    refuse(Cause::limit, "layers: %.0f are past the limit of %.0f",
           double(stack.regions.size() - 1), limits::max_layers);
  }
}

inline void check_size(double size, double core_fraction, double sine) {
  if (!(size >= limits::min_size_parameter && size <= limits::max_size_parameter)) {
    refuse(Cause::limit,
           "the size parameter k·radius = %.9g is past the limits of %.9g to %.9g; check the units "
           "of the radii and the frequency",
           size, limits::min_size_parameter, limits::max_size_parameter);
  }
  if (core_fraction < limits::min_core_fraction) {
    refuse_region(Cause::limit, 0, "its radius is past the limit of %g of the outer one",
                  limits::min_core_fraction);
  }
  if (sine < limits::min_sine)
    refuse(Cause::limit, "theta: sin(theta) is past the limit of %g", limits::min_sine);
}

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
  body.step_tolerance = std::max(body.accuracy / 30, least_step_tolerance);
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
  check_size(static_cast<double>(body.size()), body.shells.front().radius / inner,
             static_cast<double>(body.sine));
}

}  // namespace cloak::detail
