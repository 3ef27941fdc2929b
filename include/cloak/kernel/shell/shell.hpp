// What the kernel reads and carries. Radii are size parameters x = kr, tensors are relative to the
// host, and signs follow exp(+jωt). Each mode obeys
//
//     x u′ = α w        x w′ = s w + (L/β − κx²) u        L = n(n + s)
//
// with s = 0 on a cylinder and 1 on a sphere. Channel 0 has an electric u (TM, or bₙ) and
// (α, β, κ) = (μ_φ, μ_r, ε_z). Channel 1 (TE, or aₙ) swaps ε and μ.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "cloak/core/options.hpp"
#include "cloak/kernel/simd/split_complex.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

enum class Method : std::uint8_t { wall, taylor, ladder, graded };

/// `Real` is a number, or a pack with one lane for each of several problems. In the first case the
/// kernels fill their lanes with modes.
template <class Real>
struct Shell {
  Real inner;
  Real outer;
  Real thickness;  ///< outer/inner − 1, from the exact radii, so that a thin film keeps its digits.
  std::array<Split<Real>, 2> alpha, beta, kappa;
  Given<Real> radius;  ///< In metres.
  std::uint32_t region;
  int frame;  ///< Where in the trace to record the modes at the outer radius, or −1.
  int awake;  ///< How many of the lowest modes cross it. The others start further out.
  Method method;
  bool
      covered;  ///< Whether a sheet lies at the outer radius. Only then are `sheet` and `open` set.
  int sheet_frame;  ///< As `frame`, for the modes just outside the sheet.
  /// b = jYη in each channel, which is real without loss. Channel 0 meets Y_z, and channel 1 Y_φ.
  std::array<Split<Real>, 2> sheet;
  std::array<Real, 2> open;  ///< 0 where the sheet is an ideal conductor, and b is 0. Otherwise 1.
};

/// The frame that the next shell starts from.
template <class Real>
CLOAK_INLINE int outer_frame(const Shell<Real>& shell) {
  return std::max(shell.frame, shell.sheet_frame);
}

/// The modes that are being solved, and how.
template <class Real>
struct Modes {
  int s = 0;
  int first_channel = 0;
  int last_channel = 0;
  int count = 0;         ///< The orders run from s to s + count − 1.
  bool coupled = false;  ///< By oblique incidence.
  Real axial{};          ///< cos θ
  /// Behind this many nepers, the inside of a shell no longer matters.
  double depth = 0;
  /// Keep u real after every step, so that a tiny Im(u* w) keeps its relative accuracy.
  bool careful = false;
  /// A coefficient needs only the digits that count in the sums, so recurrences may run upward.
  bool upward = false;
  /// Then, every medium has loss enough that no resonance can amplify their rounding much.
  bool damped = false;
  Real confined{};  ///< Then, the order past which a mode is evanescent everywhere.
  InstructionSet instruction_set = InstructionSet::one_lane;

  /// The solutions at the current radius, each up to a factor. Channel c has u, w and `shrink` in
  /// rows 3c to 3c + 2. `shrink` is the factor by which the stored pair has been scaled since the
  /// last frame, and is kept only in a trace. Oblique modes have their own rows (../oblique).
  Rows<RealOf<Real>> state{};
  /// Copies of `state` at the shells that ask for one, for near fields and gradients.
  Rows<RealOf<Real>> trace{};

  [[nodiscard]] CLOAK_INLINE bool traced() const { return trace.data != nullptr; }
  [[nodiscard]] CLOAK_INLINE int top() const { return s + count - 1; }
  [[nodiscard]] CLOAK_INLINE bool oblique() const { return coupled; }
  [[nodiscard]] CLOAK_INLINE int columns() const { return count * lanes<Real>; }
  /// The orders of the modes from this column on.
  template <class V>
  [[nodiscard]] CLOAK_INLINE V order(int column) const {
    if constexpr (Scalar<Real>) {
      return count_from<V>(s + column);
    } else {
      return V(s + (column / lanes<Real>));  // NOLINT(bugprone-integer-division)
    }
  }
  [[nodiscard]] CLOAK_INLINE int rows() const { return oblique() ? 12 : 6; }
  [[nodiscard]] CLOAK_INLINE Rows<RealOf<Real>> frame(int index) const {
    return trace.from(std::ptrdiff_t{index} * rows());
  }
};

inline namespace CLOAK_FLAGS {

/// One channel of a pack of modes.
template <class C>
struct Pair {
  C u;
  C w;

  /// Brings the pair near 1 by a power of two, and returns that.
  CLOAK_INLINE auto rescale() {
    const auto scale = inverse_scale(decltype(magnitude(u))(magnitude(u) + magnitude(w)));
    u = u * scale;
    w = w * scale;
    return scale;
  }
};

template <class C, class Real>
CLOAK_INLINE Pair<C> get_pair(const Rows<Real>& rows, int channel, std::ptrdiff_t column) {
  return {rows.template get<C>(3 * channel, column), rows.template get<C>(3 * channel + 1, column)};
}

template <class C, class Real>
CLOAK_INLINE void set_pair(const Rows<Real>& rows, int channel, std::ptrdiff_t column,
                           const Pair<C>& y) {
  rows.set(3 * channel, column, y.u);
  rows.set(3 * channel + 1, column, y.w);
}

/// Notes in a trace that a pack of modes has crossed a shell and been scaled by `shrink`.
template <class C, class Real>
CLOAK_INLINE void record(const Modes<Real>& modes, int frame, int channel, std::ptrdiff_t column,
                         const Pair<C>& y, const C& shrink) {
  using Full = Split<PackOf<C>>;
  const int row = 3 * channel + 2;
  C total = modes.state.template get<C>(row, column) * shrink;
  if (frame >= 0) {
    const auto to = modes.frame(frame);
    set_pair(to, channel, column, Pair<Full>{as<Full>(y.u), as<Full>(y.w)});
    to.set(row, column, as<Full>(total));
    total = C(PackOf<C>(1));
  }
  modes.state.set(row, column, total);
}

/// Copies all of `state` to a frame of the trace, if there is one, and counts `shrink` from here.
template <class Real>
void record_state(const Modes<Real>& modes, int frame) {
  const auto& state = modes.state;
  if (frame >= 0) std::copy_n(state.data, 2 * modes.rows() * state.stride, modes.frame(frame).data);
  const auto fill = [&](int row, int value) {
    std::fill_n(state.at(row, 0), state.stride, RealOf<Real>(value));
    std::fill_n(state.at(row, state.stride), state.stride, RealOf<Real>(0));
  };
  if (modes.oblique()) {
    for (const int row : {4, 5, 10, 11}) fill(row, row == 4 || row == 11 ? 1 : 0);
  } else {
    for (const int row : {2, 5}) fill(row, 1);
  }
}

}  // namespace CLOAK_FLAGS
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
