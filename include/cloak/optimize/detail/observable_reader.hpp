// Turns a response, or its derivative, into the numbers that an objective is made of.
#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "cloak/study/detail/response_reader.hpp"
#include "cloak/study/quantity.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// The numbers whose squares add up to the scattering, the backscatter or a pattern. Least squares
/// find their minima far sooner than other methods.
template <Geometry G>
class RootReader {
 public:
  /// Nothing, for any other quantity.
  static std::optional<RootReader> of(const Quantity& quantity) {
    if (quantity == CrossSection::scattering) return RootReader({});
    if (quantity == CrossSection::backscatter) return RootReader({{degrees(180)}});
    const Reading* reading = QuantityAccess::node(quantity).reading.get();
    if (!reading || quantity.uses_bare() || reading->kind != Reading::Kind::pattern) return {};
    return RootReader({reading->angles, static_cast<PatternPart>(reading->part)});
  }

  [[nodiscard]] bool by_mode() const { return pattern_.angles.empty(); }

  /// `source` is the response or a derivative of it, along which the frequency changes at the
  /// relative rate `detuning`.
  template <class Source>
  void read(const Source& source, const Response<G>& response, double detuning,
            std::vector<double>& out) const {
    out.clear();
    const auto add = [&](Complex value) {
      out.push_back(value.real());
      out.push_back(value.imag());
    };
    if (by_mode()) {
      const auto waves = source.partial_waves();
      out.resize(2 * waves.size());
      for (std::size_t i = 0; i < waves.size(); ++i) {
        out[2 * i] = waves[i].real();
        out[(2 * i) + 1] = waves[i].imag();
      }
      return;
    }
    const auto [first_share, second_share] = shares();
    for (const Angle angle : pattern_.angles) {
      auto [first, second] = amplitudes(source, angle);
      if (detuning != 0) {  // The scale falls with the wavenumber.
        const auto [own_first, own_second] = amplitudes(response, angle);
        first -= own_first * (detuning * (G::dimensions - 1) / 2);
        second -= own_second * (detuning * (G::dimensions - 1) / 2);
      }
      const double scale = pattern_scale(response);
      add(std::sqrt(first_share * scale) * first);
      add(std::sqrt(second_share * scale) * second);
    }
  }

 private:
  explicit RootReader(Pattern pattern) : pattern_(std::move(pattern)) {}

  /// How much each member of `bistatic` counts.
  [[nodiscard]] std::pair<double, double> shares() const {
    if (pattern_.part == PatternPart::total) {
      return G::dimensions == 2 ? std::pair(1.0, 1.0) : std::pair(0.5, 0.5);
    }
    const bool first = pattern_.part == PatternPart::co || pattern_.part == PatternPart::e_plane;
    return first ? std::pair(1.0, 0.0) : std::pair(0.0, 1.0);
  }

  /// In the order of `bistatic`: a sphere's E-plane belongs to S₂.
  template <class Source>
  static std::pair<Complex, Complex> amplitudes(const Source& source, Angle angle) {
    const auto [first, second] = source.amplitude(angle);
    return G::dimensions == 2 ? std::pair(first, second) : std::pair(second, first);
  }

  /// The pattern over the squared amplitude.
  static double pattern_scale(const Response<G>& response) {
    const Stack& stack = response.stack();
    const double k = stack.frequency.wavenumber() * std::sqrt(stack.host.eps * stack.host.mu);
    if constexpr (G::dimensions == 2) {
      return 4 / (k * sin_cos(response.incidence().theta).first);
    } else {
      return 4 * std::numbers::pi / (k * k);
    }
  }

  Pattern pattern_;
};

/// Gives the readings of one body, or roots in their place. One thread uses it.
template <Geometry G>
class ObservableReader {
 public:
  explicit ObservableReader(const ReadingSet<G>& set, const RootReader<G>* roots = nullptr)
      : set_(&set), roots_(roots) {}

  [[nodiscard]] bool differentiable() const { return set_->far_only(); }
  [[nodiscard]] bool by_mode() const { return roots_ && roots_->by_mode(); }

  void read(const Problem<G>& problem, const Options& options, std::vector<double>& out) {
    if (roots_ && !problem.scene) {
      solve(problem.stack, problem.incidence, workspace_, response_, options);
      return roots_->read(response_, response_, 0, out);
    }
    out.resize(set_->width());
    reader_.read(*set_, problem, options, out.data());
    // A scene has no better roots. This is for a design of which only some members are scenes.
    for (std::size_t i = 0; roots_ && i < out.size(); ++i) out[i] = std::sqrt(out[i]);
  }

  void read_slopes(const Gradient<G>& gradient, const Variation& change, std::vector<double>& out) {
    const Response<G>& response = gradient.response();
    const Derivative<G> derivative = gradient.along(change);
    if (roots_) {
      return roots_->read(derivative, response,
                          change.frequency / response.stack().frequency.hertz(), out);
    }
    out.resize(set_->width());
    reader_.differentiate(*set_, response, derivative, change, out.data());
  }

 private:
  const ReadingSet<G>* set_;
  const RootReader<G>* roots_;
  ResponseReader<G> reader_;
  Workspace<> workspace_;
  Response<G> response_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
