// Clusters under line sources, dipoles and beams.

#include <cloak/source/solve.hpp>

#include "draws.hpp"

namespace clusters {
namespace {

template <Geometry G>
auto current(Draws<G>& draw, const Point& position, bool magnetic) {
  const SourceType type = magnetic ? SourceType::magnetic : SourceType::electric;
  if constexpr (G::dimensions == 3) {
    const Point along = draw.direction();
    return Dipole{position, {along.x, along.y, along.z}, type, draw.phasor()};
  } else {
    return LineSource{position, type, draw.phasor()};
  }
}

/// The reaction of a field on a current.
template <class Current>
Complex reaction(const Current& source, const Field& field) {
  const bool magnetic = source.type == SourceType::magnetic;
  const auto& own = magnetic ? field.eta0_h : field.e;
  Complex along = own[2];
  if constexpr (std::same_as<Current, Dipole>) {
    along =
        own[0] * source.direction[0] + own[1] * source.direction[1] + own[2] * source.direction[2];
  }
  return along * source.strength * (magnetic ? -1.0 : 1.0);
}

TEST_CASE_TEMPLATE("one body under sources equals the solver for sources", G, Cylinder2D,
                   Sphere3D) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    Draws<G> draw(seed);
    const Member<G> member{draw.body(draw.between(0.5, 2))};
    std::vector<Source<G>> sources{current(draw, draw.beside(member, 1.8), seed % 2 == 0),
                                   current(draw, draw.beside(member, 2.5), seed % 4 < 2)};
    if (seed >= 4) sources.emplace_back(current(draw, draw.beside(member, 0.75), seed % 3 == 0));
    if constexpr (G::dimensions == 2) {
      if (seed % 3 != 0) {
        sources.emplace_back(Beam{metres(4),
                                  {1, -2},
                                  seed < 4 ? Polarization::tm : Polarization::te,
                                  90.0 * draw.phasor()});
      }
    }
    const auto alone = solve<G>(member.body.stack(f), sources);
    const auto response = Cluster<G>({member}).solve(f, sources);
    CHECK(gap(response.lone_power(), alone.lone_power()) < 1e-12);
    CHECK(gap(response.radiated(), alone.radiated()) < 1e-8);
    CHECK(gap(response.absorbed(), alone.absorbed()) < 1e-7);
    CHECK(gap(response.scattered(), alone.scattered()) < 1e-8);
    CHECK(gap(response.quantum_yield(0.3), alone.quantum_yield(0.3)) < 1e-8);
    CHECK(gap(response.pattern(degrees(-20)), alone.pattern(degrees(-20))) < 1e-7);
    const double changed = response.pattern(degrees(10), {}, FieldPart::scattered);
    if constexpr (G::dimensions == 2) {
      CHECK(gap(changed, alone.pattern(degrees(10), FieldPart::scattered)) < 1e-7);
    } else {
      CHECK(gap(changed, alone.pattern(degrees(10), {}, FieldPart::scattered)) < 1e-7);
    }
    CHECK(gap(response.directivity(degrees(130)), alone.directivity(degrees(130))) < 1e-7);
    for (std::size_t i = 0; i < (seed >= 4 ? 3U : 2U); ++i) {
      CHECK(gap(response.impedance_change(i), alone.impedance_change(i)) < 1e-7);
    }
    for (const double share : {0.6, 0.95, 1.3}) {
      const Point point = draw.beside(member, share);
      for (const FieldPart part : {FieldPart::total, FieldPart::scattered}) {
        CHECK(gap(response.field(point, part), alone.field(point, part)) < 1e-7);
      }
    }
  }
}

TEST_CASE_TEMPLATE("any two currents are reciprocal, and give off what is radiated and absorbed", G,
                   Cylinder2D, Sphere3D) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Draws<G> draw(seed);
    const Cluster<G> cluster = draw.cluster(3, 2);
    const auto a =
        current(draw, draw.beside(cluster.members()[0], seed < 4 ? 0.72 : 1.5), seed % 2 == 0);
    const auto b = current(draw, draw.beside(cluster.members()[1], seed < 2 ? 0.72 : 1.5),
                           (seed % 2 == 0) != (G::dimensions == 3 && seed % 3 == 0));
    const ClusterOptions options{.accuracy = 1e-7};
    const auto from_a = cluster.solve(f, a, options);
    const auto from_b = cluster.solve(f, b, options);
    CHECK(gap(reaction(b, from_a.field(b.position)), reaction(a, from_b.field(a.position))) < 1e-6);
    if (seed >= 2) CHECK(gap(from_b.emitted(), 1 + from_b.impedance_change().real()) < 1e-7);
    // Within a body, what the others change is the same in both.
    auto shifted = a;
    shifted.position = a.position + (-1.0 * cluster.members()[0].positions[0]);
    const auto alone = solve<G>(cluster.members()[0].body.stack(f), shifted);
    CHECK(gap(from_a.emitted(),
              alone.emitted() + (from_a.impedance_change() - alone.impedance_change()).real()) <
          1e-7);
  }
}

TEST_CASE("a source's own place, and results of the other lighting, are refused") {
  const Cluster<Cylinder2D> pair(Scatterer<Cylinder2D>(Core{metres(1), pec}), {{0, 2}, {0, -2}});
  const auto lit = pair.solve(f, LineSource{});
  refused([&] { return lit.field({1e-16, 0}); }, Cause::singular, {"at a source"});
  CHECK(std::isnan(lit.fields(Grid::cut(Plane::xy, metres(1), 3))[4].e[2].real()));
  CHECK(pair.solve(f, LineSource{{0, 0, 1}}).warnings().at(0).find("no effect") !=
        std::string::npos);
  refused([&] { return lit.scattering(); }, Cause::invalid_input, {"needs a plane wave"});
  refused([&] { return lit.impedance_change(1); }, Cause::invalid_input, {"only 1"});
  refused([&] { return pair.solve(f).radiated(); }, Cause::invalid_input, {"needs a source"});
  refused([&] { return pair.solve(f, LineSource{{0, -2.5}}); }, Cause::singular,
          {"body 1 (copy 2)", "conducting core"});
  refused([&] { return pair.solve(f, LineSource{.strength = 0}); }, Cause::invalid_input,
          {"zero or cancel"});
  refused([&] { return pair.solve(f, std::vector<Source<Cylinder2D>>{}); }, Cause::invalid_input,
          {"none"});
}

}  // namespace
}  // namespace clusters
