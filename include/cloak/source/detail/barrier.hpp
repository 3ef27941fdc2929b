// How many modes carry a source's field from one radius to another. Between the two, a mode of a
// high order is evanescent, and falls by the integral of √(Lα/β − ακx²) over ln x.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "cloak/kernel/shell/taylor_steps.hpp"
#include "cloak/source/detail/scaled.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

class Barrier {
 public:
  /// Bounds on a medium: a mode falls at least at the rate √(`anisotropy` L − `wave` x²).
  struct Medium {
    double anisotropy = std::numeric_limits<double>::max();
    double wave = 0;

    Medium() = default;
    Medium(double least_anisotropy, double most_wave)
        : anisotropy(least_anisotropy), wave(most_wave) {}
    Medium(const C& alpha, const C& beta, const C& kappa) {
      const C ratio = alpha * conjugate(beta) * (1 / squared(beta));
      const C index2 = alpha * kappa;
      anisotropy = growth(ratio);
      wave = absolute(ratio.im) < ratio.re / 8 ? std::max(index2.re, 0.0) : modulus(index2);
    }

    [[nodiscard]] Medium weaker(const Medium& other) const {
      return {std::min(anisotropy, other.anisotropy), std::max(wave, other.wave)};
    }
  };

  /// Stretches come from the inside out, as size parameters.
  void add(double inner, double outer, const Medium& medium) {
    stretches_.push_back({inner, outer, medium});
  }

  /// The nepers by which the order n falls between two sizes, which come in either order.
  [[nodiscard]] double nepers(int n, int s, double from, double to) const {
    if (from > to) std::swap(from, to);
    const double order = double(n) * (n + s);
    double sum = 0;
    for (auto at = std::partition_point(stretches_.begin(), stretches_.end(),
                                        [from](const Stretch& one) { return one.outer <= from; });
         at != stretches_.end() && at->inner < to; ++at) {
      const double order2 = at->medium.anisotropy * order;
      const double wave = at->medium.wave;
      const double x1 = std::max(from, at->inner);
      double x2 = std::min(to, at->outer);
      if (wave * x1 * x1 >= order2) continue;
      if (wave * x2 * x2 > order2) x2 = std::sqrt(order2 / wave);
      const double rate2 = std::sqrt(std::max(order2 - (wave * x2 * x2), 0.0));
      if (x2 - x1 < 0.02 * x1 && 4 * rate2 * rate2 > order2) {
        sum += rate2 * 2 * (x2 - x1) / (x2 + x1);
        continue;
      }
      const double rate1 = std::sqrt(order2 - (wave * x1 * x1));
      const double nu = std::sqrt(order2);
      sum += (nu * std::log(x2 * (nu + rate1) / (x1 * (nu + rate2)))) - (rate1 - rate2);
    }
    return sum;
  }

 private:
  struct Stretch {
    double inner;
    double outer;
    Medium medium;
  };
  std::vector<Stretch> stretches_;
};

/// Stands for more modes than any limit allows.
inline constexpr int endless = 1 << 24;

/// The number of modes after which the rest of a series is below the accuracy, if its term n falls
/// by `fall(n)` nepers less at most `lift(n)`. Near an interface the terms first grow as a power of
/// n, for which it allows.
template <class Fall, class Rise>
int modes_for(const Fall& fall, const Rise& lift, int s, double accuracy) {
  // The lowest order may be missing, as beside a conductor.
  const double wanted = fall(s + 1) + 2.5 - std::log(accuracy);
  const auto enough = [&](int n) {
    return fall(n) - lift(n) >= wanted + ((0.5 + s) * 0.7 * double(exponent_of(n) + 1));
  };
  int low = 2;
  int high = 16;
  for (; !enough(high); high *= 4) {
    if (high >= endless) return endless;
    low = high;
  }
  while (high - low > 1 + (high / 24)) {
    const int middle = (low + high) / 2;
    (enough(middle) ? high : low) = middle;
  }
  return high + 1;
}

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
