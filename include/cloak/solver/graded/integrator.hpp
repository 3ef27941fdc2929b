// Integrates through graded shells: samples the profile, and chooses steps to meet the accuracy.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "cloak/kernel/shell/gragg_extrapolation.hpp"
#include "cloak/solver/graded/mode_depths.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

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
    foreseen_ = false;
    // A shell of a few steps, such as lies between two points of a map, is not worth the survey.
    depths_ = {};
    if (shell.radius - inner > 8 * step_) depths_ = {*body_, shell, inner};
    awake_ = depths_.awake(inner, body_->modes.count);
    if (step_ == 0) step_ = std::min(longest_, inner / 4);
    const auto& knots = regions[shell.region].profile->knots;
    auto knot = std::upper_bound(knots.begin(), knots.end(), metres(inner));
    for (double radius = inner; radius < shell.radius;) {
      const bool at_knot = knot != knots.end() && knot->metres() < shell.radius;
      const double end = at_knot ? (knot++)->metres() : shell.radius;
      while (radius < end) radius = advance(radius, end);
    }
    if (shell.frame >= 0) record_state(body_->modes, shell.frame);
  }

 private:
  /// Tries one step, and returns the radius reached.
  double advance(double from, double end) {
    if (depths_.first_wake() > from) return std::min(depths_.first_wake(), end);
    // Nodes on exact numbers keep the rounding of r out of a profile that is steep at a wall.
    const double grain = graded_intervals * std::ldexp(1.0, std::ilogb(from + step_) - 52);
    const bool last = end - from <= step_ * 1.05;
    const double to = last ? end : std::min(end, from + (std::ceil(step_ / grain) * grain));
    const double length = to - from;
    const int awake = depths_.awake(to, body_->modes.count);
    wake(awake);
    double error = 1;
    if (length < step_ / 32) error = try_step(from, to, awake, short_rule_);
    if (error > tolerance_) {
      error = try_step(from, to, awake, full_rule_);
      const double factor = std::clamp(0.85 * std::pow(tolerance_ / error, 1.0 / 13), 0.2, 3.0);
      if (!last || factor < 1) step_ = std::min(length * factor, longest_);
    }
    // A jump that no knot announces is crossed by the shortest step. A pole cannot be.
    const bool shortest = length <= 2 * grain;
    if (error > tolerance_ && length < from * 1e-6) refuse_zero_ahead(from, length, end);
    if (error > tolerance_ && !shortest) return from;
    if (error > 1e-6) refuse_zero(from);
    step_ = std::max(step_, grain);
    const Modes<Real>& modes = body_->modes;
    widest_turn_ = std::max(widest_turn_, phase(nodes_[0]));
    if (work_ > limits::max_work / 100 && !std::exchange(foreseen_, true)) foresee(to);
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
    work_ += step_work(awake);
    if (work_ > limits::max_work) refuse_work();
    std::array<Split<Real>, 2> last_beta{Split<Real>(Real(0)), Split<Real>(Real(0))};
    for (int i = 0; i <= graded_intervals; ++i) {
      const bool used = rule.levels > 3 ? i % 2 == 0 || i % 3 == 0 : i % 8 == 0 || i % 12 == 0;
      if (!used) continue;
      const double radius = from + ((to - from) / graded_intervals * i);
      const Shell<Real> at = sample(*body_, reader_, shell_, strictly_inside(radius, from, to));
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
    dispatch<Real>(
        modes.instruction_set,
        GradedJob<Real, Oblique>{modes, nodes_.data(), &rule, depths_.weights(to), trial_, &error});
    return static_cast<double>(error);
  }

  static double step_work(int awake) { return ((Oblique ? 1000.0 : 200.0) * awake) + 3000; }

  /// √|ακ|. For a node that is the radians in its step, and for a shell its index.
  template <class Medium>
  [[nodiscard]] double phase(const Medium& at) const {
    const int c = body_->modes.first_channel;
    return std::sqrt(static_cast<double>(modulus(at.alpha[c] * at.kappa[c])));
  }

  /// Refuses at once a shell that would reach the limit even with longer steps than any so far.
  [[gnu::cold]] void foresee(double from) const {
    constexpr int parts = 32;
    const double width = (shell_.radius - from) / parts;
    double work = work_;
    for (int i = 0; i < parts && width > 0; ++i) {
      const double radius = from + (width * (i + 0.5));
      const int awake = depths_.awake(radius - (width / 2), body_->modes.count);
      const Shell<Real> at =
          sample(*body_, reader_, shell_, strictly_inside(radius, from, shell_.radius));
      const double radians = phase(at) * static_cast<double>(body_->wavenumber) * width;
      if (awake > 0) work += step_work(awake) * radians / (1.25 * widest_turn_);
    }
    if (work > limits::max_work) refuse_work();
  }

  [[noreturn]] void refuse_work() const {
    refuse_region(Cause::limit, shell_.region,
                  "the profile needs more than the limit of %g steps; reduce the size or the "
                  "accuracy, or use homogeneous layers",
                  limits::max_work);
  }

  static bool crosses_zero(const Split<Real>& a, const Split<Real>& b) {
    return a.im == 0 && b.im == 0 && a.re * b.re < 0;
  }

  /// Beside a zero, the profile's own rounding keeps the steps so short that they may never arrive.
  void refuse_zero_ahead(double from, double length, double end) const {
    const Shell<Real> here = sample(*body_, reader_, shell_, strictly_inside(from, from, end));
    for (double ahead = length; ahead < from / 100; ahead *= 2) {
      const Shell<Real> there =
          sample(*body_, reader_, shell_, strictly_inside(from + ahead, from, end));
      for (int c = body_->modes.first_channel; c <= body_->modes.last_channel; ++c) {
        if (crosses_zero(here.beta[c], there.beta[c])) refuse_zero(from + ahead);
      }
    }
  }

  [[noreturn]] void refuse_zero(double radius) const {
    refuse_region(Cause::singular, shell_.region,
                  "a lossless component crosses zero, or is singular, near r = %.3g m, where the "
                  "field is infinite; give it a little loss",
                  radius);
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

  Body<Real>* body_;
  MaterialReader<Real> reader_;
  Rows<Real> trial_;
  double tolerance_;
  Extrapolation<Real> short_rule_{3};
  Extrapolation<Real> full_rule_{static_cast<int>(substeps.size())};
  std::array<GradedNode<Real>, graded_intervals + 1> nodes_{};
  Shell<Real> shell_{};
  ModeDepths<Real, Oblique> depths_;
  int awake_ = 0;
  double step_ = 0;
  double longest_ = 0;
  double work_ = 0;
  double widest_turn_ = 1;  // The most radians that a step has spanned.
  bool foreseen_ = false;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
