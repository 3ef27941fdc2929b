// What must hold under any source, on seeded bodies.
#include <numeric>

#include "common.hpp"

namespace {

/// The size of the field that a source would make at that distance in vacuum, over 1000.
template <class G>
double faint_field(const Point& a, const Point& b) {
  const double x = std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
  return G::dimensions == 3 ? 0.03 * (1 + (1 / (x * x))) / x : 0.1 / std::sqrt(x);
}

/// Checks that `a` drives `b` as `b` drives `a`.
template <class G>
void check_reciprocity(const Stack& stack, const Current<G>& a, const Current<G>& b,
                       double allowed) {
  const Field at_b = solve<G>(stack, a).field(b.position);
  const Field at_a = solve<G>(stack, b).field(a.position);
  const double sign = a.type == b.type ? 1 : -1;
  const double size =
      std::max({size_of(at_a), size_of(at_b), faint_field<G>(a.position, b.position)});
  CHECK(std::abs(along(at_b, b) - (sign * along(at_a, a))) / size < allowed);
}

}  // namespace

TEST_CASE("two sources drive each other alike, wherever they stand") {
  for_each_draw(200, []<class G>(SourceDraw<G>& draw) {
    const auto a = draw.source(draw.home());
    auto b = draw.source(draw.home());
    if (G::dimensions == 2) b.type = a.type;
    check_reciprocity<G>(draw.stack, a, b, 1e-8);
  });
}

TEST_CASE("the work that drives the sources is what the pattern and the regions take") {
  for_each_draw(150, []<class G>(SourceDraw<G>& draw) {
    // With several sources, the impedances come from the Green function alone.
    std::vector<Current<G>> sources;
    bool isotropic = true;
    do {
      const std::size_t home = draw.home();
      isotropic = isotropic && draw.isotropic(home);
      sources.push_back(draw.source(home));
      sources.back().strength = {draw.uniform(-1, 1), draw.uniform(-1, 1)};
    } while (sources.size() < 2 || (sources.size() < 4 && draw.chance(0.3)));
    const auto response = solve<G>(draw.stack, sources, tight);
    const Host host = draw.stack.host;
    const double size =
        4 * draw.stack.regions.back().radius.metres() * std::sqrt(host.eps * host.mu);
    if (G::dimensions == 2 || size < 12) {
      for (const FieldPart part : {FieldPart::total, FieldPart::scattered}) {
        const double mean = mean_over_directions<G>(
            int(size + (4 * std::cbrt(size))) + 8, [&](Angle angle, Angle azimuth) {
              return pattern_of(response, angle, azimuth, part) * G::dimensions / 2;
            });
        CHECK(gap(mean, part == FieldPart::total ? response.radiated() : response.scattered()) <
              tolerance);
      }
    }
    const auto regions = response.layer_absorption();
    CHECK(gap(std::accumulate(regions.begin(), regions.end(), 0.0), response.absorbed()) < 1e-14);
    if (!isotropic) return;
    double added = 0;
    double reactive = response.lone_power();
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const double alone = solve<G>(draw.stack, sources[i]).lone_power();
      const Complex change = response.impedance_change(i);
      added += alone * change.real();
      reactive += alone * std::abs(change);
    }
    CHECK(std::abs(((response.emitted() - 1) * response.lone_power()) - added) / reactive <
          tolerance);
  });
}

TEST_CASE("several sources add coherently, and a workspace changes nothing") {
  SourceWorkspace workspace;
  for_each_draw(40, [&]<class G>(SourceDraw<G>& draw) {
    std::array sources{draw.source(draw.home()), draw.source(draw.home())};
    const Point point = draw.source(draw.home()).position;
    const Complex strength(0.3, -1.2);
    Field sum;
    for (const auto& source : sources) {
      const auto response = solve<G>(draw.stack, source, workspace, tight);
      CHECK(response.emitted() == solve<G>(draw.stack, source, tight).emitted());
      sum = plus(response.field(point), sum, strength);
    }
    sources[0].strength = strength;
    CHECK(field_gap(solve<G>(draw.stack, sources, workspace, tight).field(point), sum) < 1e-8);
  });
}

