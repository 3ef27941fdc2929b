// Takes separable modes across a sheet. With b = jYη, going outward,
//
//     channel 0:  Δw = b x u        channel 1:  Δu = −b w/x
//
// An ideal conductor is no jump. The modes start anew from it, as from an electric wall.
#pragma once

#include <algorithm>

#include "cloak/kernel/shell/shell.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// One channel of a shell's sheet.
template <class C>
class SheetJump {
  using V = PackOf<C>;

 public:
  /// A `way` of −1 goes inward.
  template <class Real>
  CLOAK_INLINE SheetJump(const Shell<Real>& shell, int channel, int way = 1)
      : step_(as<C>(shell.sheet[channel] *
                    Real((channel == 0 ? shell.outer : Real(-inverse(shell.outer))) * Real(way)))),
        open_(shell.open[channel]),
        electric_(channel == 0) {}

  /// Returns the factor by which `y` has been scaled.
  CLOAK_INLINE V operator()(Pair<C>& y) const {
    const V closed = V(1) - open_;
    if (electric_) {
      y = {y.u * open_, plus_product(y.w, y.u, step_) * open_ + closed};
    } else {
      y = {plus_product(y.u, y.w, step_) * open_ + closed, y.w * open_};
    }
    return y.rescale() * open_;
  }

  /// Turns the phase so that the field which drives the current is real. A strong reactive current
  /// then leaves the imaginary part of the other alone, which holds the absorption. Returns the
  /// turn.
  CLOAK_INLINE C align(Pair<C>& y) const {
    const C driving = electric_ ? y.u : y.w;
    const V size = magnitude(driving);
    const C turn = where_less(V(1e-150), size,
                              C(conjugate(driving) * inverse(larger(size, V(1e-150)))), C(V(1)));
    const C aligned(re(C(driving * turn)));
    y = electric_ ? Pair<C>{aligned, y.w * turn} : Pair<C>{y.u * turn, aligned};
    return turn;
  }

 private:
  C step_;
  V open_;
  bool electric_;
};

template <class C, class Real>
CLOAK_INLINE PackOf<C> cross_sheet(const Shell<Real>& shell, int channel, Pair<C>& y, int way = 1) {
  return SheetJump<C>(shell, channel, way)(y);
}

/// Takes all the modes that are awake across a shell's sheet.
template <class Real, bool Lossless>
struct SheetJob {
  Modes<Real> modes;
  const Shell<Real>* shell;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    const int columns = std::min(modes.count, shell->awake) * lanes<Real>;
    const int frame = shell->sheet_frame;
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      const SheetJump<C> jump(*shell, c);
      for (int i = 0; i < columns; i += lanes<V>) {
        Pair<C> y = get_pair<C>(modes.state, c, i);
        C shrink{V(1)};
        if constexpr (Scalar<Real> && !Lossless) {
          if (modes.careful) shrink = jump.align(y);
        }
        shrink = shrink * jump(y);
        set_pair(modes.state, c, i, y);
        if (modes.traced()) record(modes, frame, c, i, y, shrink);
      }
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
