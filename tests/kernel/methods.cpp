// The ladder, the Taylor series and the graded integrator share no arithmetic, so each tests the
// others. A trace of anisotropy sends a region to the series, and a flat profile to the integrator.
#include <algorithm>
#include <memory>
#include <vector>

#include "kernel/common.hpp"

namespace {

Stack for_taylor(Stack stack) {
  for (Region& region : stack.regions) {
    region.material.eps.r *= 1 + 0x1p-51;
    region.material.mu.r *= 1 + 0x1p-51;
  }
  return stack;
}

Stack for_integrator(Stack stack) {
  for (Region& region : stack.regions) {
    region.profile =
        std::make_shared<const Profile>(Profile{[flat = region.material](Length) { return flat; }});
  }
  return stack;
}

template <class G>
void compare_methods(const Stack& stack, const typename G::Incidence& incidence) {
  std::vector<Point> points{{0, 0, 0}};
  for (const Region& region : stack.regions) {
    for (const double share : {0.7, 1.2})
      points.push_back(
          {0.6 * share * region.radius.metres(), -0.8 * share * region.radius.metres(), 0.1});
  }
  const auto wanted =
      solve<G>(stack, incidence, {.accuracy = 1e-13, .instruction_set = InstructionSet::one_lane});
  const auto wanted_fields = wanted.fields(points);
  on_each_instruction_set([&](InstructionSet set) {
    int method = 0;
    for (const Stack& same : {stack, for_taylor(stack), for_integrator(stack)}) {
      INFO("method ", method);
      const auto got = solve<G>(same, incidence, {.accuracy = 1e-13, .instruction_set = set});
      CHECK(gap(got.scattering(), wanted.scattering()) < 1e-11);
      CHECK(gap(got.extinction(), wanted.extinction()) < 1e-11);
      CHECK(gap(got.backscatter(), wanted.backscatter()) < 1e-10);
      // An anisotropic core has no field at its centre, however faint the anisotropy.
      const std::size_t first = method++ == 1 ? 1 : 0;
      const auto fields = got.fields(std::span(points).subspan(first));
      double worst = 0;
      for (std::size_t i = 0; i < fields.size(); ++i) {
        for (std::size_t k = 0; k < 3; ++k) {
          worst += std::abs(fields[i].e[k] - wanted_fields[first + i].e[k]) +
                   std::abs(fields[i].eta0_h[k] - wanted_fields[first + i].eta0_h[k]);
        }
      }
      CHECK(worst < 1e-9);
    }
  });
}

void compare_methods(const Stack& stack) {
  compare_methods<Sphere3D>(stack, {});
  compare_methods<Cylinder2D>(stack, {{1, {0.5, 1}}});
  compare_methods<Cylinder2D>(stack, {{1, {0.5, 1}}, 37_deg});
}

}  // namespace

TEST_CASE("all methods agree without loss") {
  compare_methods(sized({{1.1_m, {4.0}}, {1.6_m, {-2.5, 1.3}}, {5_m, {2.0, 1.5}}}));
}

TEST_CASE("all methods agree with loss, on more shells than a pack holds") {
  std::vector<Region> regions;
  regions.reserve(11);
  for (int i = 0; i < 11; ++i) {
    regions.push_back({metres(1 + (0.4 * i)),
                       {Complex(i % 3 == 1 ? -1.5 : 3, -0.2), Complex(1 + (0.1 * i), -0.01)}});
  }
  compare_methods(sized(regions));
}

TEST_CASE("all methods agree behind an opaque shell") {
  compare_methods(sized({{1_m, {2.0}}, {2_m, {Complex(1, -2e4)}}, {3_m, {2.0}}}));
}

TEST_CASE("all methods agree on a tiny body's faint absorption") {
  compare_methods(sized({{1e-6_m, {Complex(3, -2)}}, {1e-3_m, {Complex(2, -1e-9)}}}));
}
