// The recurrences against Boost.Math, at the real and imaginary arguments that it has.
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>

#include "kernel/common.hpp"

using boost::math::cyl_bessel_j;
using boost::math::cyl_bessel_k;
using boost::math::cyl_neumann;

TEST_CASE("the host's waves are J and Y") {
  for (const int s : {0, 1}) {
    for (const double x : {1e-6, 0.3, 2.404825557695773, 5.99, 6.01, 31.4159, 700.0}) {
      const int count = detail::top_order(x, 6);
      detail::Buffer<double> buffer;
      const detail::HostTable<double> host(buffer.shape(1, count + 2), x, count, s);
      const double riccati = s == 1 ? std::sqrt(std::numbers::pi * x / 2) : 1;
      for (int i = 0; i < count; i += 1 + (count / 12)) {
        const double order = i + (1.5 * s);
        const Complex wanted = riccati * Complex(cyl_bessel_j(order, x), cyl_neumann(order, x));
        INFO("s ", s, ", x ", x, ", order ", order);
        CHECK(gap(detail::to_complex(host.at<double>(i)), wanted) < 2e-13);
      }
    }
  }
}

TEST_CASE("the outgoing seed is K, on both sides of the change of method") {
  for (const double x : {1e-9, 0.5, 2.99, 3.01, 8.0, 300.0}) {
    CAPTURE(x);
    const auto seed = detail::outgoing_seed(detail::Split<double>(x), 0);
    CHECK(gap(seed.u.re, std::exp(x) * cyl_bessel_k(0, x)) < 1e-13);
    CHECK(gap(seed.w.re, -x * std::exp(x) * cyl_bessel_k(1, x)) < 1e-13);
  }
}

TEST_CASE("the continued fraction gives J′/J at any real order") {
  for (const auto& [order, z] : {std::pair{0.01, 1.0}, {2.5, 1.7}, {14.2, 10.0}, {130.7, 92.0}}) {
    const auto y = detail::regular_of_order(order * order, z * z, 0);
    CHECK(gap(y.w / y.u, order - (z * cyl_bessel_j(order + 1, z) / cyl_bessel_j(order, z))) <
          1e-13);
  }
}

TEST_CASE("a shell of fractional order on a conductor has its closed form") {
  Stack stack = sized({{3_m}, {7_m, {2.25, {0.3, 1.0, 1.0}}}});
  stack.conductor = pec;
  on_each_instruction_set([&](InstructionSet set) {
    const auto response = solve<Cylinder2D>(stack, Polarization::tm, {.instruction_set = set});
    for (int n = 0; n < 16; ++n) {
      const double order = n / std::sqrt(0.3);
      const auto field = [&](double shift) {
        return (cyl_bessel_j(order + shift, 10.5) * cyl_neumann(order, 4.5)) -
               (cyl_neumann(order + shift, 10.5) * cyl_bessel_j(order, 4.5));
      };
      const double rate = order - n - (10.5 * field(1) / field(0));
      const double regular = (rate * cyl_bessel_j(n, 7.0)) + (7 * cyl_bessel_j(n + 1, 7.0));
      const double singular = (rate * cyl_neumann(n, 7.0)) + (7 * cyl_neumann(n + 1, 7.0));
      CAPTURE(n);
      CHECK(std::abs(response.coefficients().co(n) + regular / Complex(regular, -singular)) <
            1e-13);
    }
  });
}
