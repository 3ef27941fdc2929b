// Integrates through graded shells: samples the profile, and chooses steps to meet the accuracy.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/kernel/graded.hpp"
#include "cloak/kernel/walk.hpp"
#include "cloak/response/workspace.hpp"

namespace cloak::detail {

/// The graded region of `shell` at one radius, as a homogeneous core of that radius.
template <class Real>
Shell<Real> sample(const Body<Real>& body, const MaterialReader<Real>& reader,
                   const Shell<Real>& shell, double radius) {
  Shell<Real> result;
  result.region = shell.region;
  place(result, body.wavenumber, 0, radius);
  Material material;
  try {
    material = body.stack->regions[shell.region].profile->at(metres(radius));
  } catch (const Error& error) {
    throw Error(error.cause(), shell.region, error.what());
  }
  reader.read(material, result);
  return result;
}

/// A homogeneous core so small that it can stand for the centre of a graded one.
template <class Real>
Shell<Real> graded_centre(Body<Real>& body, const Shell<Real>& core) {
  const MaterialReader<Real> reader(body);
  const Modes<Real>& modes = body.modes;
  double radius = core.radius / 512;
  for (const Length knot : body.stack->regions[0].profile->knots) {
    if (knot.metres() > 0) radius = std::min(radius, knot.metres() / 2);
  }
  const auto size = static_cast<double>(core.outer);
  for (; radius > core.radius * 1e-40; radius /= 4) {
    Shell<Real> centre = sample(body, reader, core, radius);
    const Shell<Real> deeper = sample(body, reader, core, radius / 4);
    double error = 0;
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      const auto change = [](const Split<Real>& a, const Split<Real>& b) {
        return static_cast<double>(magnitude(a - b) / (magnitude(a) + magnitude(b) + 1e-300));
      };
      // The centre's share of the lowest mode falls as the 2νth power of its radius.
      const Split<Real> order2 = centre.alpha[c] * inverse(centre.beta[c]) * Real(1 + modes.s);
      const auto order = static_cast<double>(root(order2 + Real(0.25 * modes.s)).re);
      const auto z2 = static_cast<double>(magnitude(centre.alpha[c] * centre.kappa[c]) *
                                          centre.outer * centre.outer);
      const double share =
          std::pow(std::min(1.0, radius / core.radius * std::max(1.0, size)), 2 * order) +
          (z2 / std::min(1.0, size * size));
      error += share *
               (change(centre.alpha[c], deeper.alpha[c]) + change(centre.beta[c], deeper.beta[c]) +
                change(centre.kappa[c], deeper.kappa[c]));
    }
    if (error < body.step_tolerance / 3) {
      centre.method = choose_method(centre, modes);
      return centre;
    }
  }
  throw Error(Cause::singular, 0,
              "the profile is singular at the centre; start it from a small homogeneous core");
}

template <class Real, bool Oblique>
class GradedIntegrator {
 public:
  explicit GradedIntegrator(Scratch<Real>& scratch)
      : body_(&scratch.body),
        reader_(scratch.body),
        trial_(scratch.spare.shape(body_->modes.rows(), body_->modes.count)),
        tolerance_(body_->step_tolerance) {}

  /// Carries the modes from the radius `inner` to the outside of `shell`.
  void cross(const Shell<Real>& shell, double inner) {
    const auto& regions = body_->stack->regions;
    if (shell.region != shell_.region || step_ == 0) {
      const double start = shell.region == 0 ? 0 : regions[shell.region - 1].radius.metres();
      // A feature can hide only between the samples of the longest step.
      longest_ = (regions[shell.region].radius.metres() - start) / 8;
      step_ = 0;
    }
    shell_ = shell;
    wake_radii_.clear();
    awake_ = body_->modes.count;
    if (shell.radius - inner > 8 * step_) find_wake_radii(inner);
    if (step_ == 0) step_ = std::min(longest_, inner / 4);
    const auto& knots = regions[shell.region].profile->knots;
    auto knot = std::upper_bound(knots.begin(), knots.end(), metres(inner));
    for (double radius = inner; radius < shell.radius;) {
      const bool at_knot = knot != knots.end() && knot->metres() < shell.radius;
      const double end = at_knot ? (knot++)->metres() : shell.radius;
      while (radius < end) radius = advance(radius, end);
    }
    record();
  }

