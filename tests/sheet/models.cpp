// The models, against closed forms and against sums that share no method with them.
// references.py computes those.
#include <cloak/io/sheet_table.hpp>
#include <cmath>
#include <numbers>
#include <string>

#include "sheet/bodies.hpp"

namespace {

constexpr double half_turn = std::numbers::pi;
constexpr double omega = 2 * half_turn * 1e10;
constexpr double vacuum_permeability = vacuum_impedance / speed_of_light;

/// On a wide rod at 10 GHz, over a substrate of this thickness on `below`.
Admittance over(const AnySheet& sheet, const Core& below, Length thickness,
                const AnyMedium& substrate, Convention convention = Convention::engineering) {
  return Scatterer<Cylinder2D>(below, {{below.radius + thickness, substrate, sheet}},
                               {.convention = convention})
      .stack(10_GHz)
      .regions[1]
      .sheet;
}

double log_cosecant(double share) { return -std::log(std::sin(half_turn * share / 2)); }

std::string warning_of(const AnySheet& sheet, Frequency f, Length radius = 5_cm,
                       Angle theta = 90_deg) {
  const auto all =
      Scatterer<Cylinder2D>({radius, Isotropic{3}, sheet}).warnings(f, {Polarization::tm, theta});
  return all.empty() ? "" : all.front();
}

bool says(const std::string& text, const char* words) {
  return text.find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("circuits") {
  const Complex series(50, (omega * 2e-9) - (1 / (omega * 1e-13)));
  CHECK(gap(SeriesRlc{50, 2e-9, 1e-13}.at(10_GHz).z, 1.0 / series) < 1e-14);
  CHECK(gap(SeriesRlc{50, 2e-9, 1e-13}.at(10_GHz, Convention::physics).phi,
            1.0 / std::conj(series)) < 1e-14);
  CHECK(gap(ParallelRlc{50, 2e-9, 1e-13}.at(10_GHz).z,
            Complex(0.02, (omega * 1e-13) - (1 / (omega * 2e-9)))) < 1e-14);
  CHECK(gap(ParallelRlc{.capacitance = 1e-13}.at(10_GHz).z,
            SeriesRlc{.capacitance = 1e-13}.at(10_GHz).z) < 1e-14);
  CHECK(SeriesRlc{.capacitance = 0}.at(10_GHz).empty());
  CHECK(impedance_of(ParallelRlc{.resistance = 0}.at(10_GHz)).z == 0.0);
  CHECK(impedance_of(ParallelRlc{.inductance = 0}.at(10_GHz)).z == 0.0);
  checks::refused([] { return SeriesRlc{0, -1e-9}.at(10_GHz); }, Cause::invalid_input,
                  {"negative"});
}

TEST_CASE("between thick layers, grids have Luukkonen's inductance and capacitance") {
  const Core wide{1_m, pec};
  const Complex eps(3.66, -0.01);
  const Complex patches =
      Complex(0, omega) * vacuum_permittivity * (eps + 1.0) * 3e-3 / half_turn * log_cosecant(0.1);
  const Complex mesh(0, omega * vacuum_permeability * 3e-3 / (2 * half_turn) * log_cosecant(0.1));
  CHECK(gap(over(PatchGrid{3_mm, 0.3_mm}, wide, 2_cm, Isotropic{eps}).phi, patches) < 1e-10);
  CHECK(
      gap(over(PatchGrid{3_mm, 0.3_mm}, wide, 2_cm, Isotropic{std::conj(eps)}, Convention::physics)
              .z,
          std::conj(patches)) < 1e-10);
  CHECK(gap(over(MeshGrid{.period = 3_mm, .width = 0.3_mm}, wide, 2_cm, Isotropic{eps}).z,
            1.0 / mesh) < 1e-10);
  CHECK(gap(over(MeshGrid{3_mm, 2.7_mm}, wide, 2_cm, Isotropic{1, 3}).z, 1.0 / (1.5 * mesh)) <
        1e-10);
  CHECK(gap(over(StripGrid{3_mm, 0.3_mm}, wide, 2_cm, Isotropic{eps}).phi, patches) < 1e-10);
  CHECK(gap(over(StripGrid{3_mm, 2.7_mm, {}, SheetAxis::phi}, wide, 2_cm, Isotropic{eps}).phi,
            1.0 / mesh) < 1e-10);
  // Only the geometric mean of the radial and the crossing component counts.
  const Material crystal{{2, 8, 4.5}};
  CHECK(gap(over(PatchGrid{3_mm, 0.3_mm}, wide, 2_cm, crystal).phi, patches * 5.0 / (eps + 1.0)) <
        1e-10);
  CHECK(gap(over(PatchGrid{3_mm, 0.3_mm}, wide, 2_cm, crystal).z, patches * 4.0 / (eps + 1.0)) <
        1e-10);
}

TEST_CASE("a grid sees through a thin layer") {
  const PatchGrid patches{3_mm, 0.3_mm};
  const Core air{1_m, Isotropic{1}};
  const auto eps_sum = [&](const Core& below, Length thickness) {
    return 2 * (over(patches, below, thickness, Isotropic{4}).z /
                over(patches, air, 1_m, Isotropic{1}).z)
                   .real();
  };
  CHECK(gap(eps_sum(air, 1_nm), 2.0) < 1e-3);
  // From a Galerkin solution of the static grating.
  CHECK(gap(eps_sum(air, 0.127_mm), 3.4867) < 0.002);
  CHECK(gap(eps_sum({1_m, pec}, 0.5_mm), 5.6051) < 0.002);
  // A narrow wire over a conductor has its image: L = μ₀ (D/2π) [ln(D/2πa) + ln(1 − exp(−4πh/D))].
  const Complex wires =
      over(MeshGrid{.period = 3_mm, .width = 3_um}, {1_m, pec}, 0.5_mm, Isotropic{1}).z;
  const double logs = log_cosecant(1e-3) + std::log(1 - std::exp(-4 * half_turn / 6));
  CHECK(gap(1.0 / wires, Complex(0, omega * vacuum_permeability * 3e-3 / (2 * half_turn) * logs)) <
        1e-6);
}

TEST_CASE("grids say where their formulas fail, and refuse impossible sizes") {
  const PatchGrid patches{3_mm, 0.3_mm};
  CHECK(warning_of(patches, 17_GHz).empty());
  CHECK(says(warning_of(patches, 18_GHz), "core: its grid is too coarse"));
  CHECK(says(warning_of(patches, 1_GHz, 3_mm), "around the body"));
  CHECK(says(warning_of(patches, 1_GHz, 5_cm, 30_deg), "normal incidence"));
  CHECK(says(warning_of(PatchGrid{3_mm, 1_mm}, 1_GHz), "narrow gaps"));
  CHECK(says(warning_of(SheetAxes{.z = MeshGrid{3_mm, 1_mm}}, 1_GHz), "narrow strips"));
  const Scatterer<Sphere3D> close({5_cm, pec, Impedance(5)},
                                  {{6_cm, {}, patches}, {6.05_cm, {}, Impedance(377)}});
  const auto both = close.warnings(1_GHz);
  REQUIRE(both.size() == 2);
  CHECK(says(both[0], "pmc"));
  CHECK(says(both[1], "layer 1: its grid is too coarse for its formula: another sheet"));
  const auto on = [](const AnySheet& sheet) {
    return Scatterer<Sphere3D>({1_m, pmc, sheet}).stack(1_GHz);
  };
  checks::refused([&] { return on(PatchGrid{3_mm, 3_mm}); }, Cause::invalid_input,
                  {"core", "between 0 and its period"});
  checks::refused([&] { return on(MeshGrid{3_mm}); }, Cause::invalid_input, {"gap or the width"});
  checks::refused([&] { return on(StripGrid{3_mm, 1_mm}); }, Cause::invalid_input, {"sphere"});
}

TEST_CASE("graphene is the Kubo integral") {
  struct Case {
    Graphene sheet;
    Frequency f;
    Complex siemens;  // Hanson's two integrals, by mpmath at 30 digits.
  };
  const std::vector<Case> cases{
      {{0.4_eV, 0.1_ps, 300}, 1_THz, {0.0033761643768716, -0.0021209002236427}},
      {{0.2_eV, 1_ps, 300}, 96_THz, {2.9638238672937e-5, 1.6042420026878e-5}},
      {{0_eV, 0.5_ps, 300}, 5_THz, {2.1182049043912e-5, -0.00011608883596002}},
      {{0.1_eV, 10_ps, 4}, 48.5_THz, {4.1975858981138e-5, 8.3160437907682e-5}},
      {{0.3_eV, 0.01_ps, 1000}, 500_THz, {6.0765248068041e-5, 6.8695176853009e-7}}};
  for (const Case& one : cases) CHECK(gap(one.sheet.at(one.f).z, one.siemens) < 1e-9);
  CHECK(gap(Graphene{0.4_eV, 1_ps, 0}.at(100_THz).z, Graphene{0.4_eV, 1_ps, 0.01}.at(100_THz).z) <
        1e-9);
  CHECK(Graphene{electronvolts(-0.4), 1_ps}.at(1_THz, Convention::physics).z ==
        std::conj(Graphene{0.4_eV, 1_ps}.at(1_THz).z));
  checks::refused([] { return Graphene{0.4_eV}.at(1_THz); }, Cause::invalid_input, {"tau"});
}

TEST_CASE("a table is linear in what it gives, and refused outside its rows") {
  for (const char* text :
       {"# a run\nFreq [GHz],re,im\n8,50,100\n12,70,140\n", "12 GHz; 70+140j\n8000 MHz; 50+100j",
        "f_GHz;R;X\n8,0;50,0;100\n12;70;140", "# f/GHz R X\n 8  50 1e2  # first\n\n12 70 140"}) {
    CAPTURE(text);
    const auto rows = parse_sheet_table(text, "z.csv");
    CHECK(gap(TabulatedSheet::impedance(rows).at(10_GHz).z, 1.0 / Complex(60, 120)) < 1e-14);
    CHECK(gap(TabulatedSheet::admittance(rows, Convention::physics).at(9_GHz).z,
              Complex(55, -110)) < 1e-14);
    checks::refused([&] { return TabulatedSheet::impedance(rows).at(13_GHz); },
                    Cause::invalid_input, {"13 GHz"});
  }
  const auto refused = [](const char* text, const char* unit, const char* words) {
    checks::refused(
        [&] { return TabulatedSheet::impedance(parse_sheet_table(text, "z.csv", unit)); },
        Cause::invalid_input, {words});
  };
  refused("8 50 100", "", "z.csv: line 1: the unit");
  refused("f [GHz], mag, phase\n8, 50, 10", "", "'mag'");
  refused("f [GHz], re, im\n8, 50, 10", "MHz", "keep one");
  refused("8, 50, 10, 3", "GHz", "4 cells");
  refused("8, 50, 10\n8, 51, 10", "GHz", "two values");
  refused("f [GHz], X, loss\n8, 50, 10", "", "parts do not fit");
}

TEST_CASE("a table's headings say which part each column holds") {
  const auto value = [](const char* text) {
    return parse_sheet_table(text, "z.csv", "", Dimension::resistance).at(0).value;
  };
  CHECK(value("f [GHz], im, re\n2, 100, 5") == Complex(5, 100));
  CHECK(value("f [GHz]\tX [ohm]\tR [ohm]\n2\t100\t5") == Complex(5, 100));
  CHECK(value("f [GHz], Re(Zs), Im(Zs)\n2, 5, 100") == Complex(5, 100));
  CHECK(value("f [GHz], X [ohm]\n2, 100") == Complex(0, 100));
  CHECK(value("f [GHz], X\n2, 100j") == Complex(0, 100));
  CHECK(value("# x band, s polarised\n2 GHz, 5, 100") == Complex(5, 100));
  checks::refused([&] { return value("f [GHz], Re(Y) [S], Im(Y) [S]\n2, 0.1, 0.2"); },
                  Cause::invalid_input, {"'Y'", "admittance"});
}

TEST_CASE("bandwidth offers a circuit in the place of a constant reactance") {
  const auto warnings = [](const AnySheet& sheet) {
    const Scatterer<Sphere3D> ball({1_cm, Isotropic{10}}, {{1.1_cm, {}, sheet}});
    return bandwidth(ball, 3_GHz, {}, {.resolution = 1e-3}).warnings;
  };
  const auto constant = warnings(Impedance(Complex(0, 175)));
  REQUIRE(!constant.empty());
  CHECK(says(constant[0], "layer 1"));
  CHECK(says(constant[0], "{series_rlc: {inductance: 9.28404 nH}}"));
  for (const std::string& warning : warnings(SeriesRlc{.inductance = 9.28404e-9}))
    CHECK(!says(warning, "causal"));
}

TEST_CASE("a type of the user's own is a sheet") {
  struct Film {
    double siemens;
    [[nodiscard]] Admittance at(Frequency f) const { return Admittance(siemens * (f / 10_GHz)); }
  };
  static_assert(Sheet<Film> && Sheet<Graphene> && Sheet<PatchGrid> && Sheet<Impedance> &&
                !Sheet<Isotropic>);
  CHECK(over(Film{0.01}, {1_m, pec}, 1_mm, {}).z == 0.01);
}
