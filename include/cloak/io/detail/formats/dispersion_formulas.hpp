// The nine dispersion formulas of the refractiveindex.info database.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

struct IndexFormula {
  int number = 1;
  std::vector<double> coefficients{};

  /// n for a vacuum wavelength in micrometres. It is not finite on a pole, or where n² < 0.
  [[nodiscard]] double index(double lambda) const {
    const double l2 = lambda * lambda;
    const auto square = [](double value) { return value * value; };
    const auto power = [&](double exponent) { return std::pow(lambda, exponent); };
    switch (number) {
      case 1:
        return std::sqrt(1 + c(1) + pairs(2, [&](double pole) { return l2 / (l2 - pole * pole); }));
      case 2:
        return std::sqrt(1 + c(1) + pairs(2, [&](double pole) { return l2 / (l2 - pole); }));
      case 3:
        return std::sqrt(c(1) + pairs(2, power));
      case 4:
        return std::sqrt(c(1) + term(2, power(c(3)) / (l2 - std::pow(c(4), c(5)))) +
                         term(6, power(c(7)) / (l2 - std::pow(c(8), c(9)))) + pairs(10, power));
      case 5:
        return c(1) + pairs(2, power);
      case 6:
        return 1 + c(1) + pairs(2, [&](double pole) { return 1 / (pole - 1 / l2); });
      case 7:
        return c(1) + term(2, 1 / (l2 - 0.028)) + term(3, 1 / square(l2 - 0.028)) +
               (l2 * (c(4) + l2 * (c(5) + l2 * c(6))));
      case 8: {
        const double refractivity = c(1) + term(2, l2 / (l2 - c(3))) + (c(4) * l2);
        return std::sqrt((1 + 2 * refractivity) / (1 - refractivity));
      }
      default:
        return std::sqrt(c(1) + term(2, 1 / (l2 - c(3))) +
                         term(4, (lambda - c(5)) / (square(lambda - c(5)) + c(6))));
    }
  }

  /// Formulas 7 to 9 have a fixed number of coefficients.
  [[nodiscard]] bool has_spare_coefficients() const {
    if (number < 7) return false;
    for (std::size_t i = number == 8 ? 5 : 7; i <= coefficients.size(); ++i) {
      if (c(i) != 0) return true;
    }
    return false;
  }

 private:
  /// Counted from 1. Missing ones are zero.
  [[nodiscard]] double c(std::size_t i) const {
    return i <= coefficients.size() ? coefficients[i - 1] : 0;
  }

  /// An unused term stays zero on its pole, which zeros as padding put at 1 µm in formula 4.
  [[nodiscard]] double term(std::size_t i, double shape) const {
    return c(i) == 0 ? 0 : c(i) * shape;
  }

  template <class Shape>
  [[nodiscard]] double pairs(std::size_t first, const Shape& shape) const {
    double sum = 0;
    for (std::size_t i = first; i <= coefficients.size(); i += 2) sum += term(i, shape(c(i + 1)));
    return sum;
  }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
