#include "cloak/study/bandwidth.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "cloak/study/sweep.hpp"
#include "cloak/transform/cai.hpp"
#include "cloak/transform/linear.hpp"
#include "cloak/transform/schurig.hpp"
#include "study/rings.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

template <class T>
Scatterer<Cylinder2D, Dispersive, T> resonators(ResonatorModel model, double ratio, double loss) {
  return {{sipus::inner, pec},
          {.radius = sipus::outer, .layers = 10, .dispersion = {model, 8.5_GHz, ratio, loss}}};
}

auto schurig(double ratio = 1.02, double loss = 0) {
  return resonators<Schurig>(ResonatorModel::lorentz, ratio, loss);
}

auto cai(double loss = 0) { return resonators<Cai>(ResonatorModel::drude, 1.02, loss); }

double percent(Frequency edge) { return 100 * (edge / 8.5_GHz - 1); }

/// The edges are from an independent solver, in per cent and rounded to four places.
void check_band(const Band& band, double lower, double upper) {
  CHECK(band.lower_edge == Edge::crossing);
  CHECK(band.upper_edge == Edge::crossing);
  CHECK(std::abs(percent(band.lower) - lower) <= 0.5e-4);
  CHECK(std::abs(percent(band.upper) - upper) <= 0.5e-4);
  CHECK(std::abs(100 * band.relative - (upper - lower)) <= 1e-4);
}

/// The broad band ends at `lower`, but a narrow resonance may break it sooner.
void check_broken_band(const Band& band, double lower, double upper) {
  CHECK(band.lower_edge == Edge::among_resonances);
  CHECK(band.upper_edge == Edge::crossing);
  CHECK(percent(band.lower) >= lower - 0.5e-4);
  CHECK(percent(band.lower) < 0);
  CHECK(std::abs(percent(band.upper) - upper) <= 0.5e-4);
}

}  // namespace

TEST_CASE("lossy cloaks have two sharp band edges") {
  check_band(bandwidth(schurig(1.02, 0.001), 8.5_GHz), -0.1064, 0.1137);
  check_band(bandwidth(cai(0.001), 8.5_GHz, Polarization::te), -0.8438, 1.2381);
}

TEST_CASE("a lossless cloak's lower edge lies among its rings' resonances") {
  check_broken_band(bandwidth(schurig(), 8.5_GHz), -0.0439, 0.0878);
  check_broken_band(bandwidth(schurig(1.5), 8.5_GHz), -0.6154, 1.1581);
  check_broken_band(bandwidth(cai(), 8.5_GHz, Polarization::te), -0.3718, 1.2047);
  const auto optimised = sipus::Rings{.loss = 0}.build<Dispersive>(sipus::table_4_4);
  check_broken_band(bandwidth(optimised, 8.5_GHz), -0.0224, 0.0376);
}

TEST_CASE("the band of Table 3.1, whose rings are given by their poles and zeros") {
  constexpr std::array zeros{8.4901, 8.4344, 8.3657, 8.2953, 8.2237,
                             8.1597, 8.0932, 8.0336, 7.9804, 7.9258};
  constexpr std::array poles{3.98772, 4.89096, 5.35577, 5.63920, 5.80921,
                             5.95249, 6.02870, 6.09923, 6.16397, 6.20024};
  const auto model = schurig();
  std::vector<Layer<Dispersive>> rings(model.layers().begin(), model.layers().end());
  for (std::size_t i = 0; i < rings.size(); ++i) {
    rings[i].medium.mu.r = Lorentz{poles.at(i) * 1_GHz, zeros.at(i) * 1_GHz};
  }
  const Scatterer<Cylinder2D, Dispersive> body{{sipus::inner, pec}, rings};
  check_broken_band(bandwidth(body, 8.5_GHz), -0.6940, 1.0788);  // NOLINT(*-std-numbers)
}

TEST_CASE("the edges are roots, whatever the resolution and the threads") {
  const auto body = schurig(1.02, 0.001);
  const Band coarse = bandwidth(body, 8.5_GHz, Polarization::tm, {1e-3, 1.5}, {}, {.threads = 1});
  const Band fine = bandwidth(body, 8.5_GHz, Polarization::tm, {1e-5, 1.5});
  CHECK(coarse.resolution == 1e-3);
  CHECK(coarse.relative == doctest::Approx(fine.relative).epsilon(1e-9));
  CHECK(body.gain(fine.lower) == doctest::Approx(1.5).epsilon(1e-8));
  CHECK(body.gain(fine.upper) == doctest::Approx(1.5).epsilon(1e-8));
  CHECK(fine.gain == doctest::Approx(body.gain(8.5_GHz)));
}

