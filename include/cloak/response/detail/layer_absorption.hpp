// The power that each region absorbs, with the sheet on it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/response/detail/posed.hpp"
#include "cloak/solver/interior_fields.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The power that enters each interface, less what enters the one inside it.
template <class Real>
std::vector<double> absorption_by_region(const Posed& problem, int count, bool careful) {
  Body<Real> body;
  prepare(problem.stack, problem.wave, problem.options, body);
  body.modes.count = count;
  body.modes.careful = careful;
  body.modes.depth *= 3;
  std::vector<double> radii;
  radii.reserve(body.shells.size());
  for (const Shell<Real>& shell : body.shells) radii.push_back(shell.radius);
  std::vector<std::array<double, 2>> power(radii.size());
  InteriorFields<Real> interior(body, problem.wave);
  const std::size_t most = InteriorFields<Real>::chunk(body);
  for (std::size_t first = 0; first < radii.size(); first += most) {
    const std::size_t some = std::min(most, radii.size() - first);
    std::vector<std::array<double, 2>> at_frames(2 * some);
    interior.trace(std::span(radii).subspan(first, some), true);
    interior.resolve(at_frames.data());
    for (std::size_t i = 0; i < some; ++i)
      power[first + i] = at_frames[outer_frame(interior.shell(i))];
  }
  std::vector<double> absorbed(radii.size());
  double inside = 0;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const Shell<Real>& shell = body.shells[i];
    bool lossless = shell.method != Method::graded || interior.body().lossless();
    for (int c = body.modes.first_channel; c <= body.modes.last_channel; ++c) {
      const bool homogeneous = shell.method == Method::ladder || shell.method == Method::taylor;
      if (homogeneous &&
          (shell.alpha[c].im != 0 || shell.beta[c].im != 0 || shell.kappa[c].im != 0))
        lossless = false;
      if (shell.covered && shell.sheet[c].im != 0) lossless = false;
    }
    const double entering =
        area_unit(body.wavenumber, body.modes.s) *
        ((std::norm(problem.wave.tm) * power[i][0]) + (std::norm(problem.wave.te) * power[i][1]));
    absorbed[i] = lossless ? 0 : entering - inside;
    if (interior.body().gain == 0) absorbed[i] = std::max(absorbed[i], 0.0);
    inside += absorbed[i];
  }
  return absorbed;
}

#ifdef CLOAK_PRECOMPILED
extern template std::vector<double> absorption_by_region<double>(const Posed&, int, bool);
#endif

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
