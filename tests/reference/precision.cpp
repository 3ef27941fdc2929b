// The solver's templates on a multiprecision scalar. The digits are from `solve_exactly` in
// oracle/series.py, which gives the same at 60 and at 90 digits.
#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cloak/scatterer.hpp>

namespace {

using namespace cloak;
using namespace cloak::literals;
using Wide = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<40>,
                                           boost::multiprecision::et_off>;

constexpr Frequency unit_wavenumber = wavelength(metres(6.283185307179586));
constexpr Options all_digits{.accuracy = 1e-33};

double error(const Wide& got, const char* wanted) {
  return static_cast<double>(abs(got / Wide(wanted) - 1));
}

TEST_CASE("a hyperbolic shell, whose orders are imaginary, to 30 digits") {
  const Uniaxial shell{Tensor::uniaxial(-0.05, 3), Tensor::uniaxial(-0.3, 1)};
  const Scatterer<Sphere3D, Uniaxial> body{{1_m, pec}, {{2_m, shell}}};
  const auto response = body.solve<Wide>(unit_wavenumber, {}, all_digits);
  CHECK(error(response.scattering(), "35.3713294715378562690875618303678249") < 1e-30);
  CHECK(error(response.backscatter(), "7.36280302657859091276447432656113486") < 1e-30);
}

TEST_CASE("a lossy negative shell in a magnetic host, to 30 digits") {
  const Scatterer<Sphere3D, Isotropic> body{
      {metres(1.9), Isotropic{.eps = {4, -0.2}}},
      {{metres(2.8), {.eps = {-4, -0.1}, .mu = {-2, -0.05}}}, {metres(3.8), {2.2, 1.5}}},
      {.host = Isotropic{1.7, 1.2}}};
  const auto response = body.solve<Wide>(unit_wavenumber, {}, all_digits);
  CHECK(error(response.scattering(), "138.029918363033201580748577978026551") < 1e-30);
  CHECK(error(response.extinction(), "172.052831232091613094204107867990519") < 1e-30);
  CHECK(error(response.backscatter(), "14.6339475826685641526986895525090727") < 1e-30);
}

}  // namespace
