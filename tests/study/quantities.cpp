// Each quantity is what a single response gives, in whichever study it is read.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "cloak/study/bandwidth.hpp"
#include "cloak/study/design_sweep.hpp"
#include "cloak/study/sweep.hpp"
#include "cloak/study/tolerance.hpp"
#include "support/checks.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

template <Geometry G>
Scatterer<G> coated(double thickness = 0.004, Convention convention = Convention::engineering) {
  const double loss = convention == Convention::physics ? 1 : -1;
  return {{1_cm, Isotropic{.eps = Complex(3, 0.2 * loss)}},
          {{1_cm + metres(thickness), Isotropic{.eps = Complex(6, loss)}}},
          {.host = Isotropic{.eps = 1.5}, .convention = convention}};
}

/// The values of quantities, beside those that a response gives for them.
struct Comparison {
  std::vector<Quantity> of;
  std::vector<std::vector<double>> wanted;

  void add(const Quantity& quantity, std::vector<double> values) {
    of.push_back(quantity);
    wanted.push_back(std::move(values));
  }
  void add_complex(const Quantity& quantity, Complex value) {
    add(quantity, {value.real(), value.imag()});
  }

  void check(const QuantityValues& results, std::size_t point) const {
    for (std::size_t k = 0; k < of.size(); ++k) {
      CAPTURE(k);
      const std::span<const double> got = results.at(point, k);
      REQUIRE(got.size() == wanted[k].size());
      double size = 0;
      for (const double value : wanted[k]) size += std::abs(value);
      for (std::size_t i = 0; i < got.size(); ++i)
        CHECK(std::abs(got[i] - wanted[k][i]) <= 1e-9 * size);
    }
  }
};

double sum_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

TEST_CASE("a sphere's quantities are its response's, in packs and one by one") {
  for (const Convention convention : {Convention::engineering, Convention::physics}) {
    const auto body = coated<Sphere3D>(0.004, convention);
    const auto frequencies = linspace(4_GHz, 12_GHz, 20);
    const auto r = body.solve(frequencies[13]);
    const auto bare = body.bare().solve(frequencies[13]);
    const Angle a = 50_deg;
    Comparison all;
    all.add(Quantity::backscatter().efficiency(), {r.efficiencies().backscatter});
    all.add(Quantity::albedo(), {r.scattering() / r.extinction()});
    all.add(Quantity::asymmetry(), {r.asymmetry()});
    all.add(Quantity::radiation_pressure(), {r.radiation_pressure()});
    all.add(Quantity::gain(), {body.gain(frequencies[13])});
    all.add(Quantity::asymmetry().bare(), {bare.asymmetry()});
    all.add(Quantity::extinction().efficiency().bare(), {bare.efficiencies().extinction});
    all.add(Quantity::backscatter().reduction().decibels(),
            {10 * std::log10(bare.backscatter() / r.backscatter())});
    all.add(Quantity::bistatic({a, 180_deg}, PatternPart::e_plane),
            {r.bistatic(a).e_plane, r.backscatter()});
    all.add(Quantity::bistatic({0_deg, a}, PatternPart::h_plane)[1], {r.bistatic(a).h_plane});
    all.add(Quantity::mueller({a}, MuellerElement::s12), {r.mueller(a).s12});
    all.add(Quantity::mueller({a}, MuellerElement::s33), {r.mueller(a).s33});
    all.add(Quantity::mueller({a}, MuellerElement::s34), {r.mueller(a).s34});
    all.add_complex(Quantity::amplitude({a}, AmplitudePart::s2), r.amplitude(a).s2);
    all.add_complex(Quantity::coefficients(CoefficientPart::b, 3)[1], r.coefficients().b(2));
    all.check(sweep(body, {all.of, frequencies}), 13);

    const Point p{0.012, 0, 0.003};
    const Field field = r.field(p);
    all.add_complex(Quantity::field({p})[2], field.e[2]);
    all.add(Quantity::enhancement({p}),
            {std::norm(field.e[0]) + std::norm(field.e[1]) + std::norm(field.e[2])});
    all.add(Quantity::layer_absorption(0, 1), r.layer_absorption());
    all.check(sweep(body, {all.of, frequencies}), 13);
    all.check(read_quantities(all.of, r, &bare), 0);
  }
}

TEST_CASE("a cylinder's quantities are its response's, under each incidence") {
  const auto body = coated<Cylinder2D>(0.004, Convention::physics);
  const std::vector<Incidence> waves{{Polarization::te}, {JonesVector{1, Complex(0, 1)}, 60_deg}};
  for (std::size_t w = 0; w < waves.size(); ++w) {
    const auto r = body.solve(9_GHz, waves[w]);
    Comparison all;
    all.add_complex(Quantity::blockage_width(), r.blockage_width());
    all.add(Quantity::bistatic({70_deg}), {r.bistatic(70_deg).co + r.bistatic(70_deg).cross});
    all.add_complex(Quantity::amplitude({70_deg}, AmplitudePart::cross), r.amplitude(70_deg).cross);
    all.add_complex(Quantity::coefficients(CoefficientPart::co, 2)[0], r.coefficients().co(-2));
    all.add(41 * Quantity::multipoles(0, 40).mean(), {r.scattering()});
    all.add(41 * Quantity::multipoles(0, 40, CrossSection::absorption).mean(), {r.absorption()});
    all.check(sweep(body, {all.of, {8_GHz, 9_GHz}, waves}), (2 * w) + 1);
  }
}

