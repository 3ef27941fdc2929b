// What a solve leaves: the mode coefficients, and their sums.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "cloak/kernel/shell/match.hpp"
#include "cloak/response/workspace.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Sums over the modes and the channels, before they are given their units.
template <class Real>
struct Totals {
  Real scattered{};
  Real absorbed{};
  Real backward{};
  Real noise{};
};

template <class Real>
Totals<Real> total(const std::array<Sums<Real>, 2>& sums, const Wave& wave,
                   const Body<Real>& body) {
  Totals<Real> totals;
  for (int c = 0; c < 2; ++c) {
    const double share = std::norm(wave.weight(c));
    totals.scattered += sums[c].scattered * share;
    totals.absorbed += sums[c].absorbed * share;
    totals.noise += sums[c].noise * share;
    totals.backward += squared(sums[c].backward) * share;
  }
  if (wave.s == 1) totals.backward = squared(sums[1].backward - sums[0].backward) / 2;
  if (body.lossless) totals.absorbed = 0;
  if (body.passive && totals.absorbed < 0) totals.absorbed = 0;
  return totals;
}

/// What turns such a sum into a width or a cross section.
template <class Real>
Real area_unit(const Real& wavenumber, int s) {
  return s == 1 ? Real(2 * pi<Real>() / (wavenumber * wavenumber)) : Real(4 / wavenumber);
}

template <class Real>
struct FarField {
  Wave wave;
  int count = 0;             ///< Of modes, from order `wave.s`.
  std::vector<Real> values;  ///< The rows of `matched`.
  Totals<Real> totals;
  Real wavenumber{};
  Real sine{};
  double error = 0;
  bool careful = false;

  Rows<Real> shape(int modes, int rows) {
    count = modes;
    values.resize(static_cast<std::size_t>(2 * padded(count) * rows));
    return {values.data(), padded(count)};
  }

  /// Zero for an order beyond those solved, and for a channel that the wave does not excite.
  [[nodiscard]] Split<Real> at(int row, int n) const {
    const bool excited = wave.oblique() || row >= matched::absorbed ||
                         (row != matched::coupling && wave.weight(row) != 0.0);
    if (n < wave.s || n - wave.s >= count || !excited) return Split<Real>(Real(0));
    const Real* first = values.data() + (2 * padded(count) * row) + (n - wave.s);
    return {first[0], first[padded(count)]};
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
