// Exact derivatives of a response by its layers' components, radii and sheets, and by frequency.
#pragma once

#include <complex>
#include <cstddef>

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cloak/core/variable.hpp"
#include "cloak/response/solve.hpp"
#include "cloak/solver/adjoint.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The rate at which a stack changes with some parameter, in the stack's convention.
struct Variation {
  struct Change {
    double radius = 0;  ///< In metres.
    Tensor eps{0.0};
    Tensor mu{0.0};
    /// Of its sheet, in siemens and in ohms. The two add. An ideal conductor changes only in ohms.
    Admittance admittance{};
    Impedance impedance{};
  };
  std::vector<Change> regions{};  ///< From the core. Those left out do not change.
  double frequency = 0;           ///< In hertz. Dispersion belongs in `regions`.
};

namespace detail {

/// A sheet that conducts well is differenced in ohms, which are smooth through the ideal conductor.
inline void vary_sheet(Complex from, Complex to, double step, Complex& siemens,
                       std::optional<Complex>& ohms) {
  if (from == to) return;
  const double size = std::abs(from.real()) + std::abs(from.imag());
  if (size * vacuum_impedance > 1 && to != 0.0) {
    ohms = (reciprocal(to) - reciprocal(from)) / step;
  } else {
    siemens = (to - from) / step;
  }
}

}  // namespace detail

/// (to − from)/step, which carries a derivative through whatever built the two stacks.
inline Variation variation(const Stack& from, const Stack& to, double step) {
  if (from.regions.size() != to.regions.size() || from.host.eps != to.host.eps ||
      from.host.mu != to.host.mu || from.conductor != to.conductor ||
      from.convention != to.convention) {
    throw Error(Cause::invalid_input,
                "a variation needs two stacks with the same regions, host and convention");
  }
  const auto rate = [step](const Tensor& a, const Tensor& b) {
    return Tensor{(b.r - a.r) / step, (b.phi - a.phi) / step, (b.z - a.z) / step};
  };
  Variation result{.frequency = (to.frequency.hertz() - from.frequency.hertz()) / step};
  result.regions.reserve(from.regions.size());
  for (std::size_t i = 0; i < from.regions.size(); ++i) {
    const Region& a = from.regions[i];
    const Region& b = to.regions[i];
    result.regions.push_back({(b.radius - a.radius).metres() / step,
                              rate(a.material.eps, b.material.eps),
                              rate(a.material.mu, b.material.mu)});
    Variation::Change& change = result.regions.back();
    detail::vary_sheet(a.sheet.phi, b.sheet.phi, step, change.admittance.phi, change.impedance.phi);
    detail::vary_sheet(a.sheet.z, b.sheet.z, step, change.admittance.z, change.impedance.z);
  }
  return result;
}

template <Geometry G>
class Gradient;

/// The derivative of a response along one variation. Its members differentiate their namesakes.
template <Geometry G>
class Derivative {
 public:
  [[nodiscard]] const Coefficients<G>& coefficients() const { return coefficients_; }
  [[nodiscard]] auto amplitude(Angle angle) const {
    return detail::amplitude(coefficients_, angle);
  }

  [[nodiscard]] CrossSections cross_sections() const {
    using C = detail::Split<double>;
    const auto& far = detail::Access::far(response_->coefficients());
    const auto& change = detail::Access::far(coefficients_);
    const detail::Wave& wave = far.wave;
    double scattered = 0;
    double removed = 0;
    std::array<C, 2> back{C(0.0), C(0.0)};
    std::array<C, 2> back_change = back;
    for (int row = 0; row < 3; ++row) {
      const double share = row < 2 ? std::norm(wave.weight(row)) : double(wave.oblique());
      for (int n = wave.s; share > 0 && n <= coefficients_.modes(); ++n) {
        const double weight = detail::multiplicity(double(n), wave.s);
        const C value = far.at(row, n) * weight;
        const C rate = change.at(row, n);
        scattered += 2 * share * (conjugate(value) * rate).re;
        if (row == 2) continue;
        removed -= share * weight * rate.re;
        const double sign = n % 2 == 0 ? 1 : -1;
        const int part = wave.s == 1 ? 0 : row;  // A sphere's channels interfere.
        const double root = wave.s == 1 ? (row - 0.5) * std::numbers::sqrt2 : std::sqrt(share);
        back[part] = back[part] + value * (sign * root);
        back_change[part] = back_change[part] + rate * (sign * root * weight);
      }
    }
    if (lossless_) removed = scattered;
    const double backward =
        2 * dot(conjugate(back[0]), back_change[0], conjugate(back[1]), back_change[1]).re;
    const double unit = detail::area_unit(far.wavenumber, wave.s);
    const CrossSections own = response_->cross_sections();
    const double scattering = (unit * scattered) + (unit_rate_ * own.scattering);
    const double extinction = (unit * removed) + (unit_rate_ * own.extinction);
    return {scattering, extinction, extinction - scattering,
            (unit * backward / far.sine) + (unit_rate_ * own.backscatter)};
  }

