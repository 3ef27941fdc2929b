// Derivatives against fourth-order differences of solves in extended precision.
#include <array>
#include <cloak/response/gradient.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

#include "kernel/common.hpp"

namespace {

using Wide = long double;

/// The cross sections, a pattern, and the first partial waves.
template <class R, class Sections>
std::vector<Wide> observed(const R& response, const Sections& sections) {
  std::vector<Wide> values(sections.begin(), sections.end());
  const auto [first, second] = response.bistatic(40_deg);
  values.insert(values.end(), {first, second});
  const auto waves = response.partial_waves();
  for (std::size_t i = 0; i < 3; ++i)
    values.insert(values.end(), {waves[i].real(), waves[i].imag()});
  return values;
}

Stack moved(Stack stack, const Variation& by, double step) {
  stack.allow_gain = true;
  stack.frequency = hertz(stack.frequency.hertz() + (step * by.frequency));
  for (std::size_t i = 0; i < by.regions.size(); ++i) {
    const auto add = [step](Tensor& t, const Tensor& d) {
      t = {t.r + step * d.r, t.phi + step * d.phi, t.z + step * d.z};
    };
    stack.regions[i].radius = stack.regions[i].radius + metres(step * by.regions[i].radius);
    add(stack.regions[i].material.eps, by.regions[i].eps);
    add(stack.regions[i].material.mu, by.regions[i].mu);
  }
  return stack;
}

template <class G>
void check_along(const Gradient<G>& all, const Variation& by, const Derivative<G>& derivative) {
  const Response<G>& response = all.response();
  const CrossSections rate = derivative.cross_sections();
  const auto got = observed(
      derivative, std::array{rate.scattering, rate.extinction, rate.absorption, rate.backscatter});
  std::vector<Wide> wanted(got.size());
  constexpr double step = 0x1p-20;  // The stacks' numbers are short enough to move exactly.
  for (const auto& [multiple, weight] : {std::pair{-2, 1}, {-1, -8}, {1, 8}, {2, -1}}) {
    const auto r = solve<G, Wide>(moved(response.stack(), by, multiple * step),
                                  response.incidence(), {.accuracy = 1e-15});
    const auto values =
        observed(r, std::array{r.scattering(), r.extinction(), r.absorption(), r.backscatter()});
    for (std::size_t i = 0; i < got.size(); ++i) wanted[i] += weight * values[i] / (12 * step);
  }
  for (std::size_t i = 0; i < got.size(); ++i) {
    CAPTURE(i);
    CHECK(double(std::abs(got[i] - wanted[i]) / (std::abs(wanted[i]) + response.extinction())) <
          1e-10);
  }
}

template <class G>
void check_gradient(const Stack& stack, const typename G::Incidence& incidence) {
  const auto all = gradient<G>(stack, incidence, {.accuracy = 1e-13});
  CHECK(gap(all.response().extinction(), solve<G>(stack, incidence).extinction()) < 1e-10);
  const Complex j(0, 1);
  const bool sphere = G::dimensions == 3;
  using Change = Variation::Change;
  struct Case {
    Variable variable;
    Complex direction;
    Change change;
  };
  using enum Variable;
  const std::array<Case, 7> cases{
      {{radius, 1, {.radius = 1}},
       {eps, 1, {.eps = 1.0}},
       {eps_r, j, {.eps = {j, 0, 0}}},
       {mu_r, 1, {.mu = {1, 0, 0}}},
       {eps_t, 1, {.eps = {0, 1, 1}}},
       {sphere ? mu_t : mu_phi, j, {.mu = {0, j, sphere ? j : 0}}},
       {sphere ? mu : mu_z, 1, {.mu = {sphere ? 1 : 0, sphere ? 1 : 0, 1}}}}};
  for (std::size_t region = 0; region < stack.regions.size(); ++region) {
    for (const auto& [variable, direction, change] : cases) {
      INFO("region ", region, ", variable ", int(variable));
      Variation by{std::vector<Change>(region)};
      by.regions.push_back(change);
      check_along(all, by, all.with_respect_to(region, variable, direction));
    }
  }
  const Variation mixed{{{0.5, 1.0}, {-0.25, Tensor::uniaxial(2, j), 0.5}}, 0x1p24};
  check_along(all, mixed, all.along(mixed));
  CHECK(gap(all.with_respect_to_frequency().cross_sections().scattering,
            all.along({.frequency = 0x1p24}).cross_sections().scattering / 0x1p24) < 1e-14);
  on_each_instruction_set([&](InstructionSet set) {
    const auto other = gradient<G>(stack, incidence, {.accuracy = 1e-13, .instruction_set = set});
    CHECK(gap(other.along(mixed).cross_sections().scattering,
              all.along(mixed).cross_sections().scattering) < 1e-11);
  });
}

void check_gradient(const Stack& stack) {
  check_gradient<Sphere3D>(stack, {});
  check_gradient<Cylinder2D>(stack, {Polarization::te});
  check_gradient<Cylinder2D>(stack, {{1, {0.5, 1}}, 55_deg});
}

constexpr Frequency slow = hertz(0x1p25);  // k is 0.7 per metre.

}  // namespace

TEST_CASE("derivatives of lossless rings on a conductor, one of them opaque") {
  check_gradient({slow, {{1_m}, {1.5_m, {3.0, Tensor::uniaxial(0x1p-6, 1)}}, {2_m, {2.25}}}, pec});
}

TEST_CASE("derivatives of a lossy body in a host, in physics signs") {
  const Material core{Tensor::uniaxial({2, 0.25}, {3, 0.5}), 1.5};
  check_gradient(
      {slow, {{1_m, core}, {1.25_m, {Complex(-2, 0.5)}}}, {}, {1.75, 1.25}, Convention::physics});
}

TEST_CASE("derivatives of an isotropic core") {
  check_gradient({slow, {{2_m, {4.0}}, {2.5_m, {Tensor::uniaxial(-1, 2)}}}});
}

TEST_CASE("a variation is the difference of two stacks, and bad requests are refused") {
  const Stack stack{slow, {{1_m, {4.0}}}};
  const Variation by = variation(stack, {slow * 2, {{1.5_m, {5.0}}}}, 0.5);
  CHECK(by.frequency == 0x1p26);
  CHECK(by.regions[0].radius == 1);
  CHECK(by.regions[0].eps == Tensor(2.0));
  const auto all = gradient<Sphere3D>(stack);
  checks::refused([&] { return all.with_respect_to(1, Variable::eps); }, Cause::invalid_input,
                  {"layer 1"});
  checks::refused([&] { return all.with_respect_to(0, Variable::eps_z); }, Cause::invalid_input,
                  {"eps_t"});
  Stack graded = stack;
  graded.regions[0].profile =
      std::make_shared<const Profile>(Profile{[](Length) { return Material{}; }});
  checks::refused([&] { return gradient<Sphere3D>(graded); }, Cause::invalid_input, {"graded"});
}
