// What a body does to one wave at one frequency.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "cloak/core/run.hpp"
#include "cloak/response/detail/patterns.hpp"
#include "cloak/response/field.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// Widths in metres for a cylinder, and areas in square metres for a sphere.
struct CrossSections {
  double scattering = 0;
  double extinction = 0;
  double absorption = 0;
  double backscatter = 0;
};

/// A sphere's four independent Mueller elements, as Bohren and Huffman define them.
template <class Real = double>
struct Mueller {
  Real s11{};
  Real s12{};
  Real s33{};
  Real s34{};
};

template <Geometry G, class Real = double>
class Response {
  static constexpr bool sphere = G::dimensions == 3;

 public:
  [[nodiscard]] Real scattering() const { return far().scattering(); }
  [[nodiscard]] Real absorption() const { return far().absorption(); }
  [[nodiscard]] Real extinction() const { return far().extinction(); }
  [[nodiscard]] Real backscatter() const { return far().backscatter(); }

  [[nodiscard]] CrossSections cross_sections() const { return divided_by(1); }
  /// The cross sections over the body's diameter, or over the area of its shadow.
  [[nodiscard]] CrossSections efficiencies() const {
    return divided_by(G::shadow(stack_.regions.at(stack_.regions.size() - 1).radius));
  }

  /// The highest order that was solved.
  [[nodiscard]] int modes() const { return coefficients_.modes(); }
  /// Of the cross sections, and of the amplitudes relative to their mean. It covers truncation, and
  /// with `Options::conditioning` also the rounding that a resonance amplifies.
  [[nodiscard]] double error_estimate() const { return far().error; }

  [[nodiscard]] const Stack& stack() const { return stack_; }
  [[nodiscard]] const typename G::Incidence& incidence() const { return incidence_; }
  [[nodiscard]] const Coefficients<G, Real>& coefficients() const { return coefficients_; }
  /// The coefficients, weighted so that their squared norm is `scattering()`.
  [[nodiscard]] std::vector<std::complex<Real>> partial_waves() const {
    return detail::partial_waves(coefficients_);
  }

  /// {co, cross} of a cylinder, or {s1, s2} of a sphere. 0° is forward.
  [[nodiscard]] auto amplitude(Angle angle) const {
    return detail::amplitude(coefficients_, angle);
  }
  /// {co, cross} of a cylinder, or {e_plane, h_plane} of a sphere.
  [[nodiscard]] auto bistatic(Angle angle) const {
    const auto wave = amplitude(angle);
    return detail::pattern(wave, wave, far());
  }

  /// Kildal's equivalent blockage width, −(2/k) Σ cₙ.
  [[nodiscard]] std::complex<Real> blockage_width() const
    requires(!sphere)
  {
    // The optical theorem gives the real part with all its digits.
    return {extinction() / 2, -amplitude(degrees(0)).co.imag() * far().unit() / 2};
  }

  /// It is the same in both conventions.
  [[nodiscard]] Mueller<Real> mueller(Angle angle) const
    requires sphere
  {
    const auto [s1, s2] = amplitude(angle);
    const std::complex<Real> mixed = s2 * std::conj(s1);
    const Real sign = stack_.convention == Convention::physics ? 1 : -1;
    return {(std::norm(s2) + std::norm(s1)) / 2, (std::norm(s2) - std::norm(s1)) / 2, mixed.real(),
            sign * mixed.imag()};
  }

  /// The mean cosine of the scattering angle.
  [[nodiscard]] Real asymmetry() const
    requires sphere
  {
    return detail::asymmetry(far());
  }

  /// The cross section for radiation pressure, in square metres.
  [[nodiscard]] Real radiation_pressure() const
    requires sphere
  {
    return extinction() - asymmetry() * scattering();
  }

  // These four are defined in near_field.hpp. They work in double, whatever `Real` is.

  /// A point on an interface belongs to the region inside it.
  [[nodiscard]] Field field(Point point, FieldPart part = FieldPart::total) const;
  /// A cancelled call returns the leading points that were finished.
  [[nodiscard]] std::vector<Field> fields(std::span<const Point> points,
                                          FieldPart part = FieldPart::total,
                                          const RunOptions& run = {}) const;
  /// Row by row. Where the field is infinite, which `field` refuses, a grid has NaN.
  [[nodiscard]] std::vector<Field> fields(const Grid& grid, FieldPart part = FieldPart::total,
                                          const RunOptions& run = {}) const;
  /// The core's absorption, and then each layer's.
  [[nodiscard]] std::vector<double> layer_absorption() const;

 private:
  friend struct detail::Access;

  [[nodiscard]] const detail::FarField<Real>& far() const {
    const auto& solved = detail::Access::far(coefficients_);
    if (solved.count == 0) throw Error(Cause::invalid_input, "this response has not been solved");
    return solved;
  }
  [[nodiscard]] CrossSections divided_by(double area) const {
    const auto share = [area](const Real& value) { return static_cast<double>(value / area); };
    return {share(scattering()), share(extinction()), share(absorption()), share(backscatter())};
  }

  Stack stack_;
  typename G::Incidence incidence_{};
  Options options_;
  Coefficients<G, Real> coefficients_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
