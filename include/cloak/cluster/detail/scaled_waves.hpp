// The host's waves to any order, scaled by the size of the outgoing one on a body's surface. On a
// sphere they are Riccati functions, and the scale is |hₙ|.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include "cloak/cluster/detail/basis.hpp"
#include "cloak/cluster/detail/hankel_fit.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// Steps the outgoing wave up from order 0, over the scale of each order.
class OutgoingWave {
 public:
  OutgoingWave(double x, int s, double first_fall) : over_x_(1 / x), s_(s) {
    const Pair<Split<double>> lowest = lowest_waves(x, s);
    here = to_complex(s == 1 ? lowest.u : lowest.w) * first_fall;
    above = to_complex(s == 1 ? lowest.w : -lowest.u) * first_fall;
    below = -above;
  }

  void step(double fall) {
    below = here * fall;
    here = above * fall;
    above = here * ((2 * ++n_ + s_) * over_x_) - below;
  }

  /// Three neighbouring orders, all over the scale of the middle one.
  Complex below, here, above;

 private:
  double over_x_;
  int s_;
  int n_ = 0;
};

/// `Centre::falls` for a body of this size.
inline std::vector<double> scale_falls(double x, int s, int top) {
  std::vector<double> falls(static_cast<std::size_t>(top) + 1);
  const double unit = s == 1 ? x : 1;
  falls[0] = unit / std::abs(OutgoingWave(x, s, 1).here);
  OutgoingWave wave(x, s, falls[0]);
  for (int n = 1; n <= top; ++n) {
    falls[n] = unit / std::sqrt(std::norm(wave.above));
    wave.step(falls[n]);
  }
  return falls;
}

struct SurfaceWaves {
  double standing, standing_above;   ///< Orders n and n + 1, times sₙ.
  Complex outgoing, outgoing_below;  ///< Orders n and n − 1, over sₙ.
};

/// Calls `visit(n, here, above)` from the top order down to 0, with two neighbouring orders of the
/// standing wave. Each pair is right only up to a factor.
template <class Visit>
void descend_standing(double x, int s, int top, const Visit& visit) {
  double here = 1;
  double above = 0;
  for (int n = std::max(top, static_cast<int>(x)) + 20 + static_cast<int>(8 * std::cbrt(x)); n >= 0;
       --n) {
    if (n <= top) visit(n, here, above);
    const double below = ((2 * n + s) * here) - (x * above);
    const double scale = inverse_scale(std::abs(below) + std::abs(x * here));
    above = x * here * scale;
    here = below * scale;
  }
}

/// From order 0. The Wronskian sets the size of the standing wave at each.
inline std::vector<SurfaceWaves> surface_waves(double x, int s, const double* falls, int top) {
  std::vector<SurfaceWaves> waves(static_cast<std::size_t>(top) + 1);
  descend_standing(x, s, top,
                   [&](int n, double here, double above) { waves[n] = {here, above, {}, {}}; });
  OutgoingWave wave(x, s, falls[0]);
  for (int n = 0; n <= top; ++n) {
    if (n > 0) wave.step(falls[n]);
    SurfaceWaves& at = waves[n];
    const double factor = host_wronskian(x, s) / x /
                          (at.standing * wave.above.imag() - at.standing_above * wave.here.imag());
    at = {at.standing * factor, at.standing_above * factor, wave.here, wave.below};
  }
  return waves;
}

/// Jₙ(x) or jₙ(x), unscaled, for the orders from 0 to `top`, into every `stride`th place.
[[gnu::noinline]] inline void standing_waves(double x, int s, int top, double* out,
                                             std::ptrdiff_t stride) {
  if (x < 1e-100) {
    for (int n = 0; n <= top; ++n) out[n * stride] = n == 0 ? 1 : 0;
    return;
  }
  const double unit = s == 1 ? 1 / x : 1;
  if (x > top) {  // Below the turning point the upward recurrence is stable for them too.
    OutgoingWave wave(x, s, unit);
    for (int n = 0; n <= top; ++n, wave.step(1)) out[n * stride] = wave.here.real();
    return;
  }
  const std::vector<double> falls = scale_falls(x, s, top);
  const std::vector<SurfaceWaves> waves = surface_waves(x, s, falls.data(), top);
  double factor = unit;
  for (int n = 0; n <= top; ++n) {
    factor *= falls[n];
    out[n * stride] = waves[n].standing * factor;
  }
}

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
