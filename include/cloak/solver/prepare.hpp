// Checks a problem, or a pack of them, and turns it into the kernel's shells.
//
// An input gives the numbers. Its `expect(a, b, closer_look)` stands for each check, and passes if
// a < b. Otherwise a stack calls `closer_look`, which may refuse it by name. A pack only marks that
// lane, whose problem is then solved alone, and so meets the same check as a stack.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <tuple>

#include "cloak/solver/body.hpp"
#include "cloak/solver/refusals.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// One region's ε and μ as they were given.
struct GivenMaterial {
  const Material* material;

  [[nodiscard]] CLOAK_INLINE bool isotropic() const {
    return material->eps.isotropic() && material->mu.isotropic();
  }
  /// The axes are r, φ and z, and tensor 0 is μ.
  [[nodiscard]] CLOAK_INLINE Split<double> component(int tensor, int axis) const {
    const Tensor& t = tensor == 0 ? material->mu : material->eps;
    const Complex& value = *std::array{&t.r, &t.phi, &t.z}[axis];
    return {value.real(), value.imag()};
  }
};

/// The input of one problem.
template <class Real>
struct StackInput {
  const Stack* stack;

  [[nodiscard]] CLOAK_INLINE const Stack& setting() const { return *stack; }
  [[nodiscard]] CLOAK_INLINE Real wavenumber() const { return stack->frequency.wavenumber<Real>(); }
  [[nodiscard]] CLOAK_INLINE std::array<double, 2> host() const {
    return {stack->host.mu, stack->host.eps};
  }
  [[nodiscard]] CLOAK_INLINE double radius(std::size_t i) const {
    return stack->regions[i].radius.metres();
  }
  [[nodiscard]] CLOAK_INLINE bool graded(std::size_t i) const {
    return stack->regions[i].profile != nullptr;
  }
  [[nodiscard]] CLOAK_INLINE GivenMaterial material(std::size_t i) const {
    return {&stack->regions[i].material};
  }
  [[nodiscard]] CLOAK_INLINE bool covered(std::size_t i) const {
    // One comparison in the place of four, as every region of every solve is asked.
    return magnitude(admittance(i, 0)) + magnitude(admittance(i, 1)) != 0;
  }
  /// In siemens, along the axis that a channel meets.
  [[nodiscard]] CLOAK_INLINE Split<double> admittance(std::size_t i, int channel) const {
    const Complex& value = channel == 0 ? stack->regions[i].sheet.z : stack->regions[i].sheet.phi;
    return {value.real(), value.imag()};
  }
  template <class Look>
  CLOAK_INLINE void expect(double less, double more, const Look& closer_look) const {
    if (!(less < more)) closer_look(*stack);
  }
};

/// Reads materials into shells, and refuses those that are not finite or that have gain.
template <class Real, class Input = StackInput<Real>>
class MaterialReader {
  using P = Given<Real>;

 public:
  CLOAK_INLINE MaterialReader(Body<Real>& body, const Input& input)
      : body_(&body),
        input_(input),
        sign_(input.setting().convention == Convention::physics ? -1 : 1) {
    const std::array<P, 2> host = input.host();
    if (any_less(P(0), P(absolute(P(host[0] - 1.0)) + absolute(P(host[1] - 1.0))))) {
      over_host_ = {Real(1) / host[0], Real(1) / host[1]};
    }
  }
  explicit MaterialReader(Body<Real>& body) : MaterialReader(body, {body.stack}) {}

