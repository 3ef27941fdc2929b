// Isotropic shells of any thickness, in O(modes): recurrences in the order give the regular
// solution F and the outgoing one G at both radii, and with them the matrix that carries (u, xu′),
//
//     T ∝ G₂ ⊗ F₁ − F₂ ⊗ G₁.
//
// Miller's F has an unknown factor at each radius. Each G is multiplied by its Wronskian with that
// F, which puts both factors into both terms. So nothing is divided, and zeros do no harm.
#pragma once

#include <array>
#include <cstddef>

#include "cloak/kernel/bessel/hankel.hpp"
#include "cloak/kernel/bessel/miller.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {
inline namespace CLOAK_FLAGS {

/// The rows of a table with one column for each isotropic shell.
namespace rung {
inline constexpr int index2 = 0;  ///< Z/x²
inline constexpr int radii = 1;   ///< Inner and outer, as the two parts of the row.
inline constexpr int gap = 2;     ///< Outer less inner.
inline constexpr int alpha = 3;   ///< Two channels.
// `SeedJob` fills in the rest.
inline constexpr int over_alpha = 5;
inline constexpr int seed = 7;    ///< G and xG′ at the inner radius, then at the outer.
inline constexpr int decay = 11;  ///< The factor that was left out of the outer G, over the inner.
inline constexpr int reach = 12;  ///< |z| and |Im z| at the outer radius.
inline constexpr int rows = 13;
}  // namespace rung

/// Returns whether the shell is magnetic. If none is, channel 0 crosses the interfaces unchanged.
template <class Real>
CLOAK_INLINE bool set_rung(const Rows<RealOf<Real>>& rungs, std::ptrdiff_t column,
                           const Shell<Real>& shell, int channel, const Real& axial) {
  rungs.set(rung::index2, column,
            shell.alpha[channel] * shell.kappa[channel] - Real(axial * axial));
  rungs.set(rung::radii, column, Split<Real>(shell.inner, shell.outer));
  rungs.set(rung::gap, column, Real(shell.inner * shell.thickness));
  rungs.set(rung::alpha, column, shell.alpha[0]);
  rungs.set(rung::alpha + 1, column, shell.alpha[1]);
  return any_less(Real(0), magnitude(shell.alpha[0] - Real(1)));
}

/// Starts the upward recurrences of many shells, with lanes across the shells.
template <class Real>
struct SeedJob {
  Rows<RealOf<Real>> rungs;
  std::ptrdiff_t columns;
  int s;

  template <class V>
  CLOAK_INLINE void run() const {
    using C = Split<V>;
    for (std::ptrdiff_t i = 0; i < columns; i += lanes<V>) {
      const C index2 = rungs.template get<C>(rung::index2, i);
      const C rate = root(-index2);  // ζ/x
      const C gap = rate * rungs.template get<V>(rung::gap, i);
      // A lossless shell takes the real part of G, a standing wave. Its matrix is then exactly
      // real, and passes on even a faint flow of power unchanged.
      const V zero(0);
      const V loss = absolute(index2.im);
      // The loop's third pass finds the phase across the shell, with the same copy of `phasor`.
      CLOAK_ROLLED
      for (int end = 0; end < 3; ++end) {
        const C zeta =
            end == 2 ? gap : rate * load<V>(rungs.at(rung::radii, i) + (end * rungs.stride));
        const V phase = end == 2 ? where_less(zero, loss, zeta.im, zero)
                                 : where_less(zero, loss, zero, zeta.im);
        const C turn = any_less(zero, absolute(phase)) ? phasor(V(-phase)) : C(V(1));
        if (end == 2) {
          rungs.set(rung::decay, i, turn * attenuation(gap.re).left);
          break;
        }
        const Pair<C> g = outgoing_seed(zeta, s);
        rungs.set(rung::seed + (2 * end), i, where_less(zero, loss, g.u, C((g.u * turn).re)));
        rungs.set(rung::seed + (2 * end) + 1, i, where_less(zero, loss, g.w, C((g.w * turn).re)));
        rungs.set(rung::reach, i, C(modulus(zeta), zeta.re));
        rungs.set(rung::over_alpha + end, i, inverse(rungs.template get<C>(rung::alpha + end, i)));
      }
    }
  }
};

/// Carries (u, xu′) across a shell. It is `shrink` times the true matrix.
template <class C>
struct Transfer {
  C uu, uv, vu, vv, shrink;

  [[nodiscard]] CLOAK_INLINE Pair<C> operator()(const Pair<C>& y) const {
    return {dot(uu, y.u, uv, y.w), dot(vu, y.u, vv, y.w)};
  }
};

/// F and G at the inner radius and at the outer one, as (u, xu′).
template <class C>
struct ShellWaves {
  Pair<C> f1, f2, g1, g2;
  C shrink;

  [[nodiscard]] CLOAK_INLINE Transfer<C> matrix() const {
    return {cross(g2.u, f1.w, f2.u, g1.w), cross(f2.u, g1.u, g2.u, f1.u),
            cross(g2.w, f1.w, f2.w, g1.w), cross(f2.w, g1.u, g2.w, f1.u), shrink};
  }

  /// What the matrix would give. For one channel this is half the work of forming it.
  [[nodiscard]] CLOAK_INLINE Pair<C> operator()(const Pair<C>& y) const {
    const C outgoing = cross(f1.w, y.u, f1.u, y.w);
    const C standing = cross(g1.w, y.u, g1.u, y.w);
    return {cross(g2.u, outgoing, f2.u, standing), cross(g2.w, outgoing, f2.w, standing)};
  }
};

/// The waves of one pack of shells, order by order.
template <class C, class Real>
class Ladder {
  using V = PackOf<C>;

 public:
  /// For `count` orders from `lowest`. `table` is scratch for two rows of `miller`.
  CLOAK_INLINE Ladder(const Rows<Real>& rungs, std::ptrdiff_t column, int lowest, int count, int s,
                      const Rows<Real>& table)
      : table_(table), n_(lowest), s_(s) {
    const auto radii = rungs.template get<Split<V>>(rung::radii, column);
    const auto reach = rungs.template get<Split<V>>(rung::reach, column);
    const C index2 = rungs.template get<C>(rung::index2, column);
    z2_ = {index2 * squared(radii.re), index2 * squared(radii.im)};
    ratio_ = radii.re / radii.im;
    ratio2_ = ratio_ * ratio_;
    miller(z2_, miller_start(reach.re, reach.im, lowest + count - 1), lowest, count, s, table);
  }

  /// Starts G at the order s, from what `SeedJob` left.
  CLOAK_INLINE void start(const Rows<Real>& rungs, std::ptrdiff_t column) {
    const C decay = rungs.template get<C>(rung::decay, column);
    shrink_ = s_ == 0 ? decay : decay * ratio2_;
    CLOAK_UNROLL
    for (int end = 0; end < 2; ++end) {
      const Pair<C> f = regular<C>(table_, end, 0, n_, lanes<V>);
      const C g = rungs.template get<C>(rung::seed + (2 * end), column);
      const C vg = rungs.template get<C>(rung::seed + (2 * end) + 1, column);
      C weight = cross(f.w, g, f.u, vg) * scale_below(end, 0);
      shrink_ = shrink_ * weight;
      if (end == 1) weight = weight * decay * decay * (s_ == 0 ? V(1) : V(ratio2_ * ratio_));
      g_[end] = {g * weight, vg * weight};
    }
  }

  /// Starts at any order whose matrix is known, to the factor `shrink`. Upward, any solution but F
  /// does for G, so it is taken at right angles to F.
  template <class Matrix>
  CLOAK_INLINE void start(const Matrix& carry, const V& shrink) {
    std::array<Pair<C>, 2> f;
    std::array<Pair<C>, 2> normal;
    std::array<V, 2> length2;
    CLOAK_UNROLL
    for (int end = 0; end < 2; ++end) {
      f[end] = regular<C>(table_, end, 0, n_, lanes<V>);
      f[end] = {f[end].u * scale_below(end, 0), f[end].w * scale_below(end, 0)};
      const V rate2 = n_ * n_ + magnitude(z2_[end]);
      normal[end] = {conjugate(f[end].w), conjugate(f[end].u) * V(-rate2)};
      length2[end] = squared(f[end].w) + squared(f[end].u) * rate2;
    }
    const Pair<C> carried = carry(f[0]);
    const C stretch = cross(carried.w, normal[1].u, carried.u, normal[1].w);
    const Pair<C> g = carry(normal[0]);
    g_ = {{{normal[0].u * stretch, normal[0].w * stretch}, {g.u * length2[1], g.w * length2[1]}}};
    shrink_ = C(V(length2[0] * length2[1] * shrink));
  }

  /// Call before each block of modes. It follows the scaling of F, and brings T near 1.
  CLOAK_INLINE void begin_block(int index) {
    const V common = inverse_scale(V(magnitude(g_[0].u) + magnitude(g_[0].w)));
    const V inner = common * scale_below(1, index);
    // Once the outer G is negligible it stays so, and denormals are slow.
    const V outer = where_less(V((magnitude(g_[1].u) + magnitude(g_[1].w)) * common), V(1e-100),
                               V(0), V(common * scale_below(0, index)));
    g_[0] = {g_[0].u * inner, g_[0].w * inner};
    g_[1] = {g_[1].u * outer, g_[1].w * outer};
    shrink_ = where_less(magnitude(shrink_), V(1e-200), C(V(0)), C(shrink_ * common));
  }

  /// The waves of mode `index`. Calls must come in order.
  CLOAK_INLINE ShellWaves<C> climb(int index) {
    const Pair<C> g1 = g_[0];
    const Pair<C> g2 = g_[1];
    const ShellWaves<C> waves{regular<C>(table_, 0, index, n_, lanes<V>),
                              regular<C>(table_, 1, index, n_, lanes<V>), g1, g2, shrink_};
    const V order = n_ + V(s_);
    n_ = n_ + V(1);
    g_[0] = step_up(g1, z2_[0], order);
    // G/F falls with the radius as (inner/outer)²ⁿ, which the scaled functions leave out.
    g_[1] = step_up({g2.u * ratio2_, g2.w * ratio2_}, z2_[1], order);
    shrink_ = shrink_ * ratio_;
    return waves;
  }

 private:
  [[nodiscard]] CLOAK_INLINE V scale_below(int end, int index) const {
    return table_.template get<V>(
        end, (std::ptrdiff_t{index / block} * block_slots + block + 1) * lanes<V>);
  }

  [[nodiscard]] CLOAK_INLINE Pair<C> step_up(const Pair<C>& g, const C& z2, const V& order) const {
    const C next = g.u * order - g.w;
    return {next, z2 * g.u - next * n_};
  }

  Rows<Real> table_;
  std::array<C, 2> z2_;
  std::array<Pair<C>, 2> g_;
  C shrink_;
  V ratio_, ratio2_, n_;
  int s_;
};

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
