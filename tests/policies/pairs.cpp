#include "policies/common.hpp"

namespace {

/// One pair from 1 to 2 m.
template <class G>
std::vector<Region> one_pair(const Pairs& pairs) {
  const Scatterer<G, Isotropic, Linear> body{{1_m, pec},
                                             {.radius = 2_m, .layers = 1, .pairs = pairs}};
  const auto regions = body.stack(1_GHz).regions;
  REQUIRE(regions.size() == 3);
  return {regions[1], regions[2]};
}

/// Checks that two values have the series mean p and the parallel mean t.
void check_means(const Tensor& inner, const Tensor& outer, double ratio, double p, double t) {
  CHECK((inner.isotropic() && outer.isotropic()));
  CHECK(gap((inner.r + ratio * outer.r) / (1 + ratio), t) < 1e-14);
  CHECK(gap((1 + ratio) / (1.0 / inner.r + ratio / outer.r), p) < 1e-14);
}

TEST_CASE("a sphere's pairs mimic the layer, in every case and at any thickness ratio") {
  for (const PairOrder order : {PairOrder::case_i, PairOrder::case_ii, PairOrder::case_iii}) {
    for (const double ratio : {0.01, 0.5, 1.0, 3.0}) {
      const auto pair = one_pair<Sphere3D>({.order = order, .thickness_ratio = ratio});
      const Material& inner = pair[0].material;
      const Material& outer = pair[1].material;
      CHECK(gap((pair[1].radius - pair[0].radius) / (pair[0].radius - 1_m), ratio) < 1e-13);
      check_means(inner.eps, outer.eps, ratio, 2.0 / 9, 2);
      check_means(inner.mu, outer.mu, ratio, 2.0 / 9, 2);
      CHECK((inner.eps.r.real() > outer.eps.r.real()) == (order != PairOrder::case_iii));
      CHECK((inner.mu.r.real() > outer.mu.r.real()) == (order != PairOrder::case_ii));
    }
  }
}

TEST_CASE("a cylinder's pairs split mu for TM and eps for TE") {
  for (const PairOrder order : {PairOrder::high_first, PairOrder::low_first}) {
    const auto for_tm = one_pair<Cylinder2D>({order, Polarization::tm, Sample::pair, 2});
    const auto for_te = one_pair<Cylinder2D>({order, Polarization::te, Sample::pair, 2});
    check_means(for_tm[0].material.mu, for_tm[1].material.mu, 2, 1.0 / 3, 3);
    CHECK((for_tm[0].material.mu.r.real() > 3) == (order == PairOrder::high_first));
    for (const std::size_t side : {0U, 1U}) {
      CHECK(gap(for_tm[side].material.eps, Tensor(4.0 / 3)) < 1e-14);
      CHECK(for_te[side].material == Material{for_tm[side].material.mu, for_tm[side].material.eps});
    }
  }
}

TEST_CASE("the two samplings give the innermost values of Zamel et al.") {
  const auto innermost = [](Sample sample) {
    const Scatterer<Cylinder2D, Isotropic, Linear> body{
        {1_m, pec},
        {.radius = 2_m,
         .layers = 20,
         .virtual_radius = 0.05_m,
         .pairs = {PairOrder::high_first, Polarization::te, sample}}};
    return body.layers().front().medium;
  };
  CHECK(std::abs(innermost(Sample::sublayer).eps - 53.07) < 5e-3);
  CHECK(std::abs(innermost(Sample::pair).mu - 0.188) < 5e-4);
}

TEST_CASE("pairs that come out complex get a message of their own") {
  const auto steep = [](bool allow_gain) {
    const Scatterer<Sphere3D, Isotropic, ConcaveDown> body{{1_m, pec},
                                                           {.radius = 2_m,
                                                            .layers = 40,
                                                            .virtual_radius = 0.025_m,
                                                            .transform = {5},
                                                            .spacing = Spacing::virtual_radius},
                                                           {.allow_gain = allow_gain}};
    return body.solve(wavelength(1_m)).scattering() / pi;
  };
  refused([&] { return steep(false); }, Cause::gain, {"layer ", "pair", "complex", "allow_gain"});
  CHECK(std::abs(steep(true) - 2.961) < 5e-4);
}

TEST_CASE("pairs that make no sense are refused") {
  const Cause bad = Cause::invalid_input;
  refused([] { return one_pair<Sphere3D>({.order = PairOrder::low_first}); }, bad,
          {"I, II or III"});
  refused([] { return one_pair<Cylinder2D>({.order = PairOrder::case_i}); }, bad, {"high_first"});
  for (const double ratio : {0.0, -1.0, infinite, not_a_number}) {
    refused([=] { return one_pair<Sphere3D>({.thickness_ratio = ratio}); }, bad,
            {"thickness_ratio"});
  }
}

}  // namespace
