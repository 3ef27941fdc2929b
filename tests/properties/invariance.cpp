// Changes to a problem that must not change its answer.
#include "properties/draws.hpp"

namespace {

/// Wraps a region's profile, if it has one.
template <class Wrap>
void rewrite_profile(Region& region, const Wrap& wrap) {
  if (!region.profile) return;
  region.profile = std::make_shared<const Profile>(
      Profile{[old = region.profile, wrap](Length r) { return wrap(old->at, r); }});
}

TEST_CASE("swapping eps and mu, and the conductors, swaps the polarisations") {
  for_each_problem(500, Loss::some, []<class G>(const Problem<G>& problem, Draw&) {
    const auto swapped = [](const Material& m) { return Material{m.mu, m.eps}; };
    Problem<G> dual = problem;
    std::swap(dual.stack.host.eps, dual.stack.host.mu);
    if (dual.stack.conductor) dual.stack.conductor = dual.stack.conductor == pec ? pmc : pec;
    for (Region& region : dual.stack.regions) {
      region.material = swapped(region.material);
      rewrite_profile(region, [=](const auto& at, Length r) { return swapped(at(r)); });
    }
    Modes wanted = modes_of(solved(problem));
    if constexpr (G::dimensions == 2) {
      std::swap(dual.incidence.polarization.tm, dual.incidence.polarization.te);
    } else {
      for (auto& mode : wanted) std::swap(mode[0], mode[1]);
    }
    CHECK(distance(modes_of(solved(dual)), wanted) < tolerance);
  });
}

TEST_CASE("splitting a layer or the core changes nothing") {
  for_each_problem(500, Loss::some, []<class G>(const Problem<G>& problem, Draw& draw) {
    Problem<G> split = problem;
    auto& regions = split.stack.regions;
    const auto count = static_cast<double>(regions.size());
    const auto at =
        regions.begin() + static_cast<int>(draw.uniform(split.stack.conductor ? 1 : 0, count));
    const Length inner = at == regions.begin() ? Length{} : (at - 1)->radius;
    Region part = *at;
    part.radius = inner + (at->radius - inner) * draw.uniform(0.01, 0.99);
    regions.insert(at, part);
    CHECK(distance(solved(split), solved(problem)) < tolerance);
  });
}

TEST_CASE("adding a layer of host changes nothing") {
  for_each_problem(500, Loss::some, []<class G>(const Problem<G>& problem, Draw& draw) {
    Problem<G> padded = problem;
    Stack& stack = padded.stack;
    const Length outer = stack.regions.back().radius * draw.uniform(1.001, 2);
    stack.regions.push_back({outer, {stack.host.eps, stack.host.mu}});
    CHECK(distance(solved(padded), solved(problem)) < tolerance);
  });
}

TEST_CASE("scaling lengths and wavelength together changes nothing") {
  for_each_problem(500, Loss::some, []<class G>(const Problem<G>& problem, Draw& draw) {
    const double scale = draw.logarithmic(1e-12, 1e9);
    Problem<G> scaled = problem;
    scaled.stack.frequency = wavelength(unit_wavenumber.wavelength() * scale);
    for (Region& region : scaled.stack.regions) {
      region.radius = region.radius * scale;
      rewrite_profile(region, [=](const auto& at, Length r) { return at(r / scale); });
    }
    const auto got = solved(scaled);
    const auto wanted = solved(problem);
    CHECK(distance(got, wanted) < tolerance);
    CHECK(gap(got.efficiencies().extinction, wanted.efficiencies().extinction) < tolerance);
  });
}

TEST_CASE("a constant profile is a homogeneous region") {
  for_each_problem(60, Loss::some, []<class G>(const Problem<G>& problem, Draw&) {
    Problem<G> graded = problem;
    for (Region& region : graded.stack.regions) {
      if (region.profile || (graded.stack.conductor && &region == graded.stack.regions.data())) {
        continue;
      }
      region.profile =
          std::make_shared<const Profile>(Profile{[m = region.material](Length) { return m; }});
    }
    CHECK(distance(solved(graded), solved(problem)) < tolerance);
  });
}

TEST_CASE("all instruction sets agree") {
  using enum InstructionSet;
  for_each_problem(400, Loss::some, []<class G>(const Problem<G>& problem, Draw&) {
    const auto on = [&](InstructionSet set) {
      return solved(problem, {.accuracy = tight.accuracy, .instruction_set = set});
    };
    const auto wanted = on(one_lane);
    for (const InstructionSet set : {sse2, avx2, avx512, neon}) {
      if (!is_available(set)) continue;
      INFO(std::string(instruction_set_name(set)));
      const auto got = on(set);
      CHECK(distance(got, wanted) < tolerance);
      CHECK(gap(got.extinction(), wanted.extinction()) < tolerance);
    }
  });
}

}  // namespace
