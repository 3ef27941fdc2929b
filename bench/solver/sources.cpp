// Sources: maps against those of a plane wave, and what many positions share.
#include <cloak/source/decay_rates.hpp>

#include "common.hpp"

namespace {

template <class Body, class Light>
Work mapping(const Body& body, Frequency f, const Light& light) {
  const Plane plane = Body::geometry_type::dimensions == 3 ? Plane::xz : Plane::xy;
  return [=, grid = Grid::cut(plane, body.radius() * 2, 400)](std::size_t) {
    return std::abs(body.solve(f, light).fields(grid, FieldPart::total, {.threads = 1})[0].e[2]);
  };
}

template <class Body, class Light>
void race_maps(benchmark::State& state, const Body& body, Frequency f, const Light& light) {
  race(state, mapping(body, f, light), mapping(body, f, typename Body::geometry_type::Incidence{}));
  state.counters.erase("difference");
}

/// The source's radius, from the per cent of the body's that the benchmark is given.
double placed(const benchmark::State& state, Length radius) {
  return radius.metres() * double(state.range()) / 100;
}

Scatterer<Sphere3D, Isotropic> nanoshell() {
  return {
      {50_nm, Isotropic{2.1}}, {{60_nm, Isotropic{Complex(-12, -1.1)}}}, {.host = Isotropic{1.77}}};
}

void map_with_a_line_by_a_cloak(benchmark::State& state) {
  race_maps(state, schurig(), 8.5_GHz, LineSource{{-placed(state, 5.89_cm), 0.001}});
}
BENCHMARK(map_with_a_line_by_a_cloak)->Arg(150)->Arg(105)->Arg(75);

void map_with_a_line_by_a_rod(benchmark::State& state) {
  race_maps(state, alternating<Cylinder2D>(3, 5, 10), near_unit(0),
            LineSource{{-placed(state, 10_m), 0}});
}
BENCHMARK(map_with_a_line_by_a_rod)->Arg(150);

void map_with_a_beam(benchmark::State& state) {
  race_maps(state, schurig(), 8.5_GHz, Beam{4_cm, {0, 0.01}});
}
BENCHMARK(map_with_a_beam);

void map_with_a_dipole_by_a_sphere(benchmark::State& state) {
  race_maps(state, alternating(3, 5, 10), near_unit(0),
            Dipole{{0, 0, -placed(state, 10_m)}, {1, 0, 1}});
}
BENCHMARK(map_with_a_dipole_by_a_sphere)->Arg(150)->Arg(105);

void map_with_a_dipole_by_a_nanoshell(benchmark::State& state) {
  race_maps(state, nanoshell(), wavelength(650_nm),
            Dipole{{0, 0, -placed(state, 60_nm)}, {1, 0, 1}});
}
BENCHMARK(map_with_a_dipole_by_a_nanoshell)->Arg(150)->Arg(110)->Arg(102)->Arg(40);

void map_with_a_line_in_a_lens(benchmark::State& state) {
  const Graded luneburg([](Length r) { return Isotropic{2 - std::pow(r / 10_m, 2)}; });
  race_maps(state, Scatterer<Cylinder2D>{{10_m, luneburg}}, near_unit(0),
            LineSource{{-placed(state, 10_m), 0}});
}
BENCHMARK(map_with_a_line_in_a_lens)->Arg(105)->Arg(75);

/// A hundred distances from 5 nm to 100 nm, one by one or all together.
void decay_rates_against_solves(benchmark::State& state) {
  const Stack stack = nanoshell().stack(wavelength(650_nm));
  std::vector<Length> radii(100);
  for (std::size_t i = 0; i < radii.size(); ++i) radii[i] = 65_nm + 95_nm * (double(i) / 99);
  const auto one_by_one = [&](std::size_t) {
    double sum = 0;
    SourceWorkspace kept;
    for (const Length radius : radii) {
      const Dipole dipole{{0, 0, radius.metres()}, {1, 1, 1}};
      sum += (state.range() == 1 ? solve<Sphere3D>(stack, dipole, kept)
                                 : solve<Sphere3D>(stack, dipole))
                 .emitted();
    }
    return sum;
  };
  race(state, one_by_one, [&](std::size_t) {
    double sum = 0;
    for (const DecayRates& rates : decay_rates(stack, radii)) sum += rates.mean().emitted();
    return sum;
  });
}
BENCHMARK(decay_rates_against_solves)->ArgName("workspace")->Arg(0)->Arg(1);

}  // namespace
