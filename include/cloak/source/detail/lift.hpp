// How far a body may lift a high order above what its barrier lets through. Media of opposite signs
// amplify every evanescent order, as a superlens does. Surface waves and guided waves lift single
// orders, by as much as their loss allows. The bound comes from the media alone, so that it also
// sees a resonance that lies past terms which have already become small.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <limits>

#include "cloak/source/detail/scaled.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

class Lift {
 public:
  Lift() = default;
  /// With gain, one medium's loss does not limit a resonance.
  Lift(int s, bool passive) : s_(s), passive_(passive) {}

  /// In nepers. It does not rise with the order.
  [[nodiscard]] double operator()(int n) const {
    const double peak =
        std::max(n <= surface_.last ? surface_.peak : 0, n <= guided_.last ? guided_.peak : 0);
    // The counts have a neper to spare.
    return std::max(transmitted_ + reflected_ + peak - 1, 0.0);
  }

  /// No surface wave resonates above this order, which may be past any integer.
  [[nodiscard]] double last_surface_wave() const { return surface_.last; }

  /// Enters the next medium on the way out, at the size x. `sheet` is what lies on the last one.
  /// A graded region comes as samples, each but the first of which is `within` it.
  void enter(int channel, const Shell<double>& shell, double x, const C& sheet, bool within) {
    Trail& trail = trails_[channel];
    const Side side(shell, channel);
    Mirror mirror;
    if (trail.begun) mirror = meet(trail.side, side, x, within);
    // On a conducting core, the order of a sheet's wave is within twice that in the medium alone.
    if (magnitude(sheet) > 0)
      cover(channel, trail.begun ? trail.side : side, side, x, sheet, mirror);
    if (trail.inner > 0) couple(trail, mirror, x);
    trail = {side, mirror, x, true};
  }

  /// The orders up to `turning` propagate in this medium, so it may guide them.
  void guide(int channel, const Shell<double>& shell, double turning) {
    const double loss = std::min(tangent(shell.alpha[channel]), tangent(shell.beta[channel])) +
                        tangent(shell.kappa[channel]);
    allow(guided_, turning + 1, loss);
  }

 private:
  using Z = std::complex<double>;
  /// Rounding detunes a resonance by this much.
  static constexpr double least_loss = std::numeric_limits<double>::epsilon();
  static constexpr double every_order = std::numeric_limits<double>::max();

  /// No order above `last` resonates, and none by more than `peak` nepers.
  struct Resonances {
    double last = 0;
    double peak = 0;
  };

  /// A medium as the high orders see it: u goes as r to the power ±n `rate`, and w/u is
  /// ±n `admittance`.
  struct Side {
    Z rate;
    Z admittance;
    double wave = 0;  ///< Retardation changes the rate by the share `wave` x²/2n².
    double loss = 0;
    bool hyperbolic = false;
    bool graded = false;

    Side() = default;
    Side(const Shell<double>& shell, int c)
        : loss(std::min(tangent(shell.alpha[c]), tangent(shell.beta[c]))),
          graded(shell.method == Method::graded) {
      const C ratio = shell.alpha[c] * inverse(shell.beta[c]);
      const C over_alpha = inverse(shell.alpha[c]);
      rate = std::sqrt(Z(ratio.re, ratio.im));
      admittance = rate * Z(over_alpha.re, over_alpha.im);
      wave = modulus(C(shell.beta[c] * shell.kappa[c]));
      hyperbolic = ratio.re < 0;
    }
  };

  struct Mirror {
    double reflection = 1;  ///< A bound, past the orders of its own surface wave.
    bool binds = false;     ///< It may hold a surface wave, alone or with a neighbour.
  };

  /// The last medium of a channel, with the interface below it.
  struct Trail {
    Side side;
    Mirror mirror;
    double inner = 0;
    bool begun = false;
  };

  static double tangent(const C& a) { return absolute(a.im) / magnitude(a); }

  void allow(Resonances& kind, double last, double loss) const {
    kind.last = std::max(kind.last, last);
    kind.peak = std::max(kind.peak, 2 - std::log(std::max(least_loss, passive_ ? loss : 0)));
  }

  /// An interface resonates where the admittances on its two sides cancel.
  Mirror meet(const Side& in, const Side& out, double x, bool within) {
    if (!((in.admittance * std::conj(out.admittance)).real() < 0)) return {};
    const double a = std::abs(in.admittance);
    const double b = std::abs(out.admittance);
    const double loss = (in.admittance.real() < out.admittance.real() ? in : out).loss;
    // Between two samples a profile may jump, and then only its loss is known to detune it.
    const double mismatch = std::max(
        least_loss, within ? loss / 2 : std::abs(in.admittance + out.admittance) / (a + b));
    transmitted_ += std::max(std::log(2 * std::sqrt(a * b) / ((a + b) * mismatch)), 0.0);
    reflected_ = std::max(reflected_, -std::log(mismatch));
    // Past these orders, curvature and retardation each make up less than a quarter of the
    // mismatch.
    const double curved = 2 * s_ * (a / std::abs(in.rate) + b / std::abs(out.rate)) / (a + b);
    const double retarded = 2 * (a * in.wave + b * out.wave) / (a + b);
    const double last = std::max(curved / mismatch, x * std::sqrt(retarded / mismatch));
    allow(surface_, in.graded || out.graded ? every_order : last, loss);
    return {2 / mismatch, true};
  }

  /// A sheet makes up the sum of the two admittances, or impedances, at one order.
  void cover(int channel, const Side& in, const Side& out, double x, const C& sheet,
             Mirror& mirror) {
    const Z value(sheet.re, sheet.im);
    const Z order = channel == 0 ? -x * value / (in.admittance + out.admittance)
                                 : x * (1.0 / in.admittance + 1.0 / out.admittance) / value;
    if (!mirror.binds && !(order.real() > 0)) return;
    allow(surface_, std::isfinite(std::abs(order)) ? 3 * std::abs(order) : every_order,
          tangent(sheet));
    mirror = {2 * mirror.reflection, true};
  }

  /// A layer resonates until a round trip between its two interfaces leaves little of a wave.
  void couple(const Trail& layer, const Mirror& above, double x) {
    if (!layer.mirror.binds && !above.binds && !layer.side.hyperbolic) return;
    const double fall = 2 * layer.side.rate.real() * std::log(x / layer.inner);
    const double gain = std::log(4 * layer.mirror.reflection * above.reflection);
    allow(surface_, fall > 0 ? gain / fall : every_order,
          layer.side.hyperbolic ? layer.side.loss : 1);
  }

  int s_ = 0;
  bool passive_ = true;
  double transmitted_ = 0;  // Through all the interfaces, in nepers.
  double reflected_ = 0;    // From the strongest one.
  Resonances surface_, guided_;
  std::array<Trail, 2> trails_{};
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
