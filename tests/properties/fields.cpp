#include "properties/draws.hpp"

namespace {

constexpr double field_tolerance = 10 * tolerance;

/// The tangential E and H and the radial D and B, just to one side of a region's surface.
template <class G>
Field continuous_parts(const Response<G>& response, std::size_t surface, bool outside) {
  const Stack& stack = response.stack();
  const Length r = stack.regions[surface].radius * (outside ? 1 + 1e-14 : 1 - 1e-14);
  const std::size_t index = surface + (outside ? 1 : 0);
  Material here{stack.host.eps, stack.host.mu};
  if (index < stack.regions.size()) {
    const Region& region = stack.regions[index];
    here = region.profile ? region.profile->at(r) : region.material;
  }
  return weighted<G>(response.field(point_at<G>(r)), {{here.eps.r, 1, 1}, {here.mu.r, 1, 1}});
}

TEST_CASE("tangential fields and radial flux densities are continuous") {
  for_each_problem(200, Loss::some, []<class G>(const Problem<G>& problem, Draw&) {
    const auto response = solved(problem);
    const auto conductor = problem.stack.conductor;
    for (std::size_t surface = 0; surface < problem.stack.regions.size(); ++surface) {
      CAPTURE(surface);
      Field outside = continuous_parts(response, surface, true);
      if (surface == 0 && conductor) {  // Its charges and currents end the other parts.
        const Tensor tangential{0, 1, 1};
        const Tensor radial{1, 0, 0};
        outside = weighted<G>(outside, conductor == pec ? Material{tangential, radial}
                                                        : Material{radial, tangential});
      }
      CHECK(distance(outside, continuous_parts(response, surface, false)) < field_tolerance);
    }
  });
}

TEST_CASE("the total field less the scattered one is the incident wave") {
  for_each_problem(60, Loss::some, []<class G>(const Problem<G>& problem, Draw& draw) {
    const auto response = solved(problem);
    const Point p = point_at<G>(problem.stack.regions.back().radius * draw.uniform(0.5, 3));
    const Host host = problem.stack.host;
    const double k = std::sqrt(host.eps * host.mu);
    Field wave{{1, 0, 0}, {0, 1, 0}};
    double path = p.z;
    if constexpr (G::dimensions == 2) {
      const double sin = std::sin(problem.incidence.theta.radians());
      const double cos = std::cos(problem.incidence.theta.radians());
      const bool te = problem.incidence.polarization == Polarization::te;
      wave = te ? Field{{0, 1, 0}, {-cos, 0, sin}} : Field{{-cos, 0, sin}, {0, -1, 0}};
      path = (p.x * sin) + (p.z * cos);
    }
    Field sum = response.field(p, FieldPart::scattered);
    for (std::size_t i = 0; i < 3; ++i) {
      sum.e[i] += wave.e[i] * std::polar(1.0, -k * path);
      sum.eta0_h[i] += wave.eta0_h[i] * std::polar(k / host.mu, -k * path);
    }
    CHECK(distance(sum, response.field(p)) < field_tolerance);
  });
}

template <class G>
void check_map(const Response<G>& response, Plane plane) {
  const Grid grid = Grid::cut(plane, 3_m, 9);  // It holds the origin, the axes and both surfaces.
  const std::vector<Field> map = response.fields(grid);
  REQUIRE(map.size() == 81);
  for (std::size_t i = 0; i < map.size(); ++i) {
    const Point p = grid.point(i % 9, i / 9);
    CHECK(distance(map[i], response.field(p)) < tolerance);
  }
  for (const double z : {0.0, 0.5, -2.0, 4.0}) {
    CHECK(distance(response.field({0, 0, z}), response.field({1e-12, -1e-12, z})) < tolerance);
  }
}

TEST_CASE("a map holds each point's field, and the axis and the origin are limits") {
  const Core core{0.75_m, Isotropic{{4, -1}, 2}};
  const std::vector<Layer<Uniaxial>> coat{{2.25_m, {Tensor::uniaxial(0.5, 2), 1.5}}};
  for (const Plane plane : {Plane::xy, Plane::xz, Plane::yz}) {
    check_map(Scatterer<Sphere3D, Uniaxial>{core, coat}.solve(unit_wavenumber), plane);
    for (const Angle theta : {90_deg, 35_deg}) {
      const Incidence wave{{1, Complex(0, 1)}, theta};
      check_map(Scatterer<Cylinder2D, Uniaxial>{core, coat}.solve(unit_wavenumber, wave), plane);
    }
  }
}

}  // namespace
