// Matches a body's modes to the host's scaled waves. The plain solve stops where Jₙ/Yₙ is
// negligible, but a neighbour excites orders at which Yₙ overflows.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include "cloak/cluster/detail/scaled_waves.hpp"
#include "cloak/solver/interior_fields.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

#ifdef CLOAK_PRECOMPILED
extern template void carry<double, false, false>(Scratch<double>&);
extern template void carry<double, true, false>(Scratch<double>&);
#endif

namespace clustering {

/// What order n ≥ 0 does with scaled exciting amplitudes. At −n, what mixes channels changes sign.
struct OrderResponse {
  std::array<std::array<Complex, 2>, 2> outgoing{};  ///< By the exciting channel, then its own.
  std::array<double, 2> absorbed{};
  Complex mixed;                       ///< Re(mixed a₀* a₁) is absorbed as well.
  double standing = 0;                 ///< The exciting wave's own size on the surface.
  std::array<Complex, 4> amplitude{};  ///< As `matched::amplitude`.
};

inline OrderResponse match_separable(const Modes<double>& modes, int n, double x,
                                     const SurfaceWaves& host) {
  const double wronskian = host_wronskian(x, modes.s);
  const double standing_slope = ((n + modes.s) * host.standing) - (x * host.standing_above);
  const Complex outgoing_slope = x * host.outgoing_below - double(n) * host.outgoing;
  OrderResponse result;
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    auto y = get_pair<Split<double>>(modes.state, c, n - modes.s);
    const double scale = y.rescale();
    const Complex u = to_complex(y.u);
    const Complex w = to_complex(y.w);
    const Complex over = 1.0 / (u * outgoing_slope - w * host.outgoing);
    result.outgoing[c][c] = (w * host.standing - u * standing_slope) * over;
    result.absorbed[c] = wronskian * std::norm(over) * (std::conj(u) * w).imag();
    result.amplitude[c] = over * Complex(0, -wronskian * scale);
  }
  return result;
}

/// By helicity, as `CoupledMatchJob` does.
inline OrderResponse match_coupled(const Modes<double>& modes, int n, double x, double sine,
                                   const SurfaceWaves& host) {
  using C = Split<double>;
  const auto split = [](const Complex& value) { return C(value.real(), value.imag()); };
  const auto span = Span<C>::get<false>(modes.state, n);
  const Direction<double> direction(n, modes.axial);
  const double t = std::min(n, 1);
  const std::array<double, 2> lean = one_plus_minus(modes.axial, sine);
  std::array<std::array<Complex, 2>, 2> regular;  // By helicity, and then by solution.
  std::array<std::array<Complex, 2>, 2> outgoing;
  for (int j = 0; j < 2; ++j) {
    const Pair<C> electric = direction.physical(span.of[j].y[0]);
    const Pair<C> magnetic = direction.physical(span.of[j].y[1]);
    const Pair<C> u = helical(electric.u, magnetic.u, t);
    const Pair<C> r = helical(magnetic.w, electric.w, t);
    for (int h = 0; h < 2; ++h) {
      const Complex own = to_complex(h == 0 ? u.u : u.w);
      const Complex other = to_complex(h == 0 ? r.u : r.w) * (sine * sine);
      regular[h][j] =
          own * (x * host.standing_above - n * lean[1 - h] * host.standing) - other * host.standing;
      outgoing[h][j] =
          own * (n * lean[h] * host.outgoing - x * host.outgoing_below) - other * host.outgoing;
    }
  }
  const Complex over = 1.0 / (outgoing[0][0] * outgoing[1][1] - outgoing[0][1] * outgoing[1][0]);
  const double wronskian = host_wronskian(x, 0);
  const auto power = [&](const Complex& a, const Complex& b) {
    return sine * sine * wronskian * span.power({split(a), split(b)});
  };
  OrderResponse result;
  std::array<std::array<Complex, 2>, 2> weights;
  for (int c = 0; c < 2; ++c) {
    const double first = c == 0 ? 1 : t;
    const double second = c == 0 ? t : -1;
    const auto& weight = weights[c] = {(outgoing[1][1] * first - outgoing[0][1] * second) * over,
                                       (outgoing[0][0] * second - outgoing[1][0] * first) * over};
    const auto wave = [&](int h) {
      return split((regular[h][0] * weight[0] + regular[h][1] * weight[1]) * ((t / 2) - 1));
    };
    const Pair<C> out = helical(wave(0), wave(1), t);
    result.outgoing[c] = {to_complex(out.u), to_complex(out.w)};
    result.absorbed[c] = power(weight[0], weight[1]);
    for (int j = 0; j < 2; ++j) result.amplitude[(2 * c) + j] = weight[j] * Complex(0, wronskian);
  }
  const auto interference = [&](const Complex& z) {
    return (power(weights[0][0] + z * weights[1][0], weights[0][1] + z * weights[1][1]) -
            power(weights[0][0] - z * weights[1][0], weights[0][1] - z * weights[1][1])) /
           2;
  };
  if (n > 0) result.mixed = {interference(1), -interference({0, 1})};
  return result;
}

/// The modes of a body under exciting waves of scaled amplitude 1.
class ScaledInterior : public InteriorFields<double> {
 public:
  ScaledInterior(const Body<double>& body, const Wave& wave)
      : InteriorFields(body, wave),
        size_(body.size() * body.sine),
        falls_(scale_falls(size_, body.modes.s, body.modes.top())),
        host_(surface_waves(size_, body.modes.s, falls_.data(), body.modes.top())) {}

  void trace(std::span<const double> radii) {
    Scratch<double>& scratch = lay_out(radii, false);
    if (scratch.body.modes.oblique()) {
      carry<double, true, false>(scratch);
    } else {
      carry<double, false, false>(scratch);
    }
    const Modes<double>& modes = scratch.body.modes;
    std::fill_n(results().data, 2 * results().stride * matched::traced_rows, 0.0);
    orders_.resize(host_.size());
    for (int n = modes.s; n <= modes.top(); ++n) {
      OrderResponse& order = orders_[n];
      order = modes.oblique() ? match_coupled(modes, n, size_, scratch.body.sine, host_[n])
                              : match_separable(modes, n, size_, host_[n]);
      order.standing = (std::abs(host_[n].standing) + std::abs(host_[n].standing_above)) /
                       (modes.s == 1 ? size_ : 1);
      if (scratch.body.lossless()) {
        order.absorbed = {};
        order.mixed = 0;
      }
      if (!std::isfinite(std::abs(order.outgoing[0][0] + order.outgoing[1][1]))) {
        refuse(Cause::singular,
               "its order %.0f is exactly on a lossless or lasing resonance; change a value "
               "slightly, or add a little loss",
               n);
      }
      for (int k = 0; k < 4; ++k) {
        results().set(matched::amplitude + k, n - modes.s,
                      Split<double>(order.amplitude[k].real(), order.amplitude[k].imag()));
      }
    }
  }

  /// The weights come later, since they differ from copy to copy.
  void weigh(const auto& /*weight*/) {}

  [[nodiscard]] const std::vector<double>& falls() const { return falls_; }
  /// From order 0, after a trace.
  [[nodiscard]] const std::vector<OrderResponse>& orders() const { return orders_; }

 private:
  double size_;
  std::vector<double> falls_;
  std::vector<SurfaceWaves> host_;
  std::vector<OrderResponse> orders_;
};

}  // namespace clustering
}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
