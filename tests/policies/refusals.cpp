#include "policies/common.hpp"

namespace {

Stack two_coats() {
  return {.frequency = unit_wavenumber, .regions = {{1_m, {4, 1}}, {2_m, {3, 1}}, {3_m, {2, 1}}}};
}

/// Checks that both geometries refuse the stack after `spoil` has changed it.
template <class Spoil>
void refused_after(const Spoil& spoil, Cause cause, std::initializer_list<std::string_view> words) {
  Stack stack = two_coats();
  spoil(stack);
  refused([&] { return solve<Sphere3D>(stack); }, cause, words);
  refused([&] { return solve<Cylinder2D>(stack); }, cause, words);
  refused([&] { return solve<Cylinder2D>(stack, Incidence{.theta = 60_deg}); }, cause, words);
}

TEST_CASE("bad numbers are refused by the name of their place") {
  const Cause bad = Cause::invalid_input;
  refused_after([](Stack& s) { s.regions[2].radius = 1.5_m; }, bad, {"layer 2", "radius"});
  refused_after([](Stack& s) { s.regions.clear(); }, bad, {"core"});
  for (const double value : {0.0, -1.0, infinite, not_a_number}) {
    CAPTURE(value);
    refused_after([=](Stack& s) { s.regions[0].radius = metres(value); }, bad, {"core", "radius"});
    refused_after([=](Stack& s) { s.frequency = hertz(value); }, bad, {"frequency"});
    refused_after([=](Stack& s) { s.host.eps = value; }, bad, {"host"});
  }
  for (const double value : {infinite, not_a_number}) {
    refused_after([=](Stack& s) { s.regions[1].material.eps = value; }, bad, {"layer 1", "eps"});
    refused_after([=](Stack& s) { s.regions[2].material.mu = Complex(1, -value); }, bad,
                  {"layer 2", "mu"});
  }
}

TEST_CASE("an error gives its region as a number too") {
  Stack stack = two_coats();
  stack.regions[2].radius = 1_m;
  std::optional<std::size_t> region;
  try {
    static_cast<void>(solve<Sphere3D>(stack));
  } catch (const Error& error) {
    region = error.region();
  }
  CHECK(region == 2);
}

TEST_CASE("a sphere has one tangential value") {
  Stack stack = two_coats();
  stack.regions[1].material.eps = {1, 2, 3};
  refused([&] { return solve<Sphere3D>(stack); }, Cause::invalid_input, {"layer 1"});
}

TEST_CASE("a wave that makes no sense is refused") {
  const auto lit = [](Incidence wave) {
    return [=] { return solve<Cylinder2D>(two_coats(), wave); };
  };
  for (const double theta : {0.0, 180.0}) {
    refused(lit({.theta = degrees(theta)}), Cause::invalid_input, {"theta", "axis"});
  }
  for (const double theta : {-10.0, 200.0, not_a_number}) {
    refused(lit({.theta = degrees(theta)}), Cause::invalid_input, {"theta"});
  }
  refused(lit({.polarization = {0, 0}}), Cause::invalid_input, {"polari"});
  refused(lit({.polarization = {1, not_a_number}}), Cause::invalid_input, {"polari"});
}

TEST_CASE("an accuracy that makes no sense is refused") {
  for (const double accuracy : {0.0, -1.0, 2.0, not_a_number}) {
    refused([=] { return solve<Sphere3D>(two_coats(), {}, {.accuracy = accuracy}); },
            Cause::invalid_input, {"accuracy"});
  }
}

TEST_CASE("problems with no unique solution are refused, with a way out") {
  const Tensor hyperbolic = Tensor::uniaxial(-1, 2);
  refused_after([&](Stack& s) { s.regions[0].material = {hyperbolic, hyperbolic}; },
                Cause::singular, {"core", "loss"});
  refused_after([](Stack& s) { s.regions[1].material = {0, 0}; }, Cause::singular,
                {"layer 1", "zero"});
  for (int i = 0; i < 30; ++i) {  // The steps may pass over the zero, or crawl towards it.
    const auto crossing = std::make_shared<const Profile>(Profile{[i](Length r) {
      const double value = (r / 1_m) - 1.0121 - (0.03 * i);
      return Material{value, value};
    }});
    refused_after([&](Stack& s) { s.regions[1].profile = crossing; }, Cause::singular,
                  {"layer 1", "zero", "loss"});
  }
  refused([] { return Scatterer<Sphere3D, Graded, Linear>{{1_m, pec}, {.radius = 2_m}}; },
          Cause::singular, {"virtual_radius"});
}

TEST_CASE("a field that diverges at the origin is refused there, and only there") {
  const Scatterer<Sphere3D> body{{1_m, Uniaxial{.eps = Tensor::uniaxial(4, 1)}}};
  const auto response = body.solve(unit_wavenumber);
  refused([&] { return response.field({0, 0, 0}); }, Cause::singular, {"core", "infinite"});
  CHECK(std::isfinite(std::abs(response.field({1e-6, 0, 0}).e[0])));
  refused([&] { return response.field({not_a_number, 0, 0}); }, Cause::invalid_input, {"finite"});
}

TEST_CASE("input past a limit is refused") {
  const Cause limit = Cause::limit;
  refused_after([](Stack& s) { s.regions[2].radius = 1e12_m; }, limit, {"size parameter"});
  refused_after([](Stack& s) { s.frequency = 1e-9_Hz; }, limit, {"size parameter"});
  refused_after([](Stack& s) { s.regions[0].radius = 1e-20_m; }, limit, {"core"});
  refused_after([](Stack& s) { s.regions[1].material.eps = 1e20; }, limit, {"layer 1"});
  refused_after([](Stack& s) { s.regions[1].material.mu = 1e-20; }, limit, {"layer 1"});
  const auto layered = [](std::size_t count, Length thickness) {
    return [=](Stack& s) {
      s.regions.resize(count + 1, {.material = {2, 1}});
      Length radius;
      for (Region& region : s.regions) region.radius = radius = radius + thickness;
    };
  };
  refused_after(layered(limits::max_layers + 1, 1_um), limit, {"layers"});
  refused_after(layered(100'000, 10_m), limit, {"limit"});  // Each is allowed, but not both.
  const auto response = solve<Sphere3D>(two_coats());
  refused([&] { return response.fields(Grid::cut(Plane::xy, 1_m, 100'000)); }, limit, {"points"});
}

}  // namespace
