// A user's own objective, on the public API alone.
#include <doctest/doctest.h>

#include <cloak/cloak.hpp>

using namespace cloak;
using namespace cloak::literals;

TEST_CASE("a user's objective finds Kerker's sphere, which sends nothing back where mu = eps") {
  const Design sphere({{.name = "mu", .min = 1, .max = 5}}, [](Values v) {
    return Scatterer<Sphere3D>({1_cm, Isotropic{.eps = 3, .mu = v[0]}});
  });
  const auto back_over_front = [](const Response<Sphere3D>& response) {
    return response.backscatter() / response.bistatic(0_deg).e_plane;
  };
  const SearchSummary best = optimize(sphere, {.frequencies = {2_GHz}, .of = back_over_front});
  CHECK(best.values[0] == doctest::Approx(3).epsilon(1e-5));
  CHECK(best.objective < 1e-11);
}
