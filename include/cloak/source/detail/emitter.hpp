// A source in its place: the checks on it, and the modes that it excites. About the axis through
// it, a dipole excites only m = 0 and ±1, so each order has at most three angular patterns.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "cloak/source/detail/angular_functions.hpp"
#include "cloak/source/detail/entry_points.hpp"
#include "cloak/source/detail/layout.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

/// Places that differ by less than this share of their radius are one.
inline constexpr double same_place = 8 * std::numeric_limits<double>::epsilon();

/// The modes of one channel and one angular pattern, and how the source drives them.
struct Family : Harmonic {
  enum class Coupling : std::uint8_t { u, radial, w };
  Coupling coupling = Coupling::u;
  C factor{0.0};
};

/// A source's coupling to the solution `y` of order n.
class Coupler {
 public:
  /// `w_unit` turns the solution's second part into w.
  Coupler(const Family& family, const C& over_beta, const C& w_unit)
      : coupling_(family.coupling), factor_(family.factor) {
    if (coupling_ == Family::Coupling::radial) factor_ = factor_ * over_beta;
    if (coupling_ == Family::Coupling::w) factor_ = factor_ * w_unit;
  }

  [[nodiscard]] Scaled operator()(const State& y, int n) const {
    if (coupling_ == Family::Coupling::w) return {y.w * factor_, y.exponent};
    const double degree = coupling_ == Family::Coupling::radial ? n * (n + 1.0) : 1.0;
    return {y.u * factor_ * degree, y.exponent};
  }

 private:
  Family::Coupling coupling_;
  C factor_;
};

struct Emitter {
  Current current;  ///< A beam has only the channel and the strength.
  std::optional<Beam> beam{};
  std::size_t number = 0;  ///< From 1 among several, and 0 for the only one.
  double radius = 0;       ///< In metres. A beam comes from infinity.
  bool central = false;    ///< It then excites only the lowest order.
  std::size_t piece = 0;
  Shell<double> medium{};  ///< Where it stands.
  std::vector<Family> families{};

  [[nodiscard]] std::string name() const {
    return number == 0 ? "source" : "source " + std::to_string(number);
  }
  [[noreturn, gnu::cold]] void refuse(Cause cause, const std::string& why) const {
    throw Error(cause, name() + ": " + why);
  }
};

inline std::string region_name(std::size_t region) {
  return region == 0 ? "the core" : "layer " + std::to_string(region);
}

/// Each number is checked on its own, as a length or a magnitude may drop a NaN.
template <class Source>
void check_finite(const Source& source, const Emitter& emitter) {
  const auto check = [&](const char* what, auto... numbers) {
    if ((std::isfinite(numbers) && ...)) return;
    emitter.refuse(Cause::invalid_input, std::string(what) + " is not finite");
  };
  if constexpr (std::is_same_v<Source, Beam>) {
    check("a coordinate of its focus", source.focus.x, source.focus.y, source.focus.z);
  } else {
    check("a coordinate of its position", source.position.x, source.position.y, source.position.z);
  }
  if constexpr (std::is_same_v<Source, Dipole>) {
    const auto [x, y, z] = source.direction;
    check("a component of its direction", x, y, z);
  }
  check("its strength", source.strength.real(), source.strength.imag());
}

