// What a solve leaves: the mode coefficients, and their sums.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "cloak/kernel/shell/match.hpp"
#include "cloak/solver/body.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Columns rounded up to whole packs of any width.
inline std::ptrdiff_t padded(std::ptrdiff_t columns) {
  return (columns + most_lanes - 1) / most_lanes * most_lanes;
}

/// Sums over the modes and the channels, before they are given their units.
template <class Real>
struct Totals {
  Real scattered{};
  Real absorbed{};
  Real backward{};
  Real noise{};
  std::array<Split<Real>, 2> echo{};  ///< Each channel's backward amplitude.
};

template <class Real>
CLOAK_INLINE Totals<Real> total(const std::array<Sums<Real>, 2>& sums, const Body<Real>& body) {
  const Real zero(0);
  Totals<Real> totals{zero, zero, zero, zero};
  CLOAK_UNROLL
  for (int c = 0; c < 2; ++c) {
    const Real share(squared(body.jones[c]));
    totals = {
        totals.scattered + sums[c].scattered * share, totals.absorbed + sums[c].absorbed * share,
        totals.backward + squared(sums[c].backward) * share, totals.noise + sums[c].noise * share};
  }
  totals.echo = {sums[0].backward, sums[1].backward};
  if (body.modes.s == 1) totals.backward = squared(sums[1].backward - sums[0].backward) * Real(0.5);
  // Rounding must give neither loss to a lossless body, nor gain to a passive one.
  const Real passive = where_less(zero, Real(body.loss), larger(zero, totals.absorbed), zero);
  totals.absorbed = where_less(zero, Real(body.gain), totals.absorbed, passive);
  return totals;
}

/// What turns such a sum into a width or a cross section.
template <class Real>
CLOAK_INLINE Real area_unit(const Real& wavenumber, int s) {
  return s == 1 ? Real(Real(2 * pi<RealOf<Real>>()) / (wavenumber * wavenumber))
                : Real(Real(4) / wavenumber);
}

template <class Real>
struct FarField {
  Wave wave;      ///< In a pack, the first problem's. The others excite the same channels.
  int count = 0;  ///< Of modes, from order `wave.s`.
  std::vector<Real> values;  ///< The rows of `matched`.
  Totals<Real> totals;
  std::array<Split<Given<Real>>, 2> jones{};
  Real wavenumber{};
  Real sine{};
  Given<Real> error{};
  bool careful = false;

  Rows<RealOf<Real>> shape(int modes, int rows) {
    count = modes;
    values.resize(static_cast<std::size_t>(2 * padded(count) * rows));
    return {reinterpret_cast<RealOf<Real>*>(values.data()), padded(count) * lanes<Real>};
  }

  [[nodiscard]] CLOAK_INLINE int top() const { return wave.s + count - 1; }
  [[nodiscard]] CLOAK_INLINE bool excites(int row) const {
    return wave.oblique() || row >= matched::absorbed ||
           (row != matched::coupling && wave.weight(row) != 0.0);
  }

  /// Of a row that the wave excites, and an order that was solved.
  [[nodiscard]] CLOAK_INLINE Split<Real> solved(int row, int n) const {
    const Real* first = values.data() + (2 * padded(count) * row) + (n - wave.s);
    return {first[0], first[padded(count)]};
  }
  /// Zero for any other.
  [[nodiscard]] CLOAK_INLINE Split<Real> at(int row, int n) const {
    return n < wave.s || n > top() || !excites(row) ? Split<Real>(Real(0)) : solved(row, n);
  }

  [[nodiscard]] CLOAK_INLINE Real unit() const { return area_unit(wavenumber, wave.s); }
  [[nodiscard]] CLOAK_INLINE Real scattering() const { return unit() * totals.scattered; }
  [[nodiscard]] CLOAK_INLINE Real absorption() const { return unit() * totals.absorbed; }
  [[nodiscard]] CLOAK_INLINE Real extinction() const { return scattering() + absorption(); }
  [[nodiscard]] CLOAK_INLINE Real backscatter() const {
    return wave.oblique() ? Real(unit() * totals.backward / sine) : Real(unit() * totals.backward);
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