  /// Returns whether the material is isotropic.
  template <class Source>
  CLOAK_INLINE bool read(const Source& given, Shell<Real>& shell) const {
    // Taken together, the sums show whether any part is not finite, has gain or has loss.
    P all(0);
    P gain(0);
    P loss(0);
    const auto relative = [&](int tensor, int axis) CLOAK_LAMBDA {
      const Split<P> value = given.component(tensor, axis);
      const P imaginary = value.im * sign_;
      all = all + value.re + imaginary;
      gain = larger(gain, imaginary);
      loss = smaller(loss, imaginary);
      return Split<Real>(Real(value.re), Real(imaginary)) * over_host_[tensor];
    };
    const Split<Real> mu = relative(0, 1);
    const Split<Real> eps = relative(1, 1);
    const bool isotropic = given.isotropic();
    shell.alpha = {mu, eps};
    P twist(0);  // By which a sphere's φ and z differ.
    if (isotropic) {
      shell.beta = {mu, eps};
      shell.kappa = {eps, mu};
    } else {
      shell.beta = {relative(0, 0), relative(1, 0)};
      shell.kappa = {relative(1, 2), relative(0, 2)};
      if (body_->modes.s == 1) {
        twist = roughly(Real(magnitude(shell.kappa[0] - eps) + magnitude(shell.kappa[1] - mu)));
      }
    }
    body_->loss = larger(body_->loss, P(-loss));
    body_->gain = larger(body_->gain, gain);
    const P wrong = input_.setting().allow_gain ? twist : P(twist + gain);
    input_.expect(where_less(P(0), wrong, P(infinity), absolute(all)), P(infinity),
                  [&]([[maybe_unused]] const auto& stack) {
                    if constexpr (Scalar<Real>) {
                      check_material(stack, *given.material, shell.region, body_->modes.s);
                    }
                  });
    return isotropic;
  }

 private:
  Body<Real>* body_;
  Input input_;
  double sign_;
  std::array<Real, 2> over_host_{Real(1), Real(1)};
};

/// Reads the sheet on a placed shell. An electric wall shorts its sheet, which is then only
/// checked.
template <class Real, class Input>
CLOAK_INLINE void read_sheet(const Input& input, Body<Real>& body, Shell<Real>& shell) {
  using P = Given<Real>;
  const P zero(0);
  const std::array<P, 2> host = input.host();
  const Real impedance = root(Real(Real(host[0]) / host[1])) * vacuum_impedance;
  const double sign = input.setting().convention == Convention::physics ? -1 : 1;
  const std::array<Split<P>, 2> given{input.admittance(shell.region, 0),
                                      input.admittance(shell.region, 1)};
  shell.covered = shell.region > 0 || !body.electric_wall;
  P wrong = zero;
  for (int c = 0; c < 2; ++c) {
    const P size = magnitude(given[c]) * roughly(impedance);
    const Split<P> y = where_less(size, P(ideal_admittance), given[c], Split<P>(zero));
    shell.sheet[c] = Split<Real>(Real(y.im * -sign), Real(y.re)) * impedance;
    shell.open[c] = Real(where_less(size, P(ideal_admittance), P(1), zero));
    wrong = where_less(P(-1), size, wrong, P(1));
    if (!input.setting().allow_gain) wrong = where_less(given[c].re, zero, P(1), wrong);
    if (!shell.covered) continue;
    body.loss = larger(body.loss, y.re);
    body.gain = larger(body.gain, P(-y.re));
  }
  if (body.modes.s == 1) {
    wrong = wrong + roughly(Real(magnitude(shell.sheet[0] - shell.sheet[1]) +
                                 absolute(Real(shell.open[0] - shell.open[1]))));
  }
  input.expect(where_less(zero, wrong, P(1), zero), P(1), [&]([[maybe_unused]] const auto& stack) {
    if constexpr (Scalar<Real>) check_sheet(stack, shell.region, body.modes.s);
  });
  body.covered = body.covered || shell.covered;
}

/// Reads the regions, from the core outward, and picks their methods.
template <class Real, class Input>
CLOAK_INLINE void prepare_shells(const Input& input, Body<Real>& body) {
  using P = Given<Real>;
  const Modes<Real>& modes = body.modes;
  const MaterialReader<Real, Input> reader(body, input);
  Real least(1);
  Real greatest(1);
  P inner(0);
  for (std::uint32_t i = 0; i < body.shells.size(); ++i) {
    Shell<Real>& shell = body.shells[i];
    const P outer = input.radius(i);
    input.expect(inner, where_less(outer, P(infinity), outer, inner),
                 [&](const auto&) { refuse_radius(i, lane(inner, 0), lane(outer, 0)); });
    place(shell, body.wavenumber, inner, outer);
    shell.region = i;
    inner = outer;
    if (input.covered(i)) read_sheet(input, body, shell);
    if (i == 0 && input.setting().conductor) {
      shell.method = Method::wall;
      continue;
    }
    if (input.graded(i)) {
      shell.method = Method::graded;
      body.graded = true;
      continue;
    }
    const bool isotropic = reader.read(input.material(i), shell);
    shell.method = Method::ladder;
    if (!isotropic || modes.oblique() || any_less(shell.thickness, Real(2 * thinnest_rung))) {
      shell.method = choose_method(shell, modes);
      if constexpr (!Scalar<Real>) {
        const Real series = needs_series(shell, modes);
        input.expect(absolute(Real(series - lane(series, 0))), Real(1), nullptr);
      }
    }
    for (int c = modes.first_channel; c <= (isotropic ? modes.first_channel : modes.last_channel);
         ++c) {
      const Real alpha = magnitude(shell.alpha[c]);
      const Real beta = magnitude(shell.beta[c]);
      const Real kappa = magnitude(shell.kappa[c]);
      least = smaller(least, smaller(alpha, smaller(beta, kappa)));
      greatest = larger(greatest, larger(alpha, larger(beta, kappa)));
    }
  }
  body.least = roughly(least);
  body.greatest = roughly(greatest);
}