/// Reads a source in engineering signs, and checks all that does not depend on the body.
inline Emitter read_source(const AnySource& source, std::size_t number, const Stack& stack) {
  Emitter emitter{.current = {}, .number = number};
  Current& current = emitter.current;
  std::visit([&](const auto& given) { check_finite(given, emitter); }, source);
  if (const auto* beam = std::get_if<Beam>(&source)) {
    if (!(beam->waist.metres() > 0 && std::isfinite(beam->waist.metres()))) {
      emitter.refuse(Cause::invalid_input, "its waist must be positive and finite");
    }
    emitter.beam = *beam;
    current = {{beam->focus.x, beam->focus.y, 0},
               {0, 0, 1},
               int(beam->polarization == Polarization::te),
               from_complex(beam->strength)};
  } else if (const auto* line = std::get_if<LineSource>(&source)) {
    current = current_of(*line, stack.host);
  } else {
    current = current_of(std::get<Dipole>(source), stack.host);
    if (!std::isfinite(inner_product(current.direction, current.direction))) {
      emitter.refuse(Cause::invalid_input, "its direction must be finite, and not zero");
    }
  }
  if (stack.convention == Convention::physics) current.strength = conjugate(current.strength);
  if (!std::isfinite(magnitude(current.strength))) {
    emitter.refuse(Cause::invalid_input, "its strength is not finite");
  }
  const double distance = length_of(current.position);
  if (!std::isfinite(distance)) {
    emitter.refuse(Cause::invalid_input, emitter.beam
                                             ? "a coordinate of its focus is not finite"
                                             : "a coordinate of its position is not finite");
  }
  emitter.radius = distance;
  if (emitter.beam) emitter.radius = infinity;
  return emitter;
}

inline std::vector<std::string> warnings_about(std::span<const AnySource> sources,
                                               std::span<const Emitter> emitters,
                                               double wavenumber) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const auto warn = [&](const char* why) { warnings.push_back(emitters[i].name() + ": " + why); };
    if (const auto* line = std::get_if<LineSource>(&sources[i]);
        line != nullptr && line->position.z != 0) {
      warn("the z of its position has no effect, because a line runs along the whole axis");
    }
    const auto* beam = std::get_if<Beam>(&sources[i]);
    if (beam == nullptr) continue;
    if (beam->focus.z != 0)
      warn("the z of its focus has no effect, because the beam is the same along the axis");
    if (wavenumber * beam->waist.metres() < 2) {
      warn(
          "its waist is below a third of the wavelength, so diffraction makes the real spot wider");
    }
  }
  return warnings;
}

/// Whether a graded region's profile jumps at this radius.
inline bool jumps_at(const Layout& layout, const Piece& piece, double radius) {
  const auto& knots = layout.stack().regions[piece.shell.region].profile->knots;
  const auto knot = std::lower_bound(knots.begin(), knots.end(), metres(radius * (1 - same_place)));
  if (knot == knots.end() || knot->metres() > radius * (1 + same_place)) return false;
  const Shell<double> below = layout.medium_at(piece, radius * (1 - (2 * same_place)));
  const Shell<double> above = layout.medium_at(piece, radius * (1 + (2 * same_place)));
  const auto differ = [](const std::array<C, 2>& a, const std::array<C, 2>& b) {
    return magnitude(a[0] - b[0]) + magnitude(a[1] - b[1]) >
           1e-9 * (magnitude(a[0]) + magnitude(a[1]));
  };
  return differ(below.alpha, above.alpha) || differ(below.beta, above.beta) ||
         differ(below.kappa, above.kappa);
}

[[noreturn]] inline void refuse_lossy(const Emitter& emitter, std::size_t region) {
  emitter.refuse(Cause::singular,
                 "it stands in " + region_name(region) +
                     ", which has loss or gain, so that it would exchange power without bound; "
                     "put it in a lossless layer, which may be thin");
}

