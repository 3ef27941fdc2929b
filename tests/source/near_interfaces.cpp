// Sources that need thousands of modes, or whose sums do not converge by themselves.
#include "common.hpp"

namespace {

using Long = std::complex<long double>;

/// One plus the reflected field at a dipole outside a sphere, radial and then tangential, by the
/// textbook's sums in long double and optics signs. Only ratios of Bessel functions appear.
std::array<Complex, 2> textbook_rates(Long eps, long double size, long double distance,
                                      int orders) {
  const Long i(0, 1);
  const auto regular_slopes = [orders](Long z) {  // ψ′/ψ
    std::vector<Long> slopes(static_cast<std::size_t>(orders) + 100);
    for (std::size_t n = slopes.size() - 1; n > 0; --n) {
      slopes[n - 1] = Long(n) / z - 1.0L / (slopes[n] + Long(n) / z);
    }
    return slopes;
  };
  const Long index = std::sqrt(eps);
  const std::vector<Long> inside = regular_slopes(index * size);
  const std::vector<Long> outside = regular_slopes(size);
  Long at_surface = i;  // ξ′/ξ
  Long at_source = i;
  Long reflected = std::sin(size) * -i * std::exp(i * ((2 * distance) - size));  // ψ ξ(distance)²/ξ
  std::array<Long, 2> sums{1.0L, 1.0L};
  for (int order = 1; order <= orders; ++order) {
    const long double n = order;
    const Long rise = n / size - at_surface;
    const Long rise_there = n / distance - at_source;
    at_surface = 1.0L / rise - n / size;
    at_source = 1.0L / rise_there - n / distance;
    reflected *= rise_there * rise_there / (rise * (outside[order] + n / size));
    const auto mie = [&](Long slope) {
      return reflected * (slope - outside[order]) / (slope - at_surface);
    };
    const Long a = mie(inside[order] / index);
    const Long b = mie(inside[order] * index);
    sums[0] -= 1.5L * n * (n + 1) * ((2 * n) + 1) * a / std::pow(distance, 4);
    sums[1] -= 0.75L * ((2 * n) + 1) * (b + a * at_source * at_source) / (distance * distance);
  }
  return {Complex(sums[0]), Complex(sums[1])};
}

Stack bead(Complex eps) {
  return {wavelength(633_nm), {{40_nm, {eps, 1.0}}}, {}, {1.33 * 1.33, 1}, Convention::physics};
}

}  // namespace

TEST_CASE("a dipole 0.1 nm from gold has nine digits") {
  const Stack gold = bead({-11.7, 1.26});
  const long double k =
      gold.frequency.wavenumber<long double>() * std::sqrt(static_cast<long double>(gold.host.eps));
  for (const double radius : {40.1e-9, 40.01e-9}) {
    const auto wanted =
        textbook_rates(Long(-11.7, 1.26) / static_cast<long double>(gold.host.eps),
                       k * (40_nm).metres(), k * radius, int(1e-6 / (radius - 40e-9)));
    for (const std::size_t axis : {0U, 1U}) {
      const auto response =
          solve<Sphere3D>(gold, Dipole{{0, 0, radius}, {double(axis), 0, 1.0 - double(axis)}});
      CHECK(gap(response.emitted(), wanted[axis].real()) < 1e-10);
      CHECK(gap(1.0 + response.impedance_change(), wanted[axis]) < 1e-10);
      CHECK(response.modes() > 4000);
      CHECK(response.error_estimate() < 1e-10);
    }
  }
}

TEST_CASE("the modes follow the accuracy, and the distance to the loss") {
  const auto modes = [](Complex eps, double gap_in_nm, double accuracy) {
    return solve<Sphere3D>(bead(eps), Dipole{{0, 0, (40 + gap_in_nm) * 1e-9}},
                           {.accuracy = accuracy})
        .modes();
  };
  const Complex gold(-11.7, 1.26);
  CHECK(modes(gold, 0.1, 1e-10) > 8 * modes(gold, 1, 1e-10));
  CHECK(modes(gold, 0.1, 1e-10) < 12000);
  CHECK(modes(gold, 0.1, 1e-4) < 0.7 * modes(gold, 0.1, 1e-10));
  CHECK(modes(gold, 1e9, 1e-10) < 20);
  CHECK(modes(2.25, 0.1, 1e-10) < 20);
}

TEST_CASE("a faint loss keeps its digits beside a huge reactance") {
  const Dipole dipole{{0, 0, 40.1e-9}, {1, 0, 1}};
  const double faint = solve<Sphere3D>(bead({2.25, 1e-14}), dipole).absorbed();
  CHECK(gap(faint * 1e8, solve<Sphere3D>(bead({2.25, 1e-6}), dipole).absorbed()) < 1e-6);
  const auto lossless = solve<Sphere3D>(bead(2.25), dipole);
  CHECK(lossless.absorbed() == 0);
  CHECK(lossless.error_estimate() < 1e-12);
}

