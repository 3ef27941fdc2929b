#include <thread>

#include "policies/common.hpp"
#include "support/allocations.hpp"

namespace {

template <class G, class M, class T>
void check_reuse(const Scatterer<G, M, T>& body, const typename G::Incidence& wave = {}) {
  Workspace<double> workspace;
  Response<G> response;
  const auto spectrum = [&] {
    const std::size_t before = allocations;
    for (int i = 20; i > 0; --i) body.solve(i * 0.5_GHz, wave, workspace, response);
    return allocations - before;
  };
  CHECK(spectrum() > 0);
  CHECK(spectrum() == 0);
  CHECK(response.scattering() == body.solve(0.5_GHz, wave).scattering());
}

TEST_CASE("a loop with a workspace allocates nothing, and remembers nothing") {
  check_reuse(ten_rings<Uniaxial, Schurig>());
  check_reuse(ten_rings<Uniaxial, Linear>(), {Polarization::te, 60_deg});
  check_reuse(ten_rings<Isotropic, Linear>({.host = Isotropic{2}}), {.polarization = {1, 1}});
  const Dispersive metal{.eps = Drude{.zero = 9_GHz, .gamma = 1_GHz}};
  check_reuse(Scatterer<Sphere3D>{{1_cm, metal}, {{20_cm, refractive_index(1.5)}}});
  // So faint an absorption is found again by a second method.
  const Isotropic clear{Complex(2, -1e-13)};
  check_reuse(Scatterer<Sphere3D>{{1_mm, clear}, {{2_mm, refractive_index(1.5)}, {3_mm, clear}}});
}

TEST_CASE("a workspace survives a refusal") {
  const auto rings = ten_rings<Uniaxial, Schurig>();
  Workspace<double> workspace;
  Response<Cylinder2D> response;
  CHECK_THROWS_AS(rings.solve(1e9_GHz, Polarization::tm, workspace, response), Error);
  rings.solve(8.5_GHz, Polarization::tm, workspace, response);
  CHECK(response.scattering() == rings.solve(8.5_GHz).scattering());
}

/// The bytes that solving, or refusing, evenly spaced layers allocates.
std::size_t bytes_for(int layers, double size) {
  Stack stack{.frequency = unit_wavenumber};
  for (int i = 1; i <= layers; ++i) {
    stack.regions.push_back({metres(size * i / layers), {i % 2 == 0 ? 2.0 : 3.0, 1}});
  }
  const std::size_t before = allocated_bytes;
  if (size > limits::max_size_parameter) {
    CHECK_THROWS_AS(static_cast<void>(solve<Sphere3D>(stack)), Error);
  } else {
    CHECK(solve<Sphere3D>(stack).scattering() > 0);
  }
  return allocated_bytes - before;
}

TEST_CASE("memory grows with modes plus layers, and a refusal comes before it is taken") {
  CHECK(bytes_for(1000, 1000) < 2 * (bytes_for(1000, 10) + bytes_for(10, 1000)));
  CHECK(bytes_for(10, 1e8) < bytes_for(10, 1000));
}

TEST_CASE("many threads can solve one scatterer") {
  const auto rings = ten_rings<Uniaxial, Schurig>();
  const auto spectrum = [&] {
    double sum = 0;
    for (int i = 1; i <= 200; ++i) sum += rings.solve(i * 50_MHz).scattering();
    return sum;
  };
  std::array<double, 4> sums{};
  std::vector<std::thread> threads;
  threads.reserve(sums.size());
  for (double& sum : sums) threads.emplace_back([&] { sum = spectrum(); });
  for (std::thread& thread : threads) thread.join();
  for (const double sum : sums) CHECK(sum == spectrum());
}

}  // namespace
