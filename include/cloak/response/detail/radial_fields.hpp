// The radial part of a near field: the weighted modes at each of many radii, inside and outside.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "cloak/kernel/field/angular_sums.hpp"
#include "cloak/response/field.hpp"
#include "cloak/solver/interior_fields.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The series divide by r, so the centre is taken at this share of the core's radius.
inline constexpr double centre_share = 1e-20;

template <class Real = double, class Interior = InteriorFields<Real>>
class RadialFields {
  using C = Split<Real>;

 public:
  RadialFields(const Body<Real>& body, const Wave& wave, FieldPart part)
      : body_(&body), interior_(body, wave), missing_(part == FieldPart::total ? 0 : 1) {}

  /// The radii ascend strictly, and are all inside the body or all outside it.
  std::span<const ModesAtRadius> at(std::span<const double> radii) {
    rings_.clear();
    if (radii.front() > body_->shells.back().radius) {
      outside(radii);
    } else {
      inside(radii);
    }
    return rings_;
  }

 private:
  /// The share of mode n in a plane wave.
  [[nodiscard]] C weight(int n) const {
    const double size = body_->modes.s == 1 ? ((2.0 * n) + 1) / (n * (n + 1.0))
                                            : body_->sine * multiplicity(double(n), 0);
    return std::array{C(size, 0), C(0, -size), C(-size, 0), C(0, size)}[n % 4];
  }

  void solve(std::span<const double> radii) {
    interior_.trace(radii);
    interior_.weigh([this](int n) { return weight(n); });
    solved_ = true;
  }

  [[nodiscard]] std::ptrdiff_t rows() const { return body_->modes.rows(); }

  void inside(std::span<const double> radii) {
    const Shell<Real>& core = body_->shells.front();
    if (core.method == Method::wall) {
      const Rows<Real> dark = own_.shape(rows(), body_->modes.count);
      std::fill_n(dark.data, 2 * rows() * dark.stride, 0.0);
      for (; !radii.empty() && radii.front() <= core.radius; radii = radii.subspan(1)) {
        rings_.push_back({dark.data, 1, {C(1.0), C(1.0)}, -missing_});
      }
      if (radii.empty()) return;
    }
    solve(radii);
    interior_.resolve();
    const MaterialReader<Real> reader(interior_.body());
    for (std::size_t i = 0; i < radii.size(); ++i) {
      Shell<Real> shell = interior_.shell(i);
      if (shell.method == Method::graded) shell = sample(*body_, reader, shell, radii[i]);
      ModesAtRadius ring{interior_.frame(i).data, shell.outer, {C(1.0), C(1.0)}, -missing_};
      for (int c = body_->modes.first_channel; c <= body_->modes.last_channel; ++c) {
        ring.over_beta[c] = inverse(shell.beta[c]);
      }
      if (radii[i] <= core.radius * centre_share) take_limit(shell, interior_.frame(i), ring);
      rings_.push_back(ring);
    }
  }

  /// Near the centre of an anisotropic core the dipole's field goes as a power of r, so its limit
  /// is zero or infinite, however slowly it is approached. The ring's size is NaN if it is
  /// infinite.
  void take_limit(const Shell<Real>& core, const Rows<Real>& frame, ModesAtRadius& ring) const {
    const Modes<Real>& modes = body_->modes;
    std::array<bool, 2> vanishes{};
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      if (core.alpha[c] == core.beta[c]) continue;
      const C order2 = core.alpha[c] * inverse(core.beta[c]) * (1.0 + modes.s) + (0.25 * modes.s);
      vanishes[c] = root(order2).re > 1 + (0.5 * modes.s);
      if (!vanishes[c]) ring.size = std::numeric_limits<double>::quiet_NaN();
    }
    for (int row = 0; row < modes.rows(); ++row) {
      if (!(modes.oblique() ? vanishes[0] && vanishes[1] : vanishes[row / 3])) continue;
      for (int i = 1 - modes.s; i < modes.count; ++i) frame.set(row, i, C(0.0));
    }
  }

  /// The outgoing waves, by the upward recurrence, which is stable for them.
  void outside(std::span<const double> radii) {
    if (!solved_) solve({});
    const Modes<Real>& modes = body_->modes;
    const Rows<Real> frames = own_.shape(rows() * std::ssize(radii), modes.count);
    for (std::size_t k = 0; k < radii.size(); ++k) {
      const Rows<Real> frame = frames.from(rows() * static_cast<std::ptrdiff_t>(k));
      const double size = body_->wavenumber * radii[k];
      const double x = size * body_->sine;
      const double over_x = 1 / x;
      Pair<C> h = lowest_outgoing(x, modes.s);
      for (int i = 0; i < modes.count; ++i) {
        const double n = i + modes.s;
        if (modes.oblique()) {
          coupled_wave(frame, i, h.w, h.u * x);
        } else {
          for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
            const auto factor = interior_.results().template get<C>(matched::coefficient + c, i);
            set_pair(frame, c, i, Pair<C>{h.w * factor, (h.u * x - h.w * n) * factor});
          }
        }
        h = {h.w, h.w * (((2 * n) + modes.s) * over_x) - h.u};
      }
      rings_.push_back({frame.data, size, {C(1.0), C(1.0)}, 1 - missing_});
    }
  }

  /// `wave` is Hₙ, and `below` is its argument times Hₙ₋₁.
  void coupled_wave(const Rows<Real>& frame, int n, const C& wave, const C& below) const {
    const double b = body_->modes.axial;
    const std::array<double, 2> lean = one_plus_minus(b, body_->sine);
    const double t = std::min(n, 1);
    const double over_sine2 = 1 / squared(body_->sine);
    for (int c = 0; c < 2; ++c) {
      const auto amplitude = [&](int h) {
        return interior_.results().template get<C>(matched::helical + (2 * c) + h, n) *
               (1 - (t / 2));
      };
      const auto azimuthal = [&](int h) {
        return amplitude(h) * (wave * (n * lean[h]) - below) * over_sine2;
      };
      const Pair<C> axial = helical(amplitude(0) * wave, amplitude(1) * wave, t);
      const Pair<C> around = helical(azimuthal(0), azimuthal(1), t);
      const Rows<Real> to = frame.from(std::ptrdiff_t{component::rows} * c);
      to.set(component::ez, n, axial.u);
      to.set(component::h, n, axial.w);
      to.set(component::q, n, around.u);
      to.set(component::p, n, around.w);
      to.set(component::radial_d, n, axial.w * double(n) + around.u * b);
      to.set(component::radial_b, n, axial.u * double(n) + around.w * b);
    }
  }

  const Body<Real>* body_;
  Interior interior_;
  double missing_;  // How much of the incident wave the result leaves out.
  bool solved_ = false;
  Buffer<Real> own_;
  std::vector<ModesAtRadius> rings_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