  [[nodiscard]] double asymmetry() const
    requires(G::dimensions == 3)
  {
    const auto& far = detail::Access::far(response_->coefficients());
    const auto& change = detail::Access::far(coefficients_);
    const double scattered =
        (cross_sections().scattering - (unit_rate_ * far.scattering())) / far.unit();
    const double bias = detail::forward_bias(far, change) + detail::forward_bias(change, far);
    return detail::per_scattered(bias - (response_->asymmetry() * scattered), far);
  }

  [[nodiscard]] std::vector<Complex> partial_waves() const {
    std::vector<Complex> waves = detail::partial_waves(coefficients_);
    if (unit_rate_ == 0) return waves;
    const std::vector<Complex> own = response_->partial_waves();
    for (std::size_t i = 0; i < waves.size(); ++i) waves[i] += own[i] * (unit_rate_ / 2);
    return waves;
  }

  [[nodiscard]] auto bistatic(Angle angle) const {
    const auto own = response_->amplitude(angle);
    auto rate = amplitude(angle);
    auto& [first, second] = rate;
    const auto& [own_first, own_second] = own;
    first = 2.0 * first + unit_rate_ * own_first;
    second = 2.0 * second + unit_rate_ * own_second;
    return detail::pattern(own, rate, detail::Access::far(coefficients_));
  }

 private:
  friend class Gradient<G>;

  explicit Derivative(std::shared_ptr<const Response<G>> response, bool lossless)
      : response_(std::move(response)),
        coefficients_(response_->coefficients()),
        lossless_(lossless) {
    auto& values = detail::Access::far(coefficients_).values;
    std::fill(values.begin(), values.end(), 0.0);
  }

  std::shared_ptr<const Response<G>> response_;
  Coefficients<G> coefficients_;
  double unit_rate_ = 0;  // Of the logarithm of 1/k or 1/k², which cross sections hold.
  bool lossless_;         // The body is, and stays so.
};

/// A response, and all its first derivatives.
template <Geometry G>
class Gradient {
 public:
  [[nodiscard]] const Response<G>& response() const { return *response_; }

  [[nodiscard]] Derivative<G> along(const Variation& variation) const {
    const Stack& stack = response_->stack();
    check_region(variation.regions.empty() ? 0 : variation.regions.size() - 1);
    Derivative<G> result(response_, adjoint_->lossless());
    const double stretch = variation.frequency / stack.frequency.hertz();
    result.unit_rate_ = -(G::dimensions - 1) * stretch;
    for (std::size_t i = 0; i < stack.regions.size(); ++i) {
      add(result, i, i < variation.regions.size() ? variation.regions[i] : Variation::Change{},
          stretch);
    }
    return result;
  }

  /// Region 0 is the core. A `direction` of j differentiates by a component's imaginary part.
  [[nodiscard]] Derivative<G> with_respect_to(std::size_t region, Variable variable,
                                              Complex direction = 1) const {
    check_region(region);
    const auto [eps, mu] = detail::change_by(variable, direction);
    Variation::Change change{variable == Variable::radius ? direction.real() : 0, eps, mu};
    const Admittance sheet = detail::sheet_change_by(variable, direction);
    if (detail::is_impedance(variable)) {
      change.impedance = Impedance::axes(sheet.phi, sheet.z);
    } else {
      change.admittance = sheet;
    }
    Derivative<G> result(response_, adjoint_->lossless());
    add(result, region, change, 0);
    return result;
  }