TEST_CASE("a finer scan finds a resonance that a coarse one steps over") {
  const Band coarse = bandwidth(cai(), 8.5_GHz, Polarization::te, {.resolution = 3e-4});
  const Band fine = bandwidth(cai(), 8.5_GHz, Polarization::te, {.resolution = 1e-6});
  CHECK(fine.lower > coarse.lower);
  CHECK(cai().gain(fine.lower, Polarization::te) == doctest::Approx(1).epsilon(1e-3));
}

TEST_CASE("a band may be missing, endless or cancelled") {
  const Band none = bandwidth(schurig(), 8.52_GHz);
  CHECK(none.lower_edge == Edge::no_band);
  CHECK(none.relative == 0);
  CHECK(none.gain < 1);

  const Scatterer<Sphere3D, Uniaxial, Linear> sphere{{1_cm, pec}, {.radius = 2_cm, .layers = 5}};
  const Band endless = bandwidth(sphere, 8_GHz, {}, {.resolution = 0.01, .range = 1.25});
  CHECK(endless.lower_edge == Edge::out_of_range);
  CHECK(endless.upper_edge == Edge::out_of_range);
  CHECK(endless.relative == doctest::Approx(1.25 - 0.8));

  const RunOptions impatient{.progress = [](Progress p) { return p.done < 20; }};
  const Band cancelled = bandwidth(sphere, 8_GHz, {}, {}, {}, impatient);
  CHECK(cancelled.lower_edge == Edge::cancelled);
  CHECK(cancelled.lower < 8_GHz);
}

TEST_CASE("bad band options are refused") {
  const auto with = [](BandOptions band) { bandwidth(schurig(), 8.5_GHz, Incidence{}, band); };
  CHECK_THROWS_WITH_AS(with({.resolution = 0}), doctest::Contains("resolution"), Error);
  CHECK_THROWS_WITH_AS(with({.min_gain = -1}), doctest::Contains("min_gain"), Error);
  CHECK_THROWS_WITH_AS(with({.range = 1}), doctest::Contains("range"), Error);
}

TEST_CASE("a band warns of a constant below 1 that the wave meets, and of a scan that ended") {
  const auto warnings = [](const Uniaxial& coat, Polarization wave) {
    const Scatterer<Cylinder2D, Uniaxial> body({1_cm, pec}, {{2_cm, coat}});
    return bandwidth(body, 1_GHz, wave, {.resolution = 0.1, .min_gain = 1e-9}).warnings;
  };
  const Uniaxial coat{2, {0.5, 1, 1}};
  const std::vector<std::string> met = warnings(coat, Polarization::tm);
  REQUIRE(met.size() == 2);
  CHECK(met[0].starts_with("layer 1 has mu_r = 0.5 at every frequency"));
  CHECK(met[1].starts_with("the scan ended"));
  CHECK(warnings(coat, Polarization::te).size() == 1);
  CHECK(warnings({2, 0.99999}, Polarization::tm).size() == 1);
}

TEST_CASE("long strides end at the same break as a scan of every step") {
  // The coat's narrow resonances break a band that is otherwise wide.
  const Scatterer<Cylinder2D> body({1_cm, pec}, {{2_cm, Isotropic{.eps = {12, -1e-3}}}});
  const BandStudy<Cylinder2D> study{.frequency = 7.9_GHz,
                                    .limit = 1.2 * body.solve(7.9_GHz).scattering()};
  const Band band = bandwidth(body, study);
  for (const Frequency edge : {band.lower, band.upper}) {
    CHECK(body.solve(edge).scattering() == doctest::Approx(*study.limit).epsilon(1e-7).scale(0));
  }
  const auto steps = static_cast<std::size_t>(band.relative / 1e-5);
  REQUIRE(steps > 500);
  const auto inside = logspace(band.lower * (1 + 1e-9), band.upper * (1 - 1e-9), steps);
  double most = 0;
  for (const CrossSections& all : sweep(body, inside).cross_sections)
    most = std::max(most, all.scattering);
  CHECK(most < *study.limit);
}
