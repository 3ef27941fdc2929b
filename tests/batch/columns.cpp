// Column batches against single solves, which share no kernel with them beyond the recurrences.
#include <array>
#include <cloak/cloak.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

#include "kernel/common.hpp"

namespace {

constexpr std::size_t many = 61;  // Not a whole number of packs.

/// What varies among the families of bodies below.
struct Family {
  std::size_t regions = 3;
  double least = 0.05, most = 30;  ///< Size parameters
  double loss = 0.05;
  bool wall = false, magnetic = false, anisotropic = false, oblique = false, physics = false;
};

constexpr std::array<Family, 10> families{
    {{.regions = 1},
     {.regions = 1, .least = 100, .most = 400, .loss = 0.01},
     {.regions = 1, .least = 100, .most = 400, .loss = 0},
     {.regions = 1, .loss = 9, .magnetic = true},
     {},
     {.regions = 12, .loss = 0},
     {.wall = true, .magnetic = true, .physics = true},
     {.most = 8, .anisotropic = true},
     {.most = 8, .loss = 0, .wall = true, .anisotropic = true},
     {.most = 8, .anisotropic = true, .oblique = true}}};

/// A family's numbers, in tables with a row for each point, and in a scrambled order of size.
template <Geometry G>
struct Bodies {
  std::vector<double> radii, wavelengths, hosts, thetas;
  std::vector<Complex> eps, mu, te;
  ProblemColumns columns;

  explicit Bodies(const Family& family) {
    const double sign = family.physics ? 1 : -1;
    for (std::size_t point = 0; point < many; ++point) {
      const auto i = static_cast<double>(point);
      const double size =
          family.least * std::pow(family.most / family.least, std::fmod(i * 0.618, 1));
      wavelengths.push_back(2 * std::numbers::pi * (1 + (i / 1000)));
      hosts.push_back(1 + (i / 200));
      thetas.push_back(family.oblique ? 20 + (2.2 * i) : 90);
      te.emplace_back(double(point % 2), double(point % 2) / 2);
      for (std::size_t k = 0; k < family.regions; ++k) {
        radii.push_back(size * double(k + 2) / double(family.regions + 1));
        eps.emplace_back(4 + (1.5 * std::sin(i + double(k))),
                         sign * family.loss * double(point % 5));
        mu.emplace_back(family.magnetic ? 1.3 + (i / 300) : 1, family.magnetic ? sign * 0.02 : 0);
      }
    }
    columns = {.points = many,
               .wavelength = wavelengths,
               .host = {hosts},
               .convention = family.physics ? Convention::physics : Convention::engineering};
    if (family.wall) columns.conductor = pec;
    if (G::dimensions == 2) columns.incidence = {1, te, thetas};
    const auto stride = static_cast<std::ptrdiff_t>(family.regions);
    for (std::size_t k = 0; k < family.regions; ++k) {
      const InputColumn<Complex> own(&eps[k], stride);
      columns.regions.push_back({{&radii[k], stride}, own, InputColumn<Complex>(&mu[k], stride)});
      if (family.anisotropic && k == 1) columns.regions[k].eps = TensorColumns::uniaxial(0.7, own);
    }
  }

  [[nodiscard]] Problem<G> problem(std::size_t i) const {
    Problem<G> one{{wavelength(metres(wavelengths[i])),
                    {},
                    columns.conductor,
                    {hosts[i]},
                    columns.convention}};
    for (const RegionColumns& region : columns.regions) {
      const auto tensor = [i](const TensorColumns& t) { return Tensor{t.r[i], t.phi[i], t.z[i]}; };
      one.stack.regions.push_back(
          {metres(region.radius[i]), {tensor(region.eps), tensor(region.mu)}});
    }
    if constexpr (G::dimensions == 2) one.incidence = {{1, te[i]}, degrees(thetas[i])};
    return one;
  }
};

constexpr std::array<Angle, 3> directions{0_deg, 50_deg, 140_deg};

/// Room for everything that can be differentiated.
template <Geometry G>
struct Results {
  std::vector<double> numbers = std::vector<double>(5 * many);
  std::vector<Complex> first = std::vector<Complex>(many * directions.size());
  std::vector<Complex> second = first;

  ResultColumns columns() {
    ResultColumns out{{numbers.data(), 5}, {&numbers[1], 5}, {&numbers[2], 5}, {&numbers[3], 5}};
    if (G::dimensions == 3) out.asymmetry = {&numbers[4], 5};
    (G::dimensions == 3 ? out.s1 : out.co) = first;
    (G::dimensions == 3 ? out.s2 : out.cross) = second;
    return out;
  }

  /// The largest error against a response or a derivative, relative to the size of its kind.
  template <class Wanted>
  [[nodiscard]] double error(std::size_t i, const Wanted& wanted, const Response<G>& whole,
                             double per) const {
    const auto [scattering, extinction, absorption, backscatter] = wanted.cross_sections();
    const std::array all{scattering, extinction, absorption, backscatter};
    double worst = 0;
    const auto note = [&](auto got, auto want, double size) {
      const double off = std::abs(got - want) / (std::abs(want) + size * per);
      worst = std::isnan(off) ? HUGE_VAL : std::max(worst, off);
    };
    for (std::size_t k = 0; k < 4; ++k) note(numbers[(5 * i) + k], all[k], whole.extinction());
    if constexpr (G::dimensions == 3) note(numbers[(5 * i) + 4], wanted.asymmetry(), 1);
    const auto [forward, ignored] = whole.amplitude(0_deg);
    for (std::size_t k = 0; k < directions.size(); ++k) {
      const auto [one, other] = wanted.amplitude(directions[k]);
      note(first[(directions.size() * i) + k], one, std::abs(forward));
      note(second[(directions.size() * i) + k], other, std::abs(forward));
    }
    return worst;
  }
};

}  // namespace

