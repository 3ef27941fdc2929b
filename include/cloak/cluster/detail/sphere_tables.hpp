// The constants of the recurrences for spherical waves, and of a quarter turn.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/cluster/detail/basis.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// cos θ Yₙᵐ = aₙᵐ Yₙ₊₁ᵐ + aₙ₋₁ᵐ Yₙ₋₁ᵐ
inline double axial_step(double n, double m) {
  return n < std::abs(m) ? 0 : std::sqrt((n + 1 - m) * (n + 1 + m) / ((2 * n + 1) * (2 * n + 3)));
}

class SphereTables {
 public:
  /// Without `turns`, it serves only the harmonics.
  SphereTables(int top, bool turns)
      : top_(top), stride_((2 * static_cast<std::size_t>(top)) + 4), roots_(stride_) {
    for (std::vector<double>* table : {&axial_, &up_, &down_}) table->resize(stride_ * (top + 1));
    for (int i = 1; i < static_cast<int>(stride_); ++i) roots_[i] = 1 / std::sqrt(i * (i + 1.0));
    for (int m = 0; m <= top; ++m) {
      for (int i = m; i < static_cast<int>(stride_); ++i) {
        const double n = i;
        const std::size_t at = (m * stride_) + i;
        axial_[at] = axial_step(n, m);
        up_[at] = std::sqrt((n + m + 1) * (n + m + 2) / ((2 * n + 1) * (2 * n + 3)));
        if (i > m) down_[at] = std::sqrt((n - m) * (n - m - 1) / ((2 * n - 1) * (2 * n + 1)));
      }
    }
    if (!turns) return;
    turns_.resize(turn_start(top + 1));
    for (int n = 1; n <= top; ++n) fill_turn(n);
  }

  [[nodiscard]] int top() const { return top_; }
  /// aₙᵐ by n.
  [[nodiscard]] const double* axial(int m) const { return axial_.data() + (m * stride_); }
  /// (∂x + j∂y) ψₙᵐ = up ψₙ₊₁ᵐ⁺¹ + down ψₙ₋₁ᵐ⁺¹, by n.
  [[nodiscard]] const double* up(int m) const { return up_.data() + (m * stride_); }
  [[nodiscard]] const double* down(int m) const { return down_.data() + (m * stride_); }
  /// 1/√(n(n + 1))
  [[nodiscard]] double over_root(int n) const { return roots_[n]; }
  /// Wigner's dⁿₖₘ(π/2), in rows k, for k and m from 0 to n.
  [[nodiscard]] const double* quarter_turn(int n) const { return turns_.data() + turn_start(n); }

 private:
  static std::size_t turn_start(std::size_t n) { return n * (n + 1) * (2 * n + 1) / 6; }

  /// From the last row down, which is the direction in which the values grow.
  void fill_turn(int n) {
    const std::ptrdiff_t width = n + 1;
    double* const rows = turns_.data() + turn_start(n);
    double edge = std::ldexp(1.0, -n);
    for (int m = n; m >= 0; --m) {
      rows[(n * width) + m] = edge;
      edge *= -std::sqrt((n + m) / (n - m + 1.0));
    }
    for (int k = n - 1; k >= 0; --k) {
      const double over = 1 / std::sqrt((n - k) * (n + k + 1.0));
      const double back = std::sqrt((n - k - 1) * (n + k + 2.0));
      double* const row = rows + (k * width);
      for (int m = 0; m <= n; ++m) {
        row[m] = over * (2 * m * row[width + m] - (k + 2 <= n ? back * row[(2 * width) + m] : 0));
      }
    }
  }

  int top_;
  std::size_t stride_;
  std::vector<double> roots_, axial_, up_, down_, turns_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
