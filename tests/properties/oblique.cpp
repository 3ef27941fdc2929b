#include "properties/draws.hpp"

namespace {

template <class Check>
void for_each_rod(std::uint64_t count, const Check& check) {
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    CAPTURE(seed);
    Draw draw(seed, Loss::some);
    CHECK_NOTHROW(check(draw.problem<Cylinder2D>(true, seed % 20 == 19)));
  }
}

Response<Cylinder2D> lit(const Problem<Cylinder2D>& problem, JonesVector wave, Angle theta) {
  return solve<Cylinder2D>(problem.stack, Incidence{wave, theta}, tight);
}

TEST_CASE("reciprocity: TM turns into TE as TE turns into TM") {
  for_each_rod(500, [](const Problem<Cylinder2D>& problem) {
    const Modes from_tm = modes_of(lit(problem, Polarization::tm, problem.incidence.theta));
    const Modes from_te = modes_of(lit(problem, Polarization::te, problem.incidence.theta));
    Modes wanted = from_tm;
    for (std::size_t n = 0; n < std::min(wanted.size(), from_te.size()); ++n) {
      wanted[n][1] = from_te[n][1];
    }
    CHECK(distance(from_tm, wanted) < tolerance);
  });
}

TEST_CASE("the angle 180 - theta, like the order -n, only turns the cross-polarised sign") {
  for_each_rod(500, [](const Problem<Cylinder2D>& problem) {
    const auto response = solved(problem);
    Modes wanted = modes_of(response);
    for (auto& mode : wanted) mode[1] = -mode[1];
    const auto& [wave, theta] = problem.incidence;
    CHECK(distance(modes_of(lit(problem, wave, 180_deg - theta)), wanted) < tolerance);
    CHECK(response.coefficients().co(-1) == wanted[1][0]);
    CHECK(response.coefficients().cross(-1) == wanted[1][1]);
  });
}

TEST_CASE("a mixed wave is the sum of its parts") {
  for_each_rod(100, [](const Problem<Cylinder2D>& problem) {
    for (const Angle theta : {problem.incidence.theta, 90_deg}) {
      const Complex a(0.6);
      const Complex b(0.48, 0.64);
      const auto mixed = lit(problem, {5.0 * a, 5.0 * b}, theta);
      const auto first = lit(problem, Polarization::tm, theta);
      const auto second = lit(problem, Polarization::te, theta);
      CHECK(gap(mixed.scattering(), 0.36 * first.scattering() + 0.64 * second.scattering()) <
            tolerance);
      CHECK(gap(mixed.extinction(), 0.36 * first.extinction() + 0.64 * second.extinction()) <
            tolerance);
      const Point p = point_at<Cylinder2D>(problem.stack.regions.back().radius * 0.999);
      Field sum = first.field(p);
      const Field other = second.field(p);
      for (std::size_t i = 0; i < 3; ++i) {
        sum.e[i] = a * sum.e[i] + b * other.e[i];
        sum.eta0_h[i] = a * sum.eta0_h[i] + b * other.eta0_h[i];
      }
      CHECK(distance(mixed.field(p), sum) < tolerance);
    }
  });
}

TEST_CASE("the answer tends to that of normal incidence") {
  for_each_rod(300, [](const Problem<Cylinder2D>& problem) {
    const JonesVector wave = problem.incidence.polarization;
    const auto normal = lit(problem, wave, 90_deg);
    CHECK(distance(lit(problem, wave, degrees(std::nextafter(90.0, 0.0))), normal) < tolerance);
    // The cross-polarised part grows with the tilt, and so the power with its square.
    CHECK(gap(lit(problem, wave, 90.0000001_deg).scattering(), normal.scattering()) < tolerance);
  });
}

TEST_CASE("nothing happens where a region's radial wavenumber passes through zero") {
  for (const std::size_t region : {0U, 1U, 2U}) {
    for (const Polarization wave : {Polarization::tm, Polarization::te}) {
      const auto with = [&](double eps) {
        Problem<Cylinder2D> problem{
            {unit_wavenumber, {{1_m, {3, 1}}, {9_m, {2, 1}}, {10_m, {4, 1}}}}, {wave, 60_deg}};
        problem.stack.regions[region].material.eps = eps;
        return modes_of(solved(problem));
      };
      const Modes on_it = with(0.25);  // cos² 60°
      for (const double step : {1e-16, 1e-13, 1e-10, 1e-8}) {
        INFO("region ", region, ", step ", step);
        Modes mean = with(0.25 + step);
        const Modes below = with(0.25 - step);
        for (std::size_t n = 0; n < std::min(mean.size(), below.size()); ++n) {
          mean[n] = {(mean[n][0] + below[n][0]) / 2.0, (mean[n][1] + below[n][1]) / 2.0};
        }
        CHECK(distance(mean, on_it) < tolerance);
      }
    }
  }
}

TEST_CASE("near grazing, a lossless rod still conserves power and is reciprocal") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Draw draw(seed, Loss::none);
    const auto problem = draw.problem<Cylinder2D>(true, false);
    const Angle theta = degrees(draw.logarithmic(1e-6, 1));
    const auto first = lit(problem, Polarization::tm, theta);
    const auto second = lit(problem, Polarization::te, theta);
    const double size = std::sqrt(first.scattering());
    CHECK(std::abs(2 * first.blockage_width().real() - first.scattering()) < tolerance * size);
    CHECK(std::abs(first.coefficients().cross(1) - second.coefficients().cross(1)) <
          tolerance * size);
  }
}

/// Checks that a ten-ring cloak helps from normal incidence down to `lowest`, and no further.
template <class T>
void check_lowest_useful_angle(Polarization wave, Angle lowest) {
  const Scatterer<Cylinder2D, Uniaxial, T> rings{{2.71_cm, pec}, {.radius = 5.89_cm, .layers = 10}};
  const auto gain = [&](Angle theta) { return rings.gain(8.5_GHz, Incidence{wave, theta}); };
  for (Angle theta = lowest; theta < 90_deg; theta = theta + 0.5_deg) CHECK(gain(theta) > 1);
  CHECK(gain(lowest - 0.01_deg) < 1);
}

TEST_CASE("the lowest useful angles, to a hundredth of a degree") {
  check_lowest_useful_angle<Schurig>(Polarization::tm, 68.41_deg);
  check_lowest_useful_angle<Cai>(Polarization::te, 76.44_deg);
}

}  // namespace
