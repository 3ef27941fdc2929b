// The checks on a stack, and the messages for what they refuse.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <string>

#include "cloak/core/error.hpp"
#include "cloak/core/options.hpp"
#include "cloak/core/stack.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline void check_frequency(Frequency f) {
  if (f.hertz() > 0 && std::isfinite(f.hertz())) return;
  refuse(Cause::invalid_input, "frequency: it must be positive and finite, but is %.9g Hz",
         f.hertz());
}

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

/// Refuses a material that is not finite, has gain that is not allowed, or does not suit a sphere.
[[gnu::cold, gnu::noinline]] inline void check_material(const Stack& stack,
                                                        const Material& material,
                                                        std::size_t region, int s) {
  for (int i = 0; i < 6; ++i) {
    const Tensor& tensor = i < 3 ? material.eps : material.mu;
    const Complex value = std::array{tensor.r, tensor.phi, tensor.z}[i % 3];
    const bool gain = convert(value, stack.convention).imag() > 0 && !stack.allow_gain;
    if (gain || !std::isfinite(value.real()) || !std::isfinite(value.imag())) {
      refuse_component(region, component_name(material, i < 3, i % 3, s).c_str(), value,
                       stack.convention);
    }
  }
  if (s == 1 && (material.eps.phi != material.eps.z || material.mu.phi != material.mu.z)) {
    refuse_region(Cause::invalid_input, region,
                  "a sphere has one tangential component, so phi and z must be equal");
  }
}

/// Refuses a sheet that is not a number, has gain that is not allowed, or does not suit a sphere.
[[gnu::cold, gnu::noinline]] inline void check_sheet(const Stack& stack, std::size_t region,
                                                     int s) {
  const Admittance& sheet = stack.regions[region].sheet;
  for (const Complex value : {sheet.phi, sheet.z}) {
    if (std::isnan(value.real()) || std::isnan(value.imag())) {
      refuse_region(Cause::invalid_input, region, "its sheet's value is not a number");
    }
    if (value.real() < 0 && !stack.allow_gain) {
      throw Error(
          Cause::gain, region,
          "its sheet, of " + show(reciprocal(value)) +
              " ohm, has a negative resistance, which is gain in either convention. If you "
              "meant loss, flip the sign of the real part. If you meant gain, set allow_gain");
    }
  }
  if (s == 1 && sheet.phi != sheet.z) {
    refuse_region(Cause::invalid_input, region,
                  "a sphere's sheet has one value, so phi and z must be equal");
  }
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

/// Refuses a derivative that would part a sphere's two tangential components.
inline void check_change(const Material& change, std::size_t region, int s) {
  if (s == 0 || (change.eps.phi == change.eps.z && change.mu.phi == change.mu.z)) return;
  refuse_region(Cause::invalid_input, region,
                "a sphere has one tangential component: vary eps_t or mu_t");
}

inline void check_change(const Admittance& change, std::size_t region, int s) {
  if (s == 0 || change.phi == change.z) return;
  refuse_region(Cause::invalid_input, region,
                "a sphere's sheet has one value: vary its admittance or its impedance as a whole");
}

inline void check_accuracy(const Options& options) {
  if (options.accuracy > 0 && options.accuracy < 1) return;
  refuse(Cause::invalid_input, "accuracy: it must lie between 0 and 1, but is %.9g",
         options.accuracy);
}

[[gnu::cold, gnu::noinline]] inline void check_setting(const Stack& stack) {
  check_frequency(stack.frequency);
  const Host& host = stack.host;
  if (!(host.eps > 0 && host.mu > 0 && std::isfinite(host.eps * host.mu))) {
    refuse(Cause::invalid_input,
           "host: eps and mu must be positive and finite, but are %.9g and %.9g", host.eps,
           host.mu);
  }
}

inline void check_regions(std::size_t count) {
  if (count == 0) refuse(Cause::invalid_input, "core: a stack needs one");
  if (count - 1 > limits::max_layers) {
    refuse(Cause::limit, "layers: %.0f are past the limit of %.0f", double(count - 1),
           limits::max_layers);
  }
}

[[gnu::cold, gnu::noinline]] inline void check_size(double size, double core_radius, double radius,
                                                    double sine) {
  if (!(size >= limits::min_size_parameter && size <= limits::max_size_parameter)) {
    refuse(Cause::limit,
           "the size parameter k·radius = %.9g is past the limits of %.9g to %.9g; check the units "
           "of the radii and the frequency",
           size, limits::min_size_parameter, limits::max_size_parameter);
  }
  if (core_radius < radius * limits::min_core_fraction) {
    refuse_region(Cause::limit, 0, "its radius is past the limit of %g of the outer one",
                  limits::min_core_fraction);
  }
  if (sine < limits::min_sine)
    refuse(Cause::limit, "theta: sin(theta) is past the limit of %g", limits::min_sine);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