TEST_CASE_TEMPLATE("columns give what single solves do", G, Sphere3D, Cylinder2D) {
  constexpr int orders = 4;
  constexpr int lowest = G::dimensions == 3 ? 1 : -orders;
  constexpr std::size_t width = orders - lowest + 1;
  for (const Family& family : families) {
    INFO("family ", &family - families.data());
    const Bodies<G> bodies(family);
    std::vector<Response<G>> wanted;
    for (std::size_t i = 0; i < many; ++i) {
      const Problem<G> one = bodies.problem(i);
      wanted.push_back(solve<G>(one.stack, one.incidence, {.accuracy = 1e-13}));
    }
    on_each_instruction_set([&](InstructionSet set) {
      Results<G> got;
      std::vector<Complex> first(many * width);
      std::vector<Complex> second(many * width);
      std::vector<double> estimates(many);
      OutputColumns out{got.columns(), {directions.begin(), directions.end()}, {orders}, estimates};
      (G::dimensions == 3 ? out.coefficients.a : out.coefficients.co) = first;
      // This one is stored order after order.
      (G::dimensions == 3 ? out.coefficients.b : out.coefficients.cross) =
          OutputColumn<Complex>(second.data(), 1, many);
      REQUIRE(solve_columns<G>(bodies.columns, out, {.instruction_set = set}).failed == 0);
      for (std::size_t i = 0; i < many; ++i) {
        INFO("point ", i);
        CHECK(got.error(i, wanted[i], wanted[i], 1) < 1e-10);
        CHECK((estimates[i] > 0 && estimates[i] < 2e-10));
        const auto& c = wanted[i].coefficients();
        double off = 0;
        for (int n = lowest; n <= orders; ++n) {
          const auto k = static_cast<std::size_t>(n - lowest);
          if constexpr (G::dimensions == 3) {
            off += std::abs(first[(i * width) + k] - c.a(n)) +
                   std::abs(second[i + (k * many)] - c.b(n));
          } else {
            off += std::abs(first[(i * width) + k] - c.co(n)) +
                   std::abs(second[i + (k * many)] - c.cross(n));
          }
        }
        CHECK(off < 1e-10);
      }
    });
  }
}

TEST_CASE_TEMPLATE("columns give the derivatives that single gradients do", G, Sphere3D,
                   Cylinder2D) {
  for (const Family& family : families) {
    INFO("family ", &family - families.data());
    const Bodies<G> bodies(family);
    const std::size_t last = family.regions - 1;
    OutputColumns out{.angles = {directions.begin(), directions.end()},
                      .derivatives = {{0, Variable::eps},
                                      {0, Variable::eps, Complex(0, 1)},
                                      {0, Variable::radius},
                                      {last, Variable::radius},
                                      {last, Variable::mu, bodies.te}}};
    if (last > 0) {
      out.derivatives.insert(out.derivatives.end(),
                             {{1, Variable::eps_r}, {1, Variable::eps_t}, {last, Variable::mu_r}});
    }
    std::vector<Results<G>> got(out.derivatives.size() + 1);
    for (std::size_t k = 0; k < out.derivatives.size(); ++k)
      out.derivatives[k].results = got[k].columns();
    out.frequency_derivative = got.back().columns();
    std::vector<Gradient<G>> wanted;
    for (std::size_t i = 0; i < many; ++i) {
      const Problem<G> one = bodies.problem(i);
      wanted.push_back(gradient<G>(one.stack, one.incidence));
    }
    on_each_instruction_set([&](InstructionSet set) {
      REQUIRE(solve_columns<G>(bodies.columns, out, {.instruction_set = set}).failed == 0);
      for (std::size_t i = 0; i < many; ++i) {
        const Response<G>& whole = wanted[i].response();
        const double radius = whole.stack().regions[last].radius.metres();
        for (std::size_t k = 0; k < out.derivatives.size(); ++k) {
          INFO("point ", i, ", derivative ", k);
          const DerivativeColumns& one = out.derivatives[k];
          CHECK(got[k].error(i,
                             wanted[i].with_respect_to(one.region, one.variable, one.direction[i]),
                             whole, one.variable == Variable::radius ? 1 / radius : 1) < 1e-8);
        }
        CHECK(got.back().error(i, wanted[i].with_respect_to_frequency(), whole,
                               1 / whole.stack().frequency.hertz()) < 1e-8);
      }
    });
  }
}

TEST_CASE("the derivative of the asymmetry is that of its differences") {
  Stack stack = sized({{2_m, {Complex(3, -0.2)}}, {3_m, {2.0}}});
  const auto slopes = gradient<Sphere3D>(stack);
  const auto at = [&](double radius, double scale) {
    stack.regions[0].radius = metres(radius);
    stack.frequency = slopes.response().stack().frequency * scale;
    return solve<Sphere3D>(stack).asymmetry();
  };
  CHECK(gap(slopes.with_respect_to(0, Variable::radius).asymmetry(),
            (at(2 + 1e-5, 1) - at(2 - 1e-5, 1)) / 2e-5) < 1e-7);
  CHECK(gap(slopes.with_respect_to_frequency().asymmetry() *
                slopes.response().stack().frequency.hertz(),
            (at(2, 1 + 1e-5) - at(2, 1 - 1e-5)) / 2e-5) < 1e-7);
}
