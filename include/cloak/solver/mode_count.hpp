// How many modes a body needs.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "cloak/kernel/bessel/miller.hpp"
#include "cloak/solver/body.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// c such that far fields need the orders up to x + c x^⅓. Beyond them Jₙ/Yₙ is below a hundredth
/// of the accuracy. The margin is for whispering-gallery modes, which can rise above that ratio.
inline double far_field_width(double accuracy) { return airy_width(std::log(100 / accuracy)); }

inline int top_order(double size, double width) {
  return static_cast<int>(size + (width * cube_root(size)) + 2);
}

/// Whether a sheet may hold a surface wave between these orders, which would lift its mode far
/// above Jₙ/Yₙ. Such a wave is bound tightly, so the static fields beside the sheet give its order.
template <class Real>
CLOAK_INLINE bool has_surface_wave(const Body<Real>& body, int lowest, int highest) {
  using P = Given<Real>;
  const P zero(0);
  // From deeper down, a wave fades by 10⁴ on its way to the surface and back.
  const P deepest = roughly(body.size()) * (1 - (4.6 / lowest));
  for (std::size_t i = body.shells.size(); i-- > 0;) {
    const Shell<Real>& shell = body.shells[i];
    const P x = roughly(shell.outer);
    if (!any_less(deepest, x)) break;
    if (!shell.covered) continue;
    const Shell<Real>* next = i + 1 < body.shells.size() ? &body.shells[i + 1] : nullptr;
    for (const Shell<Real>* side : {&shell, next}) {
      if (side && side->method != Method::ladder) return true;  // Its order is not known.
    }
    const auto outside = [&](int c)
                             CLOAK_LAMBDA { return next ? roughly(next->alpha[c].re) : P(1); };
    const P mu = roughly(shell.alpha[0].re);
    const P eps = roughly(shell.alpha[1].re);
    const P wave2 = ((mu * eps) + (outside(0) * outside(1))) * 0.5;
    for (int c = body.modes.first_channel; c <= body.modes.last_channel; ++c) {
      const P b = roughly(shell.sheet[c].re);
      // The decay rate over k: of a TE wave on a capacitive sheet, or a TM wave on an inductive
      // one.
      const P rate =
          c == 0 ? P(-b * mu * outside(0) / (mu + outside(0))) : P((eps + outside(1)) / b);
      const P order2 = where_less(zero, rate, P(((rate * rate) + wave2) * x * x), zero);
      if (any_less(P(0.5 * lowest * lowest),
                   where_less(order2, P(2.0 * highest * highest), order2, zero))) {
        return true;
      }
    }
  }
  return false;
}

/// The first number of modes to try. A pack takes that of its largest problem.
template <class Real>
CLOAK_INLINE int count_modes(const Body<Real>& body, double width) {
  const double size = largest_lane(roughly(Real(body.size() * body.sine)));
  int top = top_order(size, width);
  if (body.covered) {
    const int further = top_order(size, 1.25 * width) + 1;  // Jₙ/Yₙ is smaller there by 10⁵.
    if (has_surface_wave(body, top, further)) top = further;
  }
  return top + 1 - body.modes.s;
}

/// A near field's terms fall only as Jₙ₋₁, the root of that ratio.
inline int near_field_top_order(double size, double accuracy) {
  int top = top_order(size, airy_width(2 * std::log(100 / accuracy)));
  if (size > 10) return top;
  double term = 1;
  int n = 1;
  for (; term > accuracy / 1000; ++n) term *= size / (2 * n);
  return std::max(top, n);
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
