// Takes coupled modes across a sheet. With b = jYη along each axis, going outward,
//
//     ΔQ = −b_z x E_z        ΔH = b_φ P/x
#pragma once

#include "cloak/kernel/oblique/coupled_modes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// Whether its current is no more than a small multiple of the fields beside it, in every lane.
template <class Real>
CLOAK_INLINE bool is_mild_sheet(const Shell<Real>& shell) {
  const Real size = larger(magnitude(shell.sheet[0]), magnitude(shell.sheet[1]));
  const Real bound = smaller(shell.outer, Real(1)) * shell.open[0] * shell.open[1] * 32.0;
  return !any_less(bound, Real(size + 1e-300));
}

template <class C, class Real>
CLOAK_INLINE void cross_mild_sheet(const Shell<Real>& shell, const Direction<PackOf<C>>& direction,
                                   Span<C>& span) {
  const C axial = as<C>(shell.sheet[0] * Real(-shell.outer));
  const C azimuthal = as<C>(shell.sheet[1] * Real(inverse(shell.outer)));
  CLOAK_UNROLL
  for (int j = 0; j < 2; ++j) {
    Quad<C>& y = span.of[j].y;
    const Pair<C> electric = direction.physical(y[0]);
    const Pair<C> jump = direction.turned(Pair<C>{azimuthal * electric.w, axial * electric.u});
    y[1] = {y[1].u + jump.u, y[1].w + jump.w};
  }
}

/// A strong current would swamp both solutions, and make them one. So along each axis they are
/// first combined into one that has no E there and passes unchanged, and one that drives the
/// current. On an ideal conductor, the current alone is left of that one.
template <class C, class Real>
CLOAK_INLINE void cross_sheet(const Shell<Real>& shell, const Direction<PackOf<C>>& direction,
                              Span<C>& span) {
  if (is_mild_sheet(shell)) {
    cross_mild_sheet(shell, direction, span);
    return;
  }
  using V = PackOf<C>;
  const C zero(V(0));
  CLOAK_ROLLED
  for (int c = 0; c < 2; ++c) {
    const auto field = [&](int j) CLOAK_LAMBDA {
      const Pair<C> electric = direction.physical(span.of[j].y[0]);
      return c == 0 ? electric.u : electric.w;
    };
    const C first = field(0);
    const C second = field(1);
    const V sizes = magnitude(first) - magnitude(second);
    const auto larger_one = [&](const C& a, const C& b)
                                CLOAK_LAMBDA { return where_less(sizes, V(0), b, a); };
    auto driving = span.of[0];
    auto passing = span.of[1];
    driving.update(span.of[1], larger_one);
    passing.update(span.of[0], larger_one);
    const C pivot = larger_one(first, second);
    const C share =
        larger_one(second, first) * conjugate(pivot) * inverse(larger(squared(pivot), V(1e-300)));
    passing.update(driving,
                   [&](const C& a, const C& b) CLOAK_LAMBDA { return minus_product(a, share, b); });

    const Real length = c == 0 ? Real(-shell.outer) : Real(inverse(shell.outer));
    const V open(shell.open[c]);
    const C current = as<C>(shell.sheet[c] * length) * pivot + V(V(1) - open);
    const Pair<C> jump = direction.turned(c == 0 ? Pair<C>{zero, current} : Pair<C>{current, zero});
    const V scale = inverse_scale(V(magnitude(current) + V(1)));
    const V kept = scale * open;
    driving.update(driving, [&](const C& a, const C&) CLOAK_LAMBDA { return C(a * kept); });
    driving.y[1] = {driving.y[1].u + jump.u * scale, driving.y[1].w + jump.w * scale};
    span.of[0] = driving;
    span.of[1] = passing;
  }
  span.separate();
}

template <class Real, bool Lossless>
struct CoupledSheetJob {
  Modes<Real> modes;
  const Shell<Real>* shell;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Number<V, Lossless>;
    for (int i = 0; i < modes.columns(); i += lanes<V>) {
      auto span = Span<C>::template get<Scalar<Real>>(modes.state, i);
      cross_sheet(*shell, Direction<V>(modes.template order<V>(i), V(modes.axial)), span);
      if constexpr (Scalar<Real>) span.record(modes, shell->sheet_frame, i);
      span.template set<Scalar<Real>>(modes.state, i);
    }
  }
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