 private:
  /// High orders grow so fast that they forget where they began. This finds the radius at which
  /// each must start, from the lower of its rates at the ends of each interval.
  void find_wake_radii(double inner) {
    constexpr int intervals = 32;
    const Modes<Real>& modes = body_->modes;
    const double width = std::log(shell_.radius / inner) / intervals;
    std::vector<Shell<Real>> samples;
    for (int i = 0; i <= intervals; ++i) {
      const double radius = shell_.radius * std::exp(-width * i);
      samples.push_back(sample(*body_, reader_, shell_, inside(radius, inner, shell_.radius)));
    }
    const double depth =
        modes.traced() || modes.careful ? modes.depth : 3 - (std::log(tolerance_) / 2);
    wake_radii_.assign(static_cast<std::size_t>(modes.count), 0.0);
    double ceiling = shell_.radius;
    for (int index = modes.count - 1; index >= 0 && ceiling > 0; --index) {
      double left = depth;
      double wake = 0;
      double outer_rate = rate(samples[0], index + modes.s);
      for (int i = 0; i < intervals && wake == 0; ++i) {
        const double inner_rate = rate(samples[i + 1], index + modes.s);
        const double least = std::min(inner_rate, outer_rate);
        if (least * width > left) wake = shell_.radius * std::exp(-(width * i) - (left / least));
        left -= least * width;
        outer_rate = inner_rate;
      }
      ceiling = wake_radii_[index] = std::min(ceiling, wake);
    }
    awake_ = count_awake(inner);
  }

