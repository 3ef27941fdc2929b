// How many modes each result needs. That follows from the barrier between a source and whatever
// receives its wave: the far field, a lossy region, or a point. A resonant body may give back some
// of that fall, for which its lift allows.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "cloak/solver/mode_count.hpp"
#include "cloak/source/detail/emitter.hpp"
#include "cloak/source/detail/radial_solutions.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

/// A sheet may screen the low orders, against which the others are measured.
inline double accuracy_of_terms(const Layout& layout) {
  return layout.body().accuracy / (layout.body().covered ? 1000 : 1);
}

/// The modes that radiate from within this radius.
inline int far_modes(const Layout& layout, double radius) {
  const double x = layout.wavenumber() * radius;
  int top = near_field_top_order(x, accuracy_of_terms(layout));
  // Each further order is weaker by Jₙ/Jₙ₊₁.
  for (double fall = 0; fall < layout.lift()(top + 1) && top < endless; ++top) {
    fall += std::acosh(std::max(top / x, 1.0));
  }
  return top + 1 - layout.s();
}

/// Whether the modes that are solved hold all of a source's own far field, too. That of a distant
/// source is summed in closed form.
inline bool is_near(const Layout& layout, double radius) {
  return radius <= 2 * layout.body().shells.back().radius;
}

/// The modes that go from one radius to another by way of the nearer of two mirrors. A mirror at 0
/// or at infinity is none. A power has the lift twice, which `lifts` says.
inline int mirrored_modes(const Layout& layout, double from, double to, double inner, double outer,
                          int lifts = 1) {
  const double k = layout.wavenumber();
  const auto by_way_of = [&](int n, double mirror) {
    if (mirror == 0 || mirror == infinity) return 1e300;
    const double there = layout.barrier().nepers(n, layout.s(), k * from, k * mirror);
    return there +
           (to == from ? there : layout.barrier().nepers(n, layout.s(), k * to, k * mirror));
  };
  if (inner == 0 && outer == infinity) return 1;
  return modes_for([&](int n) { return std::min(by_way_of(n, inner), by_way_of(n, outer)); },
                   [&](int n) { return lifts * layout.lift()(n); }, layout.s(),
                   accuracy_of_terms(layout));
}

/// The modes that carry power from a radius in the piece `home` to the loss nearest to it.
template <class Lossy>
int absorbed_modes(const Layout& layout, std::size_t home, double radius, const Lossy& lossy) {
  const auto& pieces = layout.pieces();
  double inner = 0;
  double outer = infinity;
  for (std::size_t p = home; inner == 0 && p-- > 0;) {
    if (lossy(p) || pieces[p].lossy_sheet()) inner = pieces[p].outer();
  }
  for (std::size_t p = home; outer == infinity && p < layout.host(); ++p) {
    if (pieces[p].lossy_sheet()) outer = pieces[p].outer();
    if (p > home && lossy(p)) outer = pieces[p].inner;
  }
  return mirrored_modes(layout, radius, radius, inner, outer, 2);
}

[[noreturn]] inline void refuse_too_near(const Emitter& emitter, const Layout& layout) {
  emitter.refuse(Cause::limit,
                 "it is so near to a lossy region or sheet that it needs more than the limit of " +
                     std::to_string(most_modes(layout)) +
                     " modes; move it further away, or reduce the accuracy");
}

[[noreturn]] inline void refuse_too_large(const Layout& layout) {
  refuse(Cause::limit,
         "source: so large a body needs more than %g modes, which is the limit for its %g regions; "
         "reduce its size or its layers",
         most_modes(layout), double(layout.stack().regions.size()));
}

[[noreturn]] inline void refuse_resonance() {
  refuse(Cause::singular,
         "source: it drives a resonance that has no loss, so its field is infinite; change the "
         "frequency, or add a little loss");
}

/// The modes of a source's field at a radius in a piece. In the source's own isotropic piece they
/// are those of the reflected wave.
inline int field_modes(const Layout& layout, const Emitter& emitter, std::size_t piece,
                       double radius) {
  if (emitter.central) return 1;
  const Piece& there = layout.pieces()[piece];
  if (piece == emitter.piece && there.isotropic()) {
    return mirrored_modes(layout, emitter.radius, radius, there.inner, there.outer());
  }
  const double k = layout.wavenumber();
  const auto fall = [&](int n) {
    return layout.barrier().nepers(n, layout.s(), k * emitter.radius, k * radius);
  };
  return modes_for(fall, layout.lift(), layout.s(), accuracy_of_terms(layout));
}

/// An anisotropic or graded region has no direct wave in closed form, and at the source's own
/// radius its terms grow. Past the orders that propagate or reach an interface they are smooth in
/// n. So under a smooth window they cancel at an angle γ from the source, as exp(−(γσ/2)²) for a
/// window of width σ.
class Taper {
 public:
  Taper(const Layout& layout, const Emitter& emitter)
      : half_(std::sqrt(4 + (5 * layout.s()) - std::log(layout.body().accuracy))) {
    const Piece& piece = layout.pieces()[emitter.piece];
    const auto [inner, outer] = layout.bounds(piece.shell.region);
    const double reflected = mirrored_modes(layout, emitter.radius, emitter.radius, inner, outer);
    start_ = std::max(reflected, (1.2 * piece.turning) + 10);
  }

  [[nodiscard]] int modes(double angle) const {
    return static_cast<int>(std::min(start_ + (4 * half_ * half_ / angle), double(endless)));
  }
  [[nodiscard]] double weight(int i, int count) const {
    return std::erfc(half_ * ((2 * (i - start_) / (count - start_)) - 1)) / 2;
  }

 private:
  double half_;  // Of the window's fall, in units of σ.
  double start_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