  /// Per hertz, with the tensors and the sheets held fixed.
  [[nodiscard]] Derivative<G> with_respect_to_frequency() const { return along({.frequency = 1}); }

 private:
  friend struct detail::Access;

  Gradient(Stack stack, const typename G::Incidence& incidence, const Options& options)
      : response_(posed(std::move(stack), incidence, options)),
        adjoint_(std::make_shared<const detail::Adjoint<>>(
            response_->stack(), detail::wave_of(incidence, response_->stack().convention), options,
            detail::Access::far(detail::Access::coefficients(*response_)))) {}

  static std::shared_ptr<Response<G>> posed(Stack stack, const typename G::Incidence& incidence,
                                            const Options& options) {
    auto response = std::make_shared<Response<G>>();
    detail::Access::convention(detail::Access::coefficients(*response)) = stack.convention;
    detail::Access::stack(*response) = std::move(stack);
    detail::Access::incidence(*response) = incidence;
    detail::Access::options(*response) = options;
    return response;
  }

  void check_region(std::size_t region) const {
    if (region < response_->stack().regions.size()) return;
    throw Error(Cause::invalid_input, region, "the stack has no such layer");
  }

  void add(Derivative<G>& sum, std::size_t region, const Variation::Change& change,
           double stretch) const {
    const Stack& stack = response_->stack();
    auto& far = detail::Access::far(sum.coefficients_);
    const detail::Rows<double> rows = far.shape(far.count, detail::matched::rows);
    const double share = stretch + (change.radius / stack.regions[region].radius.metres());
    if (share != 0) adjoint_->add_radius(region, share, rows);
    add_sheet(sum, region, change.admittance, false, rows);
    add_sheet(sum, region,
              Admittance::axes(change.impedance.phi.value_or(0), change.impedance.z.value_or(0)),
              true, rows);
    if (change.eps == Tensor(0.0) && change.mu == Tensor(0.0)) return;
    detail::check_change({change.eps, change.mu}, region, G::dimensions - 2);
    const auto relative = [&](Complex value, double host) {
      value = detail::convert(value, stack.convention) / host;
      if (value.imag() != 0) sum.lossless_ = false;
      return detail::Split<double>(value.real(), value.imag());
    };
    const auto [eps, mu] = stack.host;
    adjoint_->add_medium(
        region,
        {{{relative(change.mu.phi, mu), relative(change.mu.r, mu), relative(change.eps.z, eps)},
          {relative(change.eps.phi, eps), relative(change.eps.r, eps), relative(change.mu.z, mu)}}},
        rows);
  }

  /// `rate` is in ohms if `inverted`.
  void add_sheet(Derivative<G>& sum, std::size_t region, const Admittance& rate, bool inverted,
                 const detail::Rows<double>& rows) const {
    if (rate.empty()) return;
    detail::check_change(rate, region, G::dimensions - 2);
    const Stack& stack = response_->stack();
    const double host = vacuum_impedance * std::sqrt(stack.host.mu / stack.host.eps);
    const auto relative = [&](Complex value) {
      value = detail::convert(value, stack.convention);
      if (value.real() != 0) sum.lossless_ = false;
      return detail::Split<double>(-value.imag(), value.real()) * (inverted ? -1 / host : host);
    };
    adjoint_->add_sheet(region, {relative(rate.z), relative(rate.phi)}, inverted, rows);
  }

  std::shared_ptr<Response<G>> response_;
  std::shared_ptr<const detail::Adjoint<>> adjoint_;
};

/// Solves a stack of homogeneous regions, and keeps what its derivatives need.
template <Geometry G>
[[nodiscard]] Gradient<G> gradient(Stack stack, const typename G::Incidence& incidence = {},
                                   const Options& options = {}) {
  return detail::Access::make<Gradient<G>>(std::move(stack), incidence, options);
}

template <Geometry G>
  requires(G::dimensions == 2)
[[nodiscard]] Gradient<G> gradient(Stack stack, Polarization polarization,
                                   const Options& options = {}) {
  return gradient<G>(std::move(stack), Incidence{polarization}, options);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