/// Finds the piece and the medium of a current at `emitter.radius`, or refuses that place.
inline void locate(Emitter& emitter, const Layout& layout) {
  const int s = layout.s();
  emitter.central = emitter.radius <= layout.centre();
  const double radius = emitter.radius = std::max(emitter.radius, layout.centre());
  if (radius * layout.wavenumber() > limits::max_phase) {
    emitter.refuse(Cause::limit, "it is past the limit of " + show(limits::max_phase) +
                                     " radians from the body; use a plane wave");
  }
  emitter.piece = layout.piece_at(radius);
  const Piece& piece = layout.pieces()[emitter.piece];
  const std::size_t region = piece.shell.region;
  const auto [inner, outer] = layout.bounds(region);
  const bool on_inner = radius - inner <= same_place * radius;
  if (on_inner || outer - radius <= same_place * radius) {
    emitter.refuse(Cause::singular,
                   "it stands on the surface of " + region_name(on_inner ? region - 1 : region) +
                       ", at r = " + show(radius) +
                       " m, where its image would touch it; move it a little to either side");
  }
  if (piece.shell.method == Method::wall) {
    emitter.refuse(Cause::singular,
                   "it stands inside the conducting core, where there is no field; move it beyond "
                   "r = " +
                       show(outer) + " m");
  }
  if (piece.shell.method == Method::graded && jumps_at(layout, piece, radius)) {
    emitter.refuse(Cause::singular, "it stands on a jump in the profile of " + region_name(region) +
                                        "; move it a little to either side");
  }
  emitter.medium = layout.medium_at(piece, radius);
  const Shell<double>& medium = emitter.medium;
  if (piece.lossy) refuse_lossy(emitter, region);
  const int own = emitter.current.channel;
  for (int c = s == 1 ? 0 : own; c <= (s == 1 ? 1 : own); ++c) {
    if (has_loss(medium, c)) refuse_lossy(emitter, region);
    if (medium.alpha[c].re * medium.beta[c].re > 0) continue;
    emitter.refuse(Cause::singular,
                   "it stands in " + region_name(region) +
                       ", which is hyperbolic, so that every order carries power away and it would "
                       "emit without bound; put it in an isotropic layer, which may be thin");
  }
  const C& tangential = medium.alpha[1 - own];
  if (s == 1 && emitter.central &&
      magnitude(tangential - medium.beta[1 - own]) > 1e-12 * magnitude(tangential)) {
    emitter.refuse(Cause::singular,
                   "it stands at the centre of an anisotropic core, where it would emit nothing or "
                   "without bound; move it aside, or put it in a small isotropic core");
  }
}

/// A dipole drives its own channel through u. It drives the other through that one's radial and
/// tangential field.
inline void add_dipole_families(Emitter& emitter, const Triple<double>& axis, double x) {
  const Current& current = emitter.current;
  const int own = current.channel;
  const C other = times_j(current.strength) * ((own == 1 ? 1 : -1) / (x * x));
  const double along = inner_product(current.direction, axis);
  const Triple<double> around = vector_product(current.direction, axis);
  using Coupling = Family::Coupling;
  if (along != 0) {
    emitter.families.push_back({{1 - own, true, axis, {}}, Coupling::radial, other * along});
  }
  if (emitter.central || inner_product(around, around) == 0) return;
  emitter.families.push_back({{own, false, axis, around}, Coupling::u, current.strength * (1 / x)});
  emitter.families.push_back(
      {{1 - own, false, axis, vector_product(axis, around)}, Coupling::w, other});
}

inline void place_source(Emitter& emitter, const Layout& layout) {
  Current& current = emitter.current;
  if (emitter.beam) {
    current.strength =
        current.strength * (1 / field_unit(layout.wavenumber(), layout.stack().host, 0));
    emitter.piece = layout.host();
    for (const bool zonal : {true, false}) {
      emitter.families.push_back({{current.channel, zonal, {1, 0, 0}, {}}, {}, current.strength});
    }
    return;
  }
  locate(emitter, layout);
  Triple<double> axis = layout.s() == 1 ? current.direction : Triple<double>{1, 0, 0};
  for (int i = 0; i < 3 && !emitter.central; ++i) axis[i] = current.position[i] / emitter.radius;
  if (layout.s() == 1) {
    add_dipole_families(emitter, axis, layout.wavenumber() * emitter.radius);
  } else {
    emitter.families.push_back({{current.channel, true, axis, {}}, {}, current.strength});
  }
}

/// The power that it would emit in an unbounded medium like its own, which is isotropic.
inline double unbounded_power(const Emitter& emitter, const Layout& layout) {
  const C& rate = layout.pieces()[emitter.piece].medium.rate;
  if (rate.im == 0) return 0;
  const double alpha = emitter.medium.alpha[emitter.current.channel].re;
  return layout.s() == 1 ? alpha * rate.im : absolute(alpha);
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