TEST_CASE("a far source tends to the plane wave") {
  for_each_draw(40, []<class G>(SourceDraw<G>& draw) {
    constexpr bool sphere = G::dimensions == 3;
    const bool electric = draw.chance(0.5);
    const double radius = draw.stack.regions.back().radius.metres();
    const Point point = scaled(draw.direction(!sphere), radius * draw.uniform(0.5, 1.5));
    typename G::Incidence incidence{};
    if constexpr (!sphere) incidence.polarization = electric ? Polarization::tm : Polarization::te;
    const auto plane = solve<G>(draw.stack, incidence, tight);
    const Field wanted = plane.field(point);
    Stack empty = body_of({{1_m, {draw.stack.host.eps, draw.stack.host.mu}}});
    empty.host = draw.stack.host;
    const auto error_from = [&](double far) {
      const auto source = current<G>(sphere ? Point{0, 0, -far} : Point{-far, 0, 0},
                                     electric ? SourceType::electric : SourceType::magnetic,
                                     electric ? Direction{1, 0, 0} : Direction{0, 1, 0});
      const auto response = solve<G>(draw.stack, source, tight);
      const Field lone = solve<G>(empty, source, tight).field({});
      const Complex incident = sphere ? lone.e[0] : lone.e[electric ? 2 : 1];
      const double spread =
          sphere ? 4 * std::numbers::pi * far * far / 1.5 : 2 * std::numbers::pi * far;
      return size_of(plus(plus({}, response.field(point), 1.0 / incident), wanted, -1)) /
                 std::max(size_of(wanted), 1.0) +
             (std::abs((response.absorbed() * spread) - plane.absorption()) / plane.extinction());
    };
    const double nearer = error_from(1e4 * (1 + radius));
    CHECK(nearer < 0.02);
    CHECK(error_from(1e6 * (1 + radius)) <= nearer / 50);
  });
}

TEST_CASE("a source hidden in a nearly ideal cloak meets an outside one through its steep wall") {
  const Scatterer<Cylinder2D, Graded, Linear> cloaked{
      {1_m, Isotropic{2.0}}, {.radius = 2_m, .virtual_radius = metres(1e-7)}};
  check_reciprocity<Cylinder2D>(cloaked.stack(unit_wavenumber), LineSource{{0.5, 0}},
                                LineSource{{1, 3}}, 1e-8);
}

TEST_CASE_TEMPLATE("a continuous cloak shows a source only its virtual core", G, Cylinder2D,
                   Sphere3D) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    CAPTURE(seed);
    SourceDraw<G> draw(seed, Loss::none, false);
    const double a = draw.uniform(0.5, 3);
    const double b = a * draw.uniform(1.3, 2);
    const double c = a * draw.logarithmic(0.01, 0.5);
    const Conductor wall = seed % 2 == 0 ? pec : pmc;
    const Scatterer<G, Graded, Linear> cloaked{{metres(a), wall},
                                               {.radius = metres(b), .virtual_radius = metres(c)}};
    const Stack stack = cloaked.stack(unit_wavenumber);
    const Stack core = body_of({{metres(c)}}, wall);
    const SourceType type = seed % 3 == 0 ? SourceType::magnetic : SourceType::electric;
    const Direction out = draw.direction(G::dimensions == 2);
    const auto outside = current<G>(scaled(out, b * draw.uniform(1.02, 2)), type, draw.direction());
    const Point point = scaled(draw.direction(G::dimensions == 2), b * draw.uniform(1.02, 2));
    const auto got = solve<G>(stack, outside);
    const auto wanted = solve<G>(core, outside);
    CHECK(gap(got.emitted(), wanted.emitted()) < 1e-9);
    CHECK(field_gap(got.field(point), wanted.field(point)) < 1e-9);

    // Within the cloak, a line or a radial dipole acts from its virtual radius, at any distance.
    const double slope = (b - c) / (b - a);
    const double r = a + ((b - a) * draw.uniform(0.2, 0.9));
    const double f = c + ((r - a) * slope);
    const double stretch = G::dimensions == 3 ? slope : 1;
    const auto within = solve<G>(stack, current<G>(scaled(out, r), type, out, 1 / stretch));
    const auto image = solve<G>(core, current<G>(scaled(out, f), type, out));
    CHECK(gap(within.emitted(), image.emitted() * stretch * stretch) < 1e-9);
    CHECK(field_gap(within.field(point), image.field(point)) < 1e-9);
    for (const double angle : {0.05, 3.0}) {
      CAPTURE(angle);
      const double length = std::hypot(out[0], out[1]);
      const Direction there{(out[0] * std::cos(angle)) - (out[1] / length * std::sin(angle)),
                            (out[1] * std::cos(angle)) + (out[0] / length * std::sin(angle)),
                            out[2] * std::cos(angle)};
      const auto probe = current<G>({}, type, there);
      CHECK(gap(along(within.field(scaled(there, r)), probe),
                along(image.field(scaled(there, f)), probe) * stretch) < 1e-7);
    }
  }
}