  /// The least growth in nepers per unit of ln r, less 2 because a field is u/r².
  [[nodiscard]] double rate(const Shell<Real>& at, int n) const {
    const Modes<Real>& modes = body_->modes;
    Real least = std::numeric_limits<double>::max();
    if constexpr (Oblique) {
      const auto both =
          CoupledExponents<Real>(at, modes.axial, at.outer).squares(Real(n) * n, Real(1));
      least = smaller(growth(both.u), growth(both.w));
    } else {
      for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
        const Split<Real> pull = inverse(at.beta[c]) * Real(Real(n) * (n + modes.s)) -
                                 at.kappa[c] * Real(at.outer * at.outer);
        least = smaller(growth(at.alpha[c] * pull), least);
      }
    }
    const double found = std::sqrt(static_cast<double>(least)) - (modes.traced() ? 2 : 0);
    return found > 0 && found < 1e100 ? found : 0;
  }

  [[nodiscard]] int count_awake(double radius) const {
    if (wake_radii_.empty()) return body_->modes.count;
    return static_cast<int>(std::upper_bound(wake_radii_.begin(), wake_radii_.end(), radius) -
                            wake_radii_.begin());
  }

  /// The profile may jump at either end, so it is sampled just inside them.
  static double inside(double radius, double from, double to) {
    if (radius > from && radius < to) return radius;
    return radius <= from ? std::nextafter(from, to) : std::nextafter(to, from);
  }

  /// Tries one step, and returns the radius reached.
  double advance(double from, double end) {
    if (awake_ == 0 && wake_radii_.front() > from) return std::min(wake_radii_.front(), end);
    // Nodes on exact numbers keep the rounding of r out of a profile that is steep at a wall.
    const double grain = graded_intervals * std::ldexp(1.0, std::ilogb(from + step_) - 52);
    const bool last = end - from <= step_ * 1.05;
    const double to = last ? end : std::min(end, from + (std::ceil(step_ / grain) * grain));
    const double length = to - from;
    const int awake = count_awake(to);
    wake(awake);
    double error = 1;
    if (length < step_ / 32) error = try_step(from, to, awake, short_rule_);
    if (error > tolerance_) {
      error = try_step(from, to, awake, full_rule_);
      const double factor = std::clamp(0.8 * std::pow(tolerance_ / error, 1.0 / 13), 0.2, 3.0);
      if (!last || factor < 1) step_ = std::min(length * factor, longest_);
    }
    // A jump that no knot announces is crossed by the shortest step. A pole cannot be.
    const bool shortest = length <= 2 * grain;
    if (error > tolerance_ && length < from * 1e-6) refuse_zero_ahead(from, length, end);
    if (error > tolerance_ && !shortest) return from;
    if (error > 1e-6) refuse_zero(from);
    step_ = std::max(step_, grain);
    const Modes<Real>& modes = body_->modes;
    for (int row = 0; row < 2 * modes.rows(); ++row) {
      std::copy_n(trial_.data + (row * trial_.stride), awake,
                  modes.state.data + (row * trial_.stride));
    }
    awake_ = awake;
    return to;
  }

  double try_step(double from, double to, int awake, const Extrapolation<Real>& rule) {
    Modes<Real> modes = body_->modes;
    modes.count = awake;
    work_ += (Oblique ? 1000.0 : 200.0) * awake + 3000;
    if (work_ > limits::max_work) {
      throw Error(Cause::limit, shell_.region,
                  "the profile needs more than the limit of " + show(limits::max_work) + " steps");
    }
    std::array<Split<Real>, 2> last_beta{Split<Real>(Real(0)), Split<Real>(Real(0))};
    for (int i = 0; i <= graded_intervals; ++i) {
      const bool used = rule.levels > 3 ? i % 2 == 0 || i % 3 == 0 : i % 8 == 0 || i % 12 == 0;
      if (!used) continue;
      const double radius = from + ((to - from) / graded_intervals * i);
      const Shell<Real> at = sample(*body_, reader_, shell_, inside(radius, from, to));
      GradedNode<Real>& node = nodes_[i];
      node.unit = (Real(to) - from) / radius;
      for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
        const Split<Real>& beta = at.beta[c];
        if (crosses_zero(last_beta[c], beta) || magnitude(beta) == 0) refuse_zero(radius);
        last_beta[c] = beta;
        node.alpha[c] = at.alpha[c] * node.unit;
        node.over_beta[c] = inverse(beta) * node.unit;
        node.kappa[c] = at.kappa[c] * Real(at.outer * at.outer * node.unit);
      }
    }
    Real error = 0;
    dispatch<Real>(modes.instruction_set,
                   GradedJob<Real, Oblique>{modes, nodes_.data(), &rule, trial_, &error});
    return static_cast<double>(error);
  }

  static bool crosses_zero(const Split<Real>& a, const Split<Real>& b) {
    return a.im == 0 && b.im == 0 && a.re * b.re < 0;
  }

  /// Beside a zero, the profile's own rounding keeps the steps so short that they may never arrive.
  void refuse_zero_ahead(double from, double length, double end) const {
    const Shell<Real> here = sample(*body_, reader_, shell_, inside(from, from, end));
    for (double ahead = length; ahead < from / 100; ahead *= 2) {
      const Shell<Real> there = sample(*body_, reader_, shell_, inside(from + ahead, from, end));
      for (int c = body_->modes.first_channel; c <= body_->modes.last_channel; ++c) {
        if (crosses_zero(here.beta[c], there.beta[c])) refuse_zero(from + ahead);
      }
    }
  }

  [[noreturn]] void refuse_zero(double radius) const {
    throw Error(
        Cause::singular, shell_.region,
        "a lossless component crosses zero, or is singular, near r = " + show(radius, "%.3g") +
            " m, where the field is infinite; give it a little loss");
  }

  /// Starts the modes that this step wakes, with nothing of what lay inside.
  void wake(int awake) const {
    const Modes<Real>& modes = body_->modes;
    for (int i = awake_; i < awake; ++i) {
      for (int row = 0; row < modes.rows(); ++row) {
        const bool unit = Oblique ? row % 8 == 0 : row % 3 == 0;
        modes.state.set(row, i, Split<Real>(Real(unit ? 1 : 0)));
      }
    }
  }

  void record() const {
    const Modes<Real>& modes = body_->modes;
    if (shell_.frame >= 0) record_state(modes, shell_.frame);
  }

  Body<Real>* body_;
  MaterialReader<Real> reader_;
  Rows<Real> trial_;
  double tolerance_;
  Extrapolation<Real> short_rule_{3};
  Extrapolation<Real> full_rule_{static_cast<int>(substeps.size())};
  std::array<GradedNode<Real>, graded_intervals + 1> nodes_{};
  Shell<Real> shell_{};
  std::vector<double> wake_radii_;  // Ascending with the order. Empty if all start at once.
  int awake_ = 0;
  double step_ = 0;
  double longest_ = 0;
  double work_ = 0;
};

}  // namespace cloak::detail
