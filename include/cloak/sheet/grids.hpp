// Printed grids of thin, perfectly conducting metal, much finer than the wavelength.
//
// Between thick layers these are the formulas at normal incidence of Luukkonen et al., "Simple and
// accurate analytical model of planar grids and high-impedance surfaces comprising metal strips or
// patches":
//
//     L = μ₀ (D/2π) ln csc(πw/2D)        C = ε₀ (ε₁ + ε₂) (D/π) ln csc(πg/2D)
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <string>

#include "cloak/sheet/detail/floquet_sum.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {
namespace detail {

/// A grid's checked sizes, at its site.
class Grating {
 public:
  template <class Grid>
  Grating(const Grid& grid, const SheetSite& site) : site_(site), period_(grid.period.metres()) {
    if (grid.gap.has_value() == grid.width.has_value()) {
      refuse(Cause::invalid_input, "a grid needs its gap or the width of its metal, and not both");
    }
    const double given = grid.gap.value_or(grid.width.value_or(Length{})).metres();
    if (!(given > 0 && given < period_ && std::isfinite(period_))) {
      refuse(
          Cause::invalid_input,
          grid.gap
              ? "a grid's gap must lie between 0 and its period, but they are %.9g m and %.9g m"
              : "a grid's width must lie between 0 and its period, but they are %.9g m and %.9g m",
          given, period_);
    }
    gap_ = grid.gap ? given : period_ - given;
    width_ = grid.gap ? period_ - given : given;
  }

  /// For E along strips that run along this axis.
  [[nodiscard]] Complex inductive(SheetAxis axis) const {
    const SheetAxis across = axis == SheetAxis::z ? SheetAxis::phi : SheetAxis::z;
    return reciprocal(jkd() * vacuum_impedance *
                      FloquetSum(site_, period_, across, true).total(width_));
  }
  /// For E along this axis, which crosses the gaps.
  [[nodiscard]] Complex capacitive(SheetAxis axis) const {
    return jkd() / vacuum_impedance * FloquetSum(site_, period_, axis, false).total(gap_);
  }

  /// The same `part` along both axes, which is found once unless a layer tells them apart.
  [[nodiscard]] Admittance both(Complex (Grating::*part)(SheetAxis) const) const {
    const Complex phi = (this->*part)(SheetAxis::phi);
    const bool alike = std::ranges::all_of(site_.stack->regions, [](const Region& region) {
      const auto& [eps, mu] = region.material;
      return !region.profile && eps.phi == eps.z && mu.phi == mu.z;
    });
    return Admittance::axes(phi, alike ? phi : (this->*part)(SheetAxis::z));
  }

  /// `tilt` is the share of cos²θ in the term that the local formula leaves out.
  [[nodiscard]] std::string warning(double tilt) const {
    const Stack& stack = *site_.stack;
    const double index2 = std::abs(FloquetSum(site_, period_, SheetAxis::phi, false).seen_by(1) /
                                   FloquetSum(site_, period_, SheetAxis::phi, true).seen_by(1));
    const double coarseness = period_ * std::sqrt(index2) / stack.frequency.wavelength().metres();
    if (coarseness > 0.25) {
      return fill_in(
          "its grid is too coarse for its formula: at %.4g GHz the period is %.2g of the "
          "wavelength in the media beside it. Keep it below 0.25, or give a simulated table",
          stack.frequency.hertz() / 1e9, coarseness, 0);
    }
    const double cells = 2 * std::numbers::pi * site_.radius().metres() / period_;
    if (cells < 8) {
      return fill_in(
          "its grid is too coarse for its formula, which is that of a plane: only %.2g periods "
          "fit around the body. Make it 8 or more",
          cells, 0, 0);
    }
    for (std::size_t i = stack.conductor == pec ? 1 : 0; i < stack.regions.size(); ++i) {
      const double distance = std::abs((stack.regions[i].radius - site_.radius()).metres());
      if (i == site_.region || stack.regions[i].sheet.empty() || distance >= period_ / 3) continue;
      return fill_in(
          "its grid is too coarse for its formula: another sheet lies only %.2g of a period "
          "away, in its near field. Keep them a third of a period apart",
          distance / period_, 0, 0);
    }
    const double cosine = sin_cos(site_.theta).second;
    const double omitted = tilt * cosine * cosine * stack.host.eps * stack.host.mu / index2;
    if (omitted <= 0.1) return {};
    return fill_in(
        "its grid's formula is that of normal incidence, and at theta = %.4g deg it leaves out a "
        "term of %.0f %%",
        site_.theta.degrees(), 100 * omitted, 0);
  }

  /// Crossing two gratings holds while the lines that make the pattern are narrow.
  [[nodiscard]] std::string crossed_warning(bool of_gaps) const {
    const double share = (of_gaps ? gap_ : width_) / period_;
    if (share <= 0.25) return warning(0.5);
    return fill_in(
        of_gaps
            ? "its patches' formula is for narrow gaps, but they are %.2g of the period. Beyond "
              "0.25 it gives too much capacitance"
            : "its mesh's formula is for narrow strips, but they are %.2g of the period. Beyond "
              "0.25 it gives too much inductance",
        share, 0, 0);
  }

 private:
  /// j k₀ D/π, in the stack's convention.
  [[nodiscard]] Complex jkd() const {
    return convert(Complex(0, 2 * period_ / site_.frequency().wavelength().metres()),
                   site_.convention());
  }

  SheetSite site_;
  double period_;
  double gap_ = 0;
  double width_ = 0;
};

}  // namespace detail

/// Parallel strips on a cylinder: inductive along them, and capacitive across. Like the other
/// grids, it takes the `gap` or the `width` of the metal, which add up to the period.
struct StripGrid {
  Length period{};
  std::optional<Length> gap{};
  std::optional<Length> width{};
  SheetAxis along = SheetAxis::z;

  [[nodiscard]] Admittance at(const SheetSite& site) const {
    if (site.dimensions == 3) {
      detail::refuse(
          Cause::invalid_input,
          "strips are anisotropic, and a sphere's sheet has one value; use a mesh or patches");
    }
    const detail::Grating grating(*this, site);
    return along == SheetAxis::z ? Admittance::axes(grating.capacitive(SheetAxis::phi),
                                                    grating.inductive(SheetAxis::z))
                                 : Admittance::axes(grating.inductive(SheetAxis::phi),
                                                    grating.capacitive(SheetAxis::z));
  }
  [[nodiscard]] std::string warning(const SheetSite& site) const {
    return detail::Grating(*this, site).warning(along == SheetAxis::z ? 1 : 0);
  }
};

/// A square mesh of strips, which is inductive.
struct MeshGrid {
  Length period{};
  std::optional<Length> gap{};
  std::optional<Length> width{};

  [[nodiscard]] Admittance at(const SheetSite& site) const {
    return detail::Grating(*this, site).both(&detail::Grating::inductive);
  }
  [[nodiscard]] std::string warning(const SheetSite& site) const {
    return detail::Grating(*this, site).crossed_warning(false);
  }
};

/// Square patches, which are capacitive.
struct PatchGrid {
  Length period{};
  std::optional<Length> gap{};
  std::optional<Length> width{};

  [[nodiscard]] Admittance at(const SheetSite& site) const {
    return detail::Grating(*this, site).both(&detail::Grating::capacitive);
  }
  [[nodiscard]] std::string warning(const SheetSite& site) const {
    return detail::Grating(*this, site).crossed_warning(true);
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