TEST_CASE("the error estimate covers the truncation") {
  for_each_draw(60, []<class G>(SourceDraw<G>& draw) {
    const auto source = draw.source(draw.home());
    const Point point = draw.source(draw.home()).position;
    const auto exact = solve<G>(draw.stack, source, {.accuracy = 1e-13});
    const auto rough = solve<G>(draw.stack, source, {.accuracy = 1e-5});
    CHECK(gap(rough.emitted(), exact.emitted()) <=
          rough.error_estimate() + exact.error_estimate() + 1e-11);
    CHECK(rough.error_estimate() < 2e-5);
    const Field wanted = exact.field(point);
    CHECK(size_of(plus(rough.field(point), wanted, -1)) < 1e-5 * std::max(size_of(wanted), 1.0));
  });
}

TEST_CASE_TEMPLATE("the field at a source's own radius is found in an anisotropic shell", G,
                   Cylinder2D, Sphere3D) {
  // A trace of anisotropy, or a flat profile, takes the tapered sum where there is a closed form.
  const Stack plain = body_of({{1_m, {Complex(3, -1), 1.0}}, {3_m, {2.0, 1.5}}});
  Stack uniaxial = plain;
  uniaxial.regions[1].material = {Tensor::uniaxial(2 + 1e-14, 2),
                                  Tensor::uniaxial(1.5 + 1e-14, 1.5)};
  Stack graded = plain;
  graded.regions[1].profile =
      std::make_shared<const Profile>(Profile{[](Length) { return Material{2.0, 1.5}; }});
  std::vector<Point> points;
  for (const double angle : {0.03, 1.0, std::numbers::pi}) {
    for (const double radius : {2.0, 2 - 1e-9, 2.001, 1.97, 2.3}) {
      points.push_back({radius * std::cos(angle), radius * std::sin(angle), 0});
    }
  }
  points.push_back({2.02, 0, 0});
  for (const SourceType type : {SourceType::electric, SourceType::magnetic}) {
    const auto source = current<G>({2, 0, 0}, type, {1, 2, 2});
    const std::vector<Field> wanted = solve<G>(plain, source).fields(points);
    for (const Stack* stack : {&uniaxial, &graded}) {
      const std::vector<Field> got = solve<G>(*stack, source).fields(points);
      for (std::size_t i = 0; i < points.size(); ++i) {
        CAPTURE(i);
        CHECK(field_gap(got[i], wanted[i]) < 1e-9);
      }
    }
  }
}

TEST_CASE_TEMPLATE("a source at the centre is the limit of one beside it", G, Cylinder2D,
                   Sphere3D) {
  Stack lens = body_of({{2_m}, {2.5_m, {Complex(-3, -0.4), 1.0}}});
  lens.regions[0].profile = std::make_shared<const Profile>(
      Profile{[](Length r) { return Material{2 - std::pow(r / 2_m, 2), 1.0}; }});
  // The anisotropy that a source at the centre does not feel.
  const Material twisted{3.0, Tensor::uniaxial(1, 2)};
  for (const Stack& stack : {lens, body_of({{2_m, twisted}})}) {
    const auto central = solve<G>(stack, current<G>({}));
    const auto beside = solve<G>(stack, current<G>({1e-11, 0, 0}));
    CHECK(gap(central.emitted(), beside.emitted()) < 1e-9);
    for (const Point& point : {Point{0.1, 0.2, 0.3}, Point{-3, 1, 0}}) {
      CHECK(field_gap(central.field(point), beside.field(point)) < 1e-8);
    }
  }
}

TEST_CASE_TEMPLATE("a stepped profile acts on a source as its layers do", G, Cylinder2D, Sphere3D) {
  const Material inner{Tensor::uniaxial(2, 3), 1.5};
  const Material outer{5.0, 1.0};
  Stack stepped = body_of({{3_m}});
  stepped.regions[0].profile = std::make_shared<const Profile>(
      Profile{[=](Length r) { return r < 1.1_m ? inner : outer; }, {1.1_m}});
  const Stack layered = body_of({{1.1_m, inner}, {3_m, outer}});
  for (const double x : {0.1, 2.0}) {
    const auto source = current<G>({x, 0, 0}, SourceType::magnetic);
    const auto got = solve<G>(stepped, source);
    const auto wanted = solve<G>(layered, source);
    CHECK(gap(got.emitted(), wanted.emitted()) < 1e-9);
    for (const Point& point :
         {Point{0, 0.1, 0}, Point{0.3, 0.5, 0}, Point{-2, 0, 0}, Point{0, 4, 0}}) {
      CHECK(field_gap(got.field(point), wanted.field(point)) < 1e-9);
    }
  }
}

TEST_CASE_TEMPLATE("nothing leaves a closed conductor", G, Cylinder2D, Sphere3D) {
  Stack cavity = body_of({{1_m, {Complex(2, -0.1), 1.0}}, {2_m, {}, {}, Impedance(0.0)}});
  const auto response = solve<G>(cavity, current<G>({1.5, 0, 0}));
  CHECK(response.radiated() == 0);
  const auto twice = solve<G>(cavity, std::vector(2, current<G>({1.5, 0, 0})));
  CHECK(gap(response.absorbed(), 1 + (twice.impedance_change().real() / 2)) < 1e-9);
  CHECK(size_of(response.field({3, 0, 0})) == 0);
  CHECK(response.quantum_yield() == 0);
  checks::refused([&] { return response.directivity(0_deg); }, Cause::singular,
                  {"no power leaves"});
}
