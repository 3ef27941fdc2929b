// The inductance and the capacitance of a fine grating of flat, perfectly conducting strips.
//
// Between two half-spaces they go with ln csc(πs/2D), for the period D and the strip's width or the
// gap s. That is the sum over the Floquet harmonics n ≥ 1 of the weights (Pₙ + Pₙ₋₁)²/4n, with
// Legendre polynomials of cos(πs/D). Harmonic n decays as exp(−2πn d/D), so beside a thin layer the
// first few meet what lies beyond it, and each is given the medium that it sees.
#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "cloak/core/error.hpp"
#include "cloak/sheet/sheet.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// A direction in a cylinder's surface.
enum class SheetAxis : std::uint8_t { phi, z };

namespace detail {

/// The static field that circles a grating's strips or bridges its gaps, in the layers on both
/// sides.
class FloquetSum {
 public:
  /// `across` is the axis along which the pattern repeats.
  FloquetSum(const SheetSite& site, double period, SheetAxis across, bool magnetic)
      : stack_(site.stack),
        region_(site.region),
        period_(period),
        across_(across),
        magnetic_(magnetic) {}

  /// ε, or 1/μ, as a harmonic sees it on one side plus that on the other.
  [[nodiscard]] Complex seen_by(int harmonic) const {
    bool layered = false;
    return seen_by(harmonic, layered);
  }

  /// C π/(ε₀D) for gaps, or L π/(μ₀D) for strips, of this size.
  [[nodiscard]] Complex total(double size) const {
    const double half_angle = std::numbers::pi * size / (2 * period_);
    const double x = std::cos(2 * half_angle);
    double left = -std::log(std::sin(half_angle));
    double before = 1;
    double legendre = x;
    Complex sum = 0;
    for (int n = 1;; ++n) {
      bool layered = false;
      const Complex seen = seen_by(n, layered);
      const Complex value = magnetic_ ? 1.0 / seen : seen;
      if (!layered || n == most_harmonics) return sum + (left * value);
      const double weight = (legendre + before) * (legendre + before) / (4 * n);
      sum += weight * value;
      left -= weight;
      const double next = ((((2 * n) + 1) * x * legendre) - (n * before)) / (n + 1);
      before = legendre;
      legendre = next;
    }
  }

 private:
  static constexpr int most_harmonics = 4000;
  static constexpr double forgotten = 20;  // The decay, there and back, in nepers.

  struct Side {
    Complex value;    // ε or 1/μ, as the geometric mean of two components.
    Complex stretch;  // What anisotropy multiplies the decay by.
  };

  /// A graded region counts as what it is at its end nearer to the grating.
  [[nodiscard]] Side medium(std::size_t index) const {
    Tensor t(magnetic_ ? stack_->host.mu : stack_->host.eps);
    if (index < stack_->regions.size()) {
      const Region& region = stack_->regions[index];
      const Material material =
          region.profile ? region.profile->at(near_end(index)) : region.material;
      t = magnetic_ ? material.mu : material.eps;
    }
    const Complex along = across_ == SheetAxis::z ? t.z : t.phi;
    if (along == t.r) return {magnetic_ && along != 1.0 ? 1.0 / along : along, 1};
    const Complex ratio = along / t.r;
    if (!(ratio.real() > 0)) {
      refuse(Cause::invalid_input,
             "a grid's formula does not hold beside a hyperbolic layer, in which its near field "
             "does not decay");
    }
    const Complex stretch = std::sqrt(ratio);
    return {magnetic_ ? 1.0 / (t.r * stretch) : t.r * stretch, stretch};
  }

  [[nodiscard]] Length near_end(std::size_t index) const {
    const bool outside = index > region_;
    return metres(std::nextafter(stack_->regions[outside ? index - 1 : index].radius.metres(),
                                 outside ? HUGE_VAL : 0));
  }

  [[nodiscard]] Complex seen_by(int harmonic, bool& layered) const {
    const double rate = 4 * std::numbers::pi * harmonic / period_;
    const bool on_wall = region_ == 0 && stack_->conductor;
    return looking(true, rate, layered) + (on_wall ? 0 : looking(false, rate, layered));
  }

  /// Finds the last region that a harmonic reaches, and carries its admittance back to the grating.
  [[nodiscard]] Complex looking(bool outward, double rate, bool& layered) const {
    const auto& regions = stack_->regions;
    const auto decay = [&](std::size_t i, const Side& side) {
      return rate * (regions[i].radius - regions[i - 1].radius).metres() * side.stretch;
    };
    const std::size_t first = outward ? region_ + 1 : region_;
    std::size_t i = first;
    for (double depth = 0; i > 0 && i < regions.size() && !regions[i].profile;
         outward ? ++i : --i) {
      depth += decay(i, medium(i)).real();
      if (!(depth < forgotten)) break;
    }
    const bool wall = i == 0 && stack_->conductor;
    Complex seen = wall ? 0 : medium(i).value;
    layered = layered || i != first;
    for (bool at_wall = wall; i != first; at_wall = false) {
      outward ? --i : ++i;
      const Side side = medium(i);
      if (!at_wall && seen == side.value) continue;
      Complex echo = std::exp(-decay(i, side));
      echo *= at_wall && stack_->conductor == pec ? Complex(-1)
                                                  : (side.value - seen) / (side.value + seen);
      seen = side.value * (1.0 - echo) / (1.0 + echo);
    }
    return seen;
  }

  const Stack* stack_;
  std::size_t region_;
  double period_;
  SheetAxis across_;
  bool magnetic_;
};

}  // namespace detail
}  // namespace cloak

CLOAK_END_PRECISE_MATH
