// The policies from outside: a user's own types, and what the concepts reject.
#include <ctime>

#include "policies/common.hpp"

namespace {

/// A polar liquid.
struct Debye {
  double still = 80;
  double optical = 5;
  Frequency relaxation = 17_GHz;

  [[nodiscard]] Material at(Frequency f) const {
    return {optical + (still - optical) / Complex(1, f / relaxation), 1};
  }
};

TEST_CASE("a user's medium serves as a layer, a core and part of a mixed stack") {
  const Isotropic frozen{.eps = {42.5, -37.5}};
  const double wanted = Scatterer<Sphere3D>{{2_mm, frozen}}.solve(17_GHz).absorption();
  const Scatterer<Sphere3D, Debye> own{{1_mm, Debye{}}, {{2_mm, {}}}};
  const Scatterer<Sphere3D> mixed{{1_mm, frozen}, {{1.5_mm, Debye{}}, {2_mm, frozen}}};
  CHECK(gap(own.solve(17_GHz).absorption(), wanted) < 1e-12);
  CHECK(gap(mixed.solve(17_GHz).absorption(), wanted) < 1e-12);
}

/// f = c + (b − c) sin(t) / sin(1), where t runs from 0 to 1 through the shell.
struct Sine {
  [[nodiscard]] static Mapped map(const CloakRadii& radii, Length r) {
    const Length thickness = radii.outer - radii.inner;
    const Length rise = (radii.outer - radii.virtual_radius) / std::sin(1);
    const double t = (r - radii.inner) / thickness;
    return {radii.virtual_radius + rise * std::sin(t), rise / thickness * std::cos(t)};
  }
};

TEST_CASE("a user's transform hides a body") {
  const Scatterer<Sphere3D, Graded, Sine> exact{{1_m, pec},
                                                {.radius = 2_m, .virtual_radius = 0.3_m}};
  const Scatterer<Sphere3D, Uniaxial, Sine> layers{
      {1_m, pec},
      {.radius = 2_m, .layers = 400, .virtual_radius = 0.3_m, .spacing = Spacing::virtual_radius}};
  const double wanted = Scatterer<Sphere3D>{{0.3_m, pec}}.solve(unit_wavenumber).scattering();
  CHECK(gap(exact.solve(unit_wavenumber).scattering(), wanted) < 1e-9);
  CHECK(gap(layers.solve(unit_wavenumber).scattering(), wanted) < 1e-3);
}

/// Takes each layer's values from a transform, and adds a loss tangent.
struct LossyRing {
  Material wanted;

  [[nodiscard]] Material at(Frequency /*unused*/) const {
    return {wanted.eps.z * Complex(1, -0.01), wanted.mu};
  }
};

struct Identity {
  [[nodiscard]] static Mapped map(const CloakRadii& /*unused*/, Length r) { return {r, 1}; }
};

TEST_CASE("a user's medium builds a cloak") {
  const Material got = ten_rings<LossyRing, Schurig>().stack(8.5_GHz).regions[4].material;
  const Material lossless = ten_rings<Uniaxial, Schurig>().stack(8.5_GHz).regions[4].material;
  CHECK(got == Material{lossless.eps.z * Complex(1, -0.01), lossless.mu});
}

TEST_CASE("a user's mapping must reach both ends") {
  refused([] { return ten_rings<Uniaxial, Identity>(); }, Cause::invalid_input,
          {"must map the inner radius"});
}

static_assert(Medium<Debye> && !Medium<double> && !Medium<Sine> && !Medium<Conductor>);
static_assert(Transform<Sine> && !Transform<Debye> && !Transform<NoTransform>);
static_assert(Geometry<Sphere3D> && Geometry<Cylinder2D> && !Geometry<Isotropic>);

template <class G, class... Arguments>
concept Solves = requires(Scatterer<G> body, Arguments... arguments) { body.solve(arguments...); };
static_assert(Solves<Sphere3D, Frequency> && Solves<Cylinder2D, Frequency, Polarization>);
static_assert(!Solves<Sphere3D, double> && !Solves<Sphere3D, Length> && !Solves<Sphere3D, Angle>);
static_assert(!Solves<Sphere3D, Frequency, Polarization> &&
              !Solves<Sphere3D, Frequency, Incidence>);
static_assert(!std::constructible_from<Core, double, Conductor>);
static_assert(!std::constructible_from<Core, Frequency, Conductor>);
static_assert(!std::constructible_from<AnyMedium, Conductor>, "only a core is a conductor");

template <class M>
concept TakesPairs = requires(Cloak<M, Linear> cloak) { cloak.pairs = Pairs{}; };
static_assert(TakesPairs<Isotropic> && !TakesPairs<Uniaxial>);

// After `using namespace cloak`, the C library's names are still unambiguous.
static_assert(std::same_as<tm, std::tm>);
#ifdef __GLIBC__
static_assert(std::same_as<decltype(gamma(1.0) + j0(1.0) + y0(1.0) + j1(1.0) + y1(1.0)), double>);
#endif

}  // namespace
