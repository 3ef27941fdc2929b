// The manufacturing errors over which a search averages.
#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "cloak/study/tolerance.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Gives each sample's errors, in units of the spread. Every candidate meets the same ones, so the
/// average is smooth. They come in opposite pairs and are made uncorrelated with exactly the right
/// variance, so a few of them average any cubic exactly. Otherwise a search would learn which
/// combinations of errors happen to be missing.
template <class Real = double>
std::vector<std::vector<Real>> error_samples(std::span<const Parameter> parameters,
                                             const Tolerance& tolerance) {
  check_tolerance(tolerance);
  std::vector<std::size_t> inexact;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (with_error(parameters[i], tolerance, 1, 1) != 1) inexact.push_back(i);
  }
  if (inexact.empty()) return {std::vector<Real>(parameters.size())};
  const std::size_t wanted = tolerance.samples.value_or(4 * inexact.size());
  if (wanted > 10'000) {
    throw Error(Cause::limit,
                "tolerance: a search solves every sample for every candidate, so it takes at most "
                "10,000; the default is four for each parameter");
  }
  const std::size_t pairs = (wanted + 1) / 2;
  const double variance = tolerance.distribution == Distribution::normal ? 1 : 1.0 / 3;
  const double length = std::sqrt(variance * static_cast<double>(pairs));

  std::vector<std::vector<Real>> samples(2 * pairs, std::vector<Real>(parameters.size()));
  std::vector<std::vector<Real>> basis;
  for (const std::size_t i : inexact) {
    Random random(tolerance.seed, i);
    std::vector<Real> column(pairs);
    for (double& error : column) error = draw_error(tolerance.distribution, random);
    const auto dot = [&](const std::vector<Real>& other) {
      return std::inner_product(column.begin(), column.end(), other.begin(), 0.0);
    };
    if (basis.size() == pairs) basis.clear();  // Too few samples for all to be uncorrelated.
    for (const auto& unit : basis) {
      const double along = dot(unit);
      for (std::size_t s = 0; s < pairs; ++s) column[s] -= along * unit[s];
    }
    const double norm = std::sqrt(dot(column));
    for (std::size_t s = 0; s < pairs; ++s) {
      column[s] /= norm;
      samples[2 * s][i] = length * column[s];
      samples[(2 * s) + 1][i] = -length * column[s];
    }
    basis.push_back(column);
  }
  return samples;
}

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
