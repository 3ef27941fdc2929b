// Boost.Math's 21-point Kronrod rule, with the 10-point Gauss rule inside it, as lists.
#pragma once

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cstddef>

#include "cloak/core/precise_math.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// On [−1, 1], ascending. Boost's own integrator asks for one value at a time, so it could fill no
/// pack.
class GaussKronrod {
 public:
  static constexpr std::size_t size = 21;

  static double node(std::size_t i) {
    return (i < 10 ? -1 : 1) * Kronrod::abscissa()[from_middle(i)];
  }
  static double weight(std::size_t i) { return Kronrod::weights()[from_middle(i)]; }

  /// The Kronrod weight less the Gauss weight. It sums polynomials below degree 20 to 0.
  static double null_weight(std::size_t i) {
    return weight(i) - (from_middle(i) % 2 == 1 ? Gauss::weights()[from_middle(i) / 2] : 0);
  }

 private:
  using Kronrod = boost::math::quadrature::gauss_kronrod<double, size>;
  using Gauss = boost::math::quadrature::gauss<double, size / 2>;

  static std::size_t from_middle(std::size_t i) { return i < 10 ? 10 - i : i - 10; }
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
