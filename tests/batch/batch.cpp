#include <cloak/cloak.hpp>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <memory>
#include <vector>

#include "kernel/common.hpp"

namespace {

/// Neighbours differ in size, layers, core, loss, anisotropy and wave, so that packs must be sorted
/// out of them. A few are graded, oblique or too faint for a pack.
template <Geometry G>
void pose_mixed(std::size_t index, Problem<G>& problem) {
  const auto i = static_cast<double>(index);
  const double size = 1e-3 * std::pow(2e4, std::fmod(i * 0.618, 1));
  const double loss = double(index % 2) * (index % 31 == 0 ? 1e-10 : 0.05);
  problem.stack = sized({{metres(size), {Complex(2.5 + std::sin(i), -loss)}}});
  if (index % 5 == 0) problem.stack.conductor = index % 10 == 0 ? pec : pmc;
  for (std::size_t layer = 1; layer <= index % 3 * 3; ++layer) {
    const Complex eps(3 + std::cos(i + double(layer)), -loss);
    const Tensor mu = layer == 2 ? Tensor::uniaxial(0.02, 1.1) : Tensor(index % 7 == 0 ? 1.4 : 1.0);
    problem.stack.regions.push_back({metres(size * (1 + (0.2 * double(layer)))), {eps, mu}});
  }
  if (index % 97 == 1) {
    problem.stack.regions.back().profile = std::make_shared<const Profile>(
        Profile{[size](Length r) { return Material{2 + (r.metres() / size)}; }});
  }
  if constexpr (G::dimensions == 2) {
    problem.incidence = {index % 4 < 2 ? Polarization::tm : Polarization::te,
                         degrees(index % 13 == 0 ? 50 : 90)};
    if (index % 11 == 0) problem.incidence.polarization = {1, 2};
  }
}

bool identical(const Batch& a, const Batch& b) {
  return std::ranges::equal(a.cross_sections, b.cross_sections,
                            [](const CrossSections& p, const CrossSections& q) {
                              return p.scattering == q.scattering && p.absorption == q.absorption &&
                                     p.backscatter == q.backscatter;
                            });
}

}  // namespace

TEST_CASE_TEMPLATE("a batch gives what single solves do", G, Sphere3D, Cylinder2D) {
  constexpr std::size_t count = 9000;
  std::vector<CrossSections> wanted;
  for (std::size_t i = 0; i < count; ++i) {
    Problem<G> problem;
    pose_mixed(i, problem);
    wanted.push_back(
        solve<G>(problem.stack, problem.incidence, {.accuracy = 1e-13}).cross_sections());
  }
  on_each_instruction_set([&](InstructionSet set) {
    const Batch batch = solve_batch<G>(count, pose_mixed<G>, {.instruction_set = set});
    REQUIRE(batch.cross_sections.size() == count);
    CHECK(batch.failures.empty());
    for (std::size_t i = 0; i < count; ++i) {
      const CrossSections& got = batch.cross_sections[i];
      const double back = std::abs(std::sqrt(got.backscatter) - std::sqrt(wanted[i].backscatter));
      const double error = gap(got.scattering, wanted[i].scattering) +
                           gap(got.extinction, wanted[i].extinction) +
                           (back / std::sqrt(wanted[i].scattering));
      if (!(error < 2e-10)) FAIL_CHECK("point ", i, " is off by ", error);
    }
  });
}

TEST_CASE("results do not depend on the threads, or on whether progress is asked for") {
  const Batch one = solve_batch<Sphere3D>(3000, pose_mixed<Sphere3D>, {}, {.threads = 1});
  CHECK(identical(one, solve_batch<Sphere3D>(3000, pose_mixed<Sphere3D>, {}, {.threads = 2})));
  CHECK(identical(one, solve_batch<Sphere3D>(3000, pose_mixed<Sphere3D>, {},
                                             {.progress = [](Progress) { return true; }})));
}

TEST_CASE("a bad point is reported, and loses no other") {
  const auto pose = [](std::size_t index, Problem<Sphere3D>& problem) {
    if (index == 700) throw Error(Cause::singular, "from the caller");
    problem.stack = sized({{1_m, {Complex(2, index == 3 ? 1 : -1)}}, {index == 41 ? 0.5_m : 2_m}});
  };
  const Batch batch = solve_batch<Sphere3D>(1000, pose);
  REQUIRE(batch.failures.size() == 3);
  CHECK(batch.failures[0].index == 3);
  CHECK(batch.failures[0].error.cause() == Cause::gain);
  CHECK(batch.failures[1].index == 41);
  CHECK(batch.failures[1].error.region() == 1);
  CHECK(batch.failures[2].index == 700);
  for (std::size_t i = 0; i < 1000; ++i) {
    const double error =
        gap(batch.cross_sections[i].extinction, batch.cross_sections[0].extinction);
    CHECK((i == 3 || i == 41 || i == 700 ? std::isnan(error) : error < 1e-13));
  }
}

TEST_CASE("a cancelled batch keeps its leading points, and a stream comes in order") {
  const Batch whole = solve_batch<Sphere3D>(2000, pose_mixed<Sphere3D>);
  const Batch part =
      solve_batch<Sphere3D>(2000, pose_mixed<Sphere3D>, {},
                            {.threads = 1, .progress = [](Progress p) { return p.done < 100; }});
  CHECK(part.cancelled);
  CHECK_FALSE(whole.cancelled);
  REQUIRE(part.cross_sections.size() >= 100);
  REQUIRE(part.cross_sections.size() < 2000);
  CHECK(part.cross_sections[99].scattering == whole.cross_sections[99].scattering);

  std::size_t next = 0;
  const auto consume = [&](const Batch& chunk) {
    CHECK(chunk.first == next);
    CHECK(chunk.cross_sections.front().scattering == whole.cross_sections[next].scattering);
    next += chunk.cross_sections.size();
  };
  CHECK(stream_batch<Sphere3D>(2000, pose_mixed<Sphere3D>, consume, {},
                               {.progress = [](Progress) { return true; }}) == 2000);
  CHECK(next == 2000);
  CHECK(solve_batch<Sphere3D>(0, pose_mixed<Sphere3D>).cross_sections.empty());
}

TEST_CASE("sweeps run over frequency and over angle") {
  const Scatterer<Cylinder2D, Uniaxial, Schurig> rings{{2.71_cm, pec},
                                                       {.radius = 5.89_cm, .layers = 10}};
  const auto frequencies = linspace(8_GHz, 9_GHz, 21);
  CHECK(frequencies[10] == 8.5_GHz);
  CHECK(gap(sweep(rings, frequencies, Polarization::tm).cross_sections[10].scattering,
            rings.solve(8.5_GHz).scattering()) < 1e-11);
  const Batch angles = sweep(rings, 8.5_GHz, linspace(0_deg, 90_deg, 4));
  REQUIRE(angles.failures.size() == 1);
  CHECK(gap(angles.cross_sections[2].scattering,
            rings.solve(8.5_GHz, {Polarization::tm, 60_deg}).scattering()) < 1e-11);
  CHECK(gap(logspace(1, 100, 3)[1], 10.0) < 1e-15);
}

TEST_CASE("a failed solve leaves no earlier numbers in a reused response") {
  const Scatterer<Sphere3D> ball{{1_m, pec}};
  Workspace<> workspace;
  Response<Sphere3D> response;
  ball.solve(100_MHz, {}, workspace, response);
  CHECK(response.scattering() > 0);
  CHECK_THROWS_AS(ball.solve(0_Hz, {}, workspace, response), Error);
  checks::refused([&] { return response.scattering(); }, Cause::invalid_input, {"not been solved"});
}