/// Starts a body, from what all the problems of a pack share. The caller then sets the wave's own
/// numbers: `jones`, `sine` and `modes.axial`.
template <class Real, class Setting>
CLOAK_INLINE void begin_body(const Setting& setting, const Wave& wave, const Options& options,
                             Body<Real>& body) {
  check_accuracy(options);
  check_regions(setting.regions.size());
  body.modes = {.s = wave.s,
                .first_channel = wave.first_channel(),
                .last_channel = wave.last_channel(),
                .coupled = wave.oblique(),
                .depth = (nepers<RealOf<Real>> / 2) + 1,
                .instruction_set = resolve(options.instruction_set)};
  body.accuracy = std::max(options.accuracy, static_cast<double>(rounding<RealOf<Real>>()));
  body.step_tolerance = std::max(body.accuracy * 0.1, least_step_tolerance);
  body.graded = body.sums_only = false;
  body.electric_wall = setting.conductor == Conductor::pec;
  body.shells.resize(setting.regions.size());
}

template <class Real, class Input>
CLOAK_INLINE void read_body(const Input& input, Body<Real>& body) {
  using P = Given<Real>;
  const Modes<Real>& modes = body.modes;
  const auto within = [&](const P& value, double low, double high, const auto& look) CLOAK_LAMBDA {
    input.expect(P(low), where_less(value, P(high), value, P(low)), look);
  };
  const std::array<P, 2> host = input.host();
  const auto setting = [](const auto& stack) { check_setting(stack); };
  body.wavenumber = input.wavenumber();
  within(roughly(body.wavenumber), 0, 1e290, setting);
  within(where_less(P(0), host[0], P(host[0] * host[1]), P(0)), 0, infinity, setting);
  if (any_less(P(0), absolute(P(host[0] * host[1] - 1.0)))) {
    body.wavenumber = body.wavenumber * root(Real(Real(host[1]) * host[0]));
  }
  body.loss = body.gain = P(0);
  body.covered = false;
  prepare_shells(input, body);
  body.real = body.lossless() && !body.graded && has_real_kernels<Real>(modes.instruction_set);

  const auto components = [&](const auto& stack) {
    check_components(stack, modes.s, modes.first_channel, modes.last_channel);
  };
  input.expect(P(2 * limits::min_component), body.least, components);
  input.expect(body.greatest, P(limits::max_component), components);
  const P size = roughly(body.size());
  const P core = body.shells.front().radius;
  const P outer = body.shells.back().radius;
  const P sine = roughly(body.sine);
  const auto sizes = [&](const auto&) {
    check_size(lane(size, 0), lane(core, 0), lane(outer, 0), lane(sine, 0));
  };
  within(size, limits::min_size_parameter, limits::max_size_parameter, sizes);
  input.expect(P(outer * limits::min_core_fraction), core, sizes);
  input.expect(P(limits::min_sine), sine, sizes);
}

template <class Real>
[[gnu::flatten, gnu::noinline]] void prepare(const Stack& stack, const Wave& wave,
                                             const Options& options, Body<Real>& body) {
  if (stack.regions.empty()) check_setting(stack);
  begin_body(stack, wave, options, body);
  body.stack = &stack;
  body.jones = {{{wave.tm.real(), wave.tm.imag()}, {wave.te.real(), wave.te.imag()}}};
  body.sine = 1;
  if (wave.oblique()) std::tie(body.sine, body.modes.axial) = sin_cos<Real>(wave.theta);
  read_body(StackInput<Real>{&stack}, body);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
