// Turns a response, or its derivative, into the numbers that an objective is made of.
#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <variant>
#include <vector>

#include "cloak/study/observable.hpp"
#include "cloak/study/parameter.hpp"
#include "cloak/study/problem.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

template <Geometry G>
class ObservableReader {
 public:
  /// With `roots`, which needs `has_roots`, the numbers are those whose squares add up to the
  /// observable. Otherwise there is one for each direction.
  ObservableReader(const Observable<G>& of, bool roots) : roots_(roots) {
    if (const auto* pattern = std::get_if<Pattern>(&of)) {
      check(*pattern);
      pattern_ = *pattern;
    } else if (const auto* which = std::get_if<CrossSection>(&of)) {
      which_ = *which;
      if (roots && which_ == CrossSection::backscatter) pattern_.angles = {degrees(180)};
    } else {
      own_ = std::get<2>(of);
      require(static_cast<bool>(own_), "optimize: the objective's function is empty");
    }
  }

  [[nodiscard]] static bool has_roots(const Observable<G>& of) {
    const auto* which = std::get_if<CrossSection>(&of);
    return which == nullptr
               ? std::holds_alternative<Pattern>(of)
               : *which == CrossSection::scattering || *which == CrossSection::backscatter;
  }

  [[nodiscard]] bool differentiable() const { return !own_; }
  [[nodiscard]] bool by_mode() const { return roots_ && pattern_.angles.empty(); }
  [[nodiscard]] std::size_t directions() const {
    return pattern_.angles.empty() ? 1 : pattern_.angles.size();
  }

  void read(const Response<G>& response, std::vector<double>& out) const {
    if (own_) {
      out.assign(1, own_(response));
    } else {
      read(response, response, 0, out);
    }
  }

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
    if (pattern_.angles.empty()) {
      if (roots_) {
        const auto waves = source.partial_waves();
        out.reserve(2 * waves.size());
        for (const Complex wave : waves) add(wave);
      } else {
        out.push_back(cross_section_of(source.cross_sections(), which_));
      }
      return;
    }
    const auto [first_share, second_share] = shares();
    for (const Angle angle : pattern_.angles) {
      if (!roots_) {
        const auto [first, second] = source.bistatic(angle);
        out.push_back((first_share * first) + (second_share * second));
        continue;
      }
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
  static void check(const Pattern& pattern) {
    require(!pattern.angles.empty(), "optimize: a pattern needs at least one angle");
    for (const Angle angle : pattern.angles) {
      require(std::isfinite(angle.degrees()), "optimize: a pattern's angles must be finite");
    }
    const bool planar =
        pattern.part == PatternPart::e_plane || pattern.part == PatternPart::h_plane;
    require(pattern.part == PatternPart::total || planar == (G::dimensions == 3),
            "optimize: a cylinder's pattern has the parts co and cross, and a sphere's e_plane and "
            "h_plane");
  }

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

  bool roots_;
  CrossSection which_ = CrossSection::scattering;
  Pattern pattern_;
  std::function<double(const Response<G>&)> own_;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
