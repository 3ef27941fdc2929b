// A material as data sheets give it.
#pragma once

#include <cmath>

#include "cloak/core/error.hpp"
#include "cloak/medium/medium.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// ε = eps · (1 − j tan_delta) and μ = mu · (1 − j tan_delta_mu), at all frequencies. A positive
/// tangent is loss in either convention, and with a negative `eps` or `mu` too.
struct LossTangent {
  Tensor eps{};  ///< Real, if it has a tangent.
  double tan_delta = 0;
  Tensor mu{};
  double tan_delta_mu = 0;

  [[nodiscard]] Material at(Frequency /*unused*/,
                            Convention convention = Convention::engineering) const {
    const double sign = convention == Convention::physics ? 1 : -1;
    return {with_loss(eps, sign * tan_delta,
                      "eps has an imaginary part, and tan_delta gives its loss a second time; keep "
                      "one of them"),
            with_loss(mu, sign * tan_delta_mu,
                      "mu has an imaginary part, and tan_delta_mu gives its loss a second time; "
                      "keep one of them")};
  }

 private:
  static Tensor with_loss(const Tensor& real, double tangent, const char* if_complex) {
    if (tangent == 0) return real;
    return detail::each(real, [&](Complex value) {
      if (value.imag() != 0) detail::refuse(Cause::invalid_input, if_complex);
      return Complex(value.real(), tangent * std::abs(value.real()));
    });
  }
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
