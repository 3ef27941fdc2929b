// The Legendre moments of a sphere's phase function, exactly from its coefficients.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The phase function is |S₂ + S₁|² + |S₂ − S₁|², and S₂ ± S₁ is a series in Wigner's d functions
/// with the coefficients aₙ ± bₙ. In that basis cos θ is a tridiagonal matrix, so Legendre's
/// recurrence gives Pₗ(cos θ) times the series, and a scalar product the moment. No angle is
/// sampled.
template <class Real>
class LegendreMoments {
  using Complex = std::complex<Real>;

 public:
  /// `a` and `b` begin at order 1. The first moment is 1, or 0 if nothing is scattered.
  void compute(std::span<const Complex> a, std::span<const Complex> b, std::span<double> moments) {
    std::size_t orders = a.size();
    while (orders > 0 && a[orders - 1] == 0.0 && b[orders - 1] == 0.0) --orders;
    std::fill(moments.begin(), moments.end(), 0.0);
    const std::size_t last = std::min(moments.size() - 1, 2 * orders);  // The rest vanish.
    extend(orders + (last / 2) + 3);
    for (const double sign : {1.0, -1.0}) {
      series_.assign(coupling_.size(), 0);
      for (std::size_t n = 1; n <= orders; ++n) {
        series_[n] = root_[n] * (a[n - 1] + sign * b[n - 1]);
      }
      add(sign, orders, moments.first(last + 1));
    }
    const double total = moments[0];
    for (double& moment : moments) moment = total == 0 ? 0 : moment / total;
  }

 private:
  void extend(std::size_t size) {
    for (std::size_t order = coupling_.size(); order < size; ++order) {
      const auto n = static_cast<double>(order);
      root_.push_back(std::sqrt((2 * n) + 1));
      diagonal_.push_back(order == 0 ? 0 : 1 / (n * (n + 1)));
      coupling_.push_back(n * (n + 2) / ((n + 1) * std::sqrt(((2 * n) + 1) * ((2 * n) + 3))));
    }
  }

  void add(double sign, std::size_t orders, std::span<double> moments) {
    now_ = series_;
    before_.assign(series_.size(), 0);
    for (std::size_t l = 0; l < moments.size(); ++l) {
      double sum = 0;
      for (std::size_t n = 1; n <= orders; ++n) {
        sum += (series_[n].real() * now_[n].real()) + (series_[n].imag() * now_[n].imag());
      }
      moments[l] += sum;
      const double back = static_cast<double>(l) / static_cast<double>(l + 1);
      // Higher orders are still 0, or too high to come back down by the last moment.
      const std::size_t top = orders + std::min(l + 1, moments.size() - 1 - l);
      for (std::size_t n = 1; n <= top; ++n) {
        const Complex turned = coupling_[n - 1] * now_[n - 1] + sign * diagonal_[n] * now_[n] +
                               coupling_[n] * now_[n + 1];
        before_[n] = (1 + back) * turned - back * before_[n];
      }
      std::swap(before_, now_);
    }
  }

  std::vector<Real> root_, diagonal_, coupling_;  // By order. The last links n with n + 1.
  std::vector<Complex> series_, before_, now_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
