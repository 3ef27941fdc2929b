// The policies from outside: a user's own types, and what the concepts reject.
#include <ctime>
#include <vector>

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

/// Pendry's map, with its slope and its outer end scaled.
struct Bent : Linear {
  double slope_factor = 1;
  double stretch = 1;

  [[nodiscard]] Mapped map(const CloakRadii& radii, Length r) const {
    const Mapped f = Linear::map(radii, r);
    return {f.radius * stretch, f.slope * slope_factor};
  }
};

template <class T>
auto ball_in(const T& transform) {
  return [transform] {
    return Scatterer<Sphere3D, Uniaxial, T>{{1_m, pec},
                                            {.radius = 2_m, .layers = 5, .transform = transform}};
  };
}

TEST_CASE("a user's mapping must reach both ends") {
  refused([] { return ten_rings<Uniaxial, Identity>(); }, Cause::invalid_input,
          {"must map the inner radius, 0.0271 m, to virtual_radius, 0 m", "gives 0.0271 m"});
  CHECK_THROWS_WITH_AS(
      ball_in(Bent{{}, 1.5, 1.5})(),
      "cloak: the transform must map the outer radius, 2 m, to itself, 2 m, but its map gives 3 m",
      Error);
}

TEST_CASE("a user's slope must be the derivative of the map") {
  for (const double factor : {2.0, -1.0, 0.5, 1.01, 0.0, infinite, not_a_number}) {
    CAPTURE(factor);
    refused(ball_in(Bent{{}, factor}), Cause::invalid_input, {"slope is", "at the rate 2."});
  }
  refused(
      [] {
        return Scatterer<Cylinder2D, Graded, Bent>{
            {1_nm, pec}, {.radius = 2_nm, .virtual_radius = 0.1_nm, .transform = {{}, 2}}};
      },
      Cause::invalid_input, {"slope is 3.8", "at the rate 1.9."});
}

/// Two straight pieces that meet at the share `knee` of the thickness.
struct Kinked {
  double knee = 0.5;

  [[nodiscard]] Mapped map(const CloakRadii& radii, Length r) const {
    const double t = (r - radii.inner) / (radii.outer - radii.inner);
    const double rate = t < knee ? 0.1 / knee : 0.9 / (1 - knee);
    return {radii.outer * (0.1 + (rate * (t - knee))),
            rate * (radii.outer / (radii.outer - radii.inner))};
  }
};

/// The library's steepest maps, as a user's own.
struct Steep : ConcaveUp {};

/// It leaves the slope at 1, and has no use for it.
struct WithoutSlope {
  [[nodiscard]] static Mapped map(const CloakRadii& radii, Length r) {
    return {Linear::map(radii, r).radius};
  }
  [[nodiscard]] static Material material(Length r, Mapped f) { return {f.radius / r, 1}; }
};

struct NeedsSlope : WithoutSlope {
  [[nodiscard]] static Material material(Length /*unused*/, Mapped f) { return {f.slope, 1}; }
};

TEST_CASE(
    "the check of the slope passes kinks, steep maps, thin cloaks and slopes that are not used") {
  for (const double knee : {0.5, 8.5 / 32, (8.5 / 32) + 1e-7, 0.267})
    CHECK_NOTHROW(ball_in(Kinked{knee})());
  for (const double exponent : {0.0, 1.0, 30.0, 900.0}) CHECK_NOTHROW(ball_in(Steep{{exponent}})());
  for (const double thickness : {1e-6, 1e-10, 1e-13}) {
    CHECK_NOTHROW(Scatterer<Sphere3D, Uniaxial, Sine>{
        {1_m, pec}, {.radius = metres(1 + thickness), .layers = 2}});
  }
  CHECK_NOTHROW(ball_in(WithoutSlope{})());
  refused(ball_in(NeedsSlope{}), Cause::invalid_input, {"slope is 1,"});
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
static_assert(!std::convertible_to<int, Length> && !std::convertible_to<double, Angle>);
static_assert(
    !std::constructible_from<Scatterer<Sphere3D, Isotropic>, Core, std::vector<Layer<Uniaxial>>>);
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