TEST_CASE("a sphere's multipoles add up, and a small one is an electric dipole") {
  const auto of = [](MultipoleType type) {
    return Quantity::multipoles(1, 30, CrossSection::extinction, type);
  };
  const QuantityValues got =
      sweep(coated<Sphere3D>(),
            {{Quantity::extinction(), of(MultipoleType::electric), of(MultipoleType::magnetic)},
             {10_GHz, 1_MHz}});
  CHECK(checks::gap(sum_of(got.at(0, 1)) + sum_of(got.at(0, 2)), got.at(0)[0]) < 1e-10);
  CHECK(checks::gap(got.at(1, 1)[0], got.at(1)[0]) < 1e-5);
}

TEST_CASE("the Legendre moments rebuild the phase function") {
  const std::vector angles{0_deg, 33_deg, 120_deg, 180_deg};
  const QuantityValues got =
      sweep(coated<Sphere3D>(), {{Quantity::legendre(70), Quantity::phase_function(angles),
                                  Quantity::asymmetry(), Quantity::legendre(3)},
                                 {25_GHz, 1_kHz}});
  const std::span<const double> moments = got.at(0);
  CHECK(moments[0] == 1);
  CHECK(checks::gap(moments[1], got.at(0, 2)[0]) < 1e-11);
  CHECK(checks::gap(moments[3], got.at(0, 3)[3]) < 1e-13);
  for (std::size_t k = 0; k < angles.size(); ++k) {
    const double x = std::cos(angles[k].radians());
    double sum = 0;
    double before = 0;
    double now = 1;
    for (std::size_t l = 0; l < moments.size(); ++l) {
      const auto n = static_cast<double>(l);
      sum += ((2 * n) + 1) * moments[l] * now;
      before = std::exchange(now, ((((2 * n) + 1) * x * now) - (n * before)) / (n + 1));
    }
    CHECK(checks::gap(sum, got.at(0, 1)[k]) < 1e-9);
  }
  CHECK(checks::gap(got.at(1)[2], 0.1) < 1e-9);  // Rayleigh's ¾ (1 + cos² θ).
}

TEST_CASE("a failed point of a design's sweep loses no other") {
  const Design design({{.name = "t", .value = 0.004}},
                      [](Values v) { return coated<Sphere3D>(v[0]); });
  const QuantityValues got = sweep(design, design.values(),
                                   {.of = {Quantity::gain()},
                                    .frequencies = {5_GHz},
                                    .parameters = {{"t", {0.002, -0.002, 0.003}}}});
  REQUIRE(got.failures.size() == 1);
  CHECK(got.failures[0].index == 1);
  CHECK(std::isnan(got.at(1)[0]));
  CHECK(checks::gap(got.at(2)[0], coated<Sphere3D>(0.003).gain(5_GHz)) < 1e-10);
}

TEST_CASE("a quantity of the other geometry is refused") {
  checks::refused([] { return sweep(coated<Cylinder2D>(), {{Quantity::asymmetry()}, {1_GHz}}); },
                  Cause::invalid_input, {"asymmetry", "sphere"});
  checks::refused([] { return Quantity::blockage_width() * 2; }, Cause::invalid_input,
                  {"complex", "abs()"});
}

TEST_CASE("a band of less backscatter ends where its threshold is met") {
  const Scatterer<Sphere3D> body({3_cm, pec}, {{3.2_cm, Isotropic{{12, -0.4}, {1.5, -1}}}});
  const auto reduction = [&](Frequency f) {
    return body.bare().solve(f).backscatter() / body.solve(f).backscatter();
  };
  const Band band = bandwidth(
      body, {.frequency = 9_GHz, .of = Quantity::backscatter(), .band = {.min_gain = 10}});
  REQUIRE(band.lower_edge == Edge::crossing);
  CHECK(checks::gap(band.gain, reduction(9_GHz)) < 1e-9);
  CHECK(checks::gap(reduction(band.lower), 10) < 1e-8);
  CHECK(checks::gap(reduction(band.upper), 10) < 1e-8);

  const Band floor = bandwidth(body, {.frequency = 9_GHz,
                                      .of = Quantity::backscatter().reduction().decibels(),
                                      .limit = 10,
                                      .goal = Goal::maximize});
  CHECK(checks::gap(floor.relative, band.relative) < 1e-8);
}

TEST_CASE("a tolerance study combines a quantity over its waves") {
  const Design design({{.name = "t", .value = 0.004}},
                      [](Values v) { return coated<Sphere3D>(v[0]); });
  const auto frequencies = linspace(4_GHz, 8_GHz, 19);
  const auto worst_at = [&](double t) {
    const std::vector<double> all =
        sweep(coated<Sphere3D>(t), {{Quantity::albedo()}, frequencies}).column();
    return *std::ranges::min_element(all);
  };
  const ToleranceSummary got = tolerance_study(design, design.values(),
                                               {.tolerance = {.samples = 1000},
                                                .of = Quantity::albedo(),
                                                .limit = worst_at(0.00404),
                                                .frequencies = frequencies,
                                                .combine = Combine::worst,
                                                .goal = Goal::maximize});
  CHECK(checks::gap(got.nominal, worst_at(0.004)) < 1e-10);
  const bool rises = worst_at(0.00408) > got.nominal;
  CHECK(checks::gap(got.max, worst_at(rises ? 0.00408 : 0.00392)) < 1e-4);
  CHECK(std::abs(*got.yield - (rises ? 0.25 : 0.75)) < 0.05);
}
