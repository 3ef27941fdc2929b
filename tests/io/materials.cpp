// Measured materials. The data are made up, so that each right value can be worked out by hand.
#include <cmath>
#include <string>
#include <vector>

#include "cloak/medium/any_medium.hpp"
#include "samples.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

std::string formula(int number, const std::string& coefficients) {
  return "DATA:\n  - type: formula " + std::to_string(number) +
         "\n    wavelength_range: 0.5 4\n    coefficients: " + coefficients + "\n";
}

std::string table(const std::string& kind, const std::string& rows) {
  std::string text = "  - type: tabulated " + kind + "\n    data: |\n      ";
  for (const char c : rows) text += c == '/' ? "\n      " : std::string(1, c);
  return text + "\n";
}

}  // namespace

TEST_CASE("the nine formulas") {
  const auto n = [](int number, const char* coefficients, Length lambda = 2_um) {
    return index_of(material(formula(number, coefficients)), lambda);
  };
  check_near(n(1, "0.5 3 1 1 3"), std::sqrt(1.5 + 4 - 0.8));
  check_near(n(2, "0.5 3 1 1 3"), std::sqrt(1.5 + 4 + 4));
  check_near(n(3, "2 0.5 2 8 -2"), std::sqrt(6.0));
  check_near(n(4, "2 3 2 0.5 -1 5 1 3 1 0.25 3 4 -2"), std::sqrt(2.0 + 6 + 10 + 2 + 1));
  check_near(n(5, "1.25 2 -2 0.125 1"), 2);
  check_near(n(6, "0.5 1 2.25 3 6.25"), 2.5);
  check_near(n(7, "1 3.972 15.776784 0.25 0.0625 0.015625"), 6);
  check_near(n(8, "0.1 0.1 2 0.05"), 2);
  check_near(n(9, "2 3 1 2 1.5 0.25"), std::sqrt(5.0));
  // Half a pair at the end, and unused terms on their poles.
  check_near(n(2, "1 3 1 3"), 3);
  check_near(n(4, "4 0 0 0 0", 1_um), 2);
  CHECK_REFUSED(n(2, "0 1 4"), "no finite real index at 2 um");
  CHECK_REFUSED(n(2, "0 1 4.1"), "no finite real index");
}

TEST_CASE("n and k are linear in wavelength, each on its own grid") {
  const Tabulated both =
      material("DATA:\n" + table("n", "0.4 1/0.8 3") + table("k", "0.5 0.1/0.6 0.3/1.0 0.7") +
               "PROPERTIES:\n  thermal:\n    - type: formula A\n");
  check_near(index_of(both, 550_nm), {1.75, -0.2});
  check_near(index_of(both, 800_nm), {3, -0.5});
  CHECK_REFUSED(both.at(wavelength(450_nm)),
                "sample has data from 500 nm (599.5849 THz) to 800 nm (374.7406 THz), but none at "
                "450 nm");
  check_near(index_of(material(formula(5, "2") + table("k", "1 0/3 1")), 2_um), {2, -0.5});
}

TEST_CASE("loss has the sign of the convention") {
  const Tabulated metal = material("DATA:\n" + table("nk", "1 1 2"));
  CHECK(metal.at(wavelength(1_um)).eps == Tensor(Complex(-3, -4)));
  Region region;
  AnyMedium(metal).fill(wavelength(1000_nm), Convention::physics, region);
  CHECK(region.material.eps == Tensor(Complex(-3, 4)));
  const Tabulated rows =
      Tabulated::eps_mu({{1_GHz, {2, 1}, {3, 2}}, {3_GHz, {4, 3}, {5, 0}}}, Convention::physics);
  CHECK(rows.at(2_GHz) == Material{Complex(3, -2), Complex(4, -1)});
  check_near(index_of(Tabulated::index({{wavelength(1_um), 1, 0}, {wavelength(3_um), 2, 1}}), 2_um),
             {1.5, -0.5});
}

TEST_CASE("untidy database files load") {
  const std::string text = "DATA:\n" + table("nk", "3 2 0.5//1 1 -0.5/2 1 0/2 2 0");
  check_near(index_of(material(text), 2_um), 1.5);
  check_near(index_of(material(text), 2.5_um), {1.75, -0.25});
  CHECK_REFUSED(index_of(material(text), 1_um), "sample has a negative k of -0.5 at 1 um");
  check_near(index_of(material(text, {.gain = MeasuredGain::ignore}), 1_um), 1);
  check_near(index_of(material(text, {.gain = MeasuredGain::keep}), 1_um), {1, 0.5});
}

TEST_CASE("where k covers less than n, the message says so, and missing_k reaches the rest") {
  const std::string glass = formula(5, "2") + table("k", "1 0.5/2 0.5");
  CHECK_REFUSED(index_of(material(glass), 3_um), "but k only from 1 um");
  const Tabulated whole = material(glass, {.missing_k = MissingK::zero});
  check_near(index_of(whole, 3_um), 2);
  check_near(index_of(whole, 2_um), {2, -0.5});
  CHECK(message_of([&] { return index_of(whole, 5_um); }).find("missing_k") == std::string::npos);
  const std::string apart = formula(5, "2") + table("k", "0.2 0/0.3 0");
  CHECK_REFUSED(material(apart), "set missing_k to 'zero'");
  check_near(index_of(material(apart, {.missing_k = MissingK::zero}), 1_um), 2);
}

TEST_CASE("what a database file holds besides is named") {
  const Tabulated both = material(formula(5, "2") + table("nk", "1 3 0.5"));
  check_near(index_of(both, 1_um), {3, -0.5});
  check_holds(warnings_of(both), "sample: its formula for n is not used");
  check_holds(warnings_of(material(formula(8, "0.1 0 0 0 7"))), "more coefficients");
  check_holds(warnings_of(material(formula(5, "2") + "    unit: nm\n")), "the key 'unit'");
  check_holds(warnings_of(material("DATA:\n" + table("n", "1 2/1 3"))), "averaged");
  CHECK(material(formula(5, "2")).warnings().empty());
}

TEST_CASE("a bad database file says what is wrong") {
  CHECK_REFUSED(material("DATA:\n" + table("k", "1 1")), "sample: it has k but no n");
  CHECK_REFUSED(material("DATA:\n" + table("nk", "1 1 0/2 1")),
                "line 2: the row '2 1': it needs 3");
  CHECK_REFUSED(material("DATA:\n" + table("n", "0 1")), "positive wavelength");
  CHECK_REFUSED(material("DATA:\n" + table("n", "")), "no rows");
  CHECK_REFUSED(material("DATA:\n" + table("n2", "1 1")), "nonlinear index");
  CHECK_REFUSED(material(formula(10, "1")), "not a known type");
  CHECK_REFUSED(material(formula(1, "1 x")), "'x' is not a number");
  CHECK_REFUSED(material(formula(1, "1") + table("n", "1 1")), "line 5: an earlier entry gives n");
  CHECK_REFUSED(material(formula(1, "1") + table("k", "5 1")), "no wavelength in common");
  CHECK_REFUSED(material("DATA:\n  - type: formula 1\n"), "has no coefficients");
  CHECK_REFUSED(material("DATA:\n  - type: [\n"), "not valid YAML");
  CHECK_REFUSED(material("DATA:\n" + table("n", "1 1/2 1/3 1") + table("x", "")), "line 7: ");
  CHECK_REFUSED(material("DATA: [" + std::string(60'000, ',')), "too long");
  CHECK_REFUSED(material(formula(1, "1"), {.unit = "nm"}), "for plain tables");
}

TEST_CASE("a table of n and k reads the same however it was exported") {
  for (const std::string text : {
           "wavelength (nm),n,k\n500,1.5,0.1\n1500,2.5,0.3\n",
           "\xEF\xBB\xBFWavelength [\xC2\xB5m];N;K\r\n1,5;2,5;0,3\r\n;;\r\n0,5;1,5;0,1\r\n",
           "Wavelength, \xB5m\tn\tk\n0.5\t1.5\t0.1\n\n1.5\t2.5\t0.3",
           "# n and k against wavelength\n# lambda/um n k\n 0.5  1.5  0.1\n1.5 2.5 .3 # end",
           // NOLINTNEXTLINE(bugprone-suspicious-missing-comma): one long table
           "Film 7\n2021 03 04\nWavelength (nm)  Refractive index  Extinction coefficient\n"
           "-----\n500 1,5 0,1\n# wavelength and n drift here\n1500 2,5 0,3\nEND\n",
           "sep=,\n\"wl_nm\",\"n\",\"k\",\n\"500\",\"1,5\",\"0,1\",\n\"1500\",\"2,5\",\"0,3\",\n",
           "Wavelength\tn\tk\nnm\t\t\n500\t1.5\t0.1\n1,500\t2.5\t0.3\n",
           "WAVELENGTH (NM);N;K\n500,0;1,5;1E-1\n1.500,0;2,5;3E-1\n",
           "wl (nm);n;k\n500;1,5;0,1\n1\u00A0500;2,5;0,3\n",
           "wl (nm)\t\tn\t\tk\n500\t\t1.5\t\t0.1\n1500\t\t2.5\t\t0.3\n",
           "wl (um),n\n0.5,1.5\n1.5,2.5\n\nwl (um),k\n0.5,0.1\n1.5,0.3\n",
           "Film on glass\nAngstroms\nnk\n5000 1.5 0.1\n15000 2.5 0.3\n",
           ",sample,k,T (K),n,λ (m)\n0,A,0.1,293,1.5,5e-7\n1,A,0.3,293,2.5,1.5e-6\n",
           "wavelength,n,k\n500 nm,1.5,0.1\n1.5um,2.5,0.3\n",
           "wl (nm),n,k\n400,1.3,\n500,,0.1\n1500,2.5,0.3\n500,1.5\n",
           "wl (nm),n\n500,1.5-0.1j\n1500,(2.5 − 0.3i)\n",
           "wl (nm) Re n Im n\n500 1.5 0.1\n1500 2.5 0.3\n",
           "nm | n | k\n500 | 1.5 | 0.1\n1500 | 2.5 | 0.3\n",
       }) {
    CAPTURE(text);
    CHECK_NOTHROW(check_near(index_of(material(text), 1_um), {2, -0.2}));
  }
  const char* bare = "Film 7\nx y z w\n500 1.5 9 0.1\n1500 2.5 9 0.3\n";
  check_near(index_of(material(bare, {.unit = "nm", .columns = "wl, n, -, k"}), 1_um), {2, -0.2});
  check_near(material("E (eV),n\n1,2\n").lowest().wavelength().metres(), 1.2398419843320026e-6);
  check_near(material("Wavenumber (cm-1),n\n1e4,2\n").lowest().wavelength().metres(), 1e-6);
}

TEST_CASE("a table of eps and mu is linear in frequency, with loss of either sign") {
  for (const std::string text : {
           "frequency (GHz),eps',eps'',mu',mu''\n8,2,0.2,1,0\n10,4,0.4,3,1\n",
           "! analyser\nf/MHz e' e\" u' u\"\n8000 2 0.2 1 0\n10000 4 0.4 3 1\n",
           "Freq [Hz];ε′;ε″;µ′;µ″\n8e9;2;0,2;1;0\n1e10;4;0,4;3;1\n",
           "f_GHz,Re(eps),Im(eps),Re(mu),Im(mu)\n8,2,-0.2,1,0\n10,4,-0.4,3,-1\n",
           "f (GHz) Re eps Im eps Re mu Im mu\n8 2 0.2 1 0\n10 4 0.4 3 1\n",
           "freq_ghz,eps_real,eps_imag,mu_real,mu_imag\n8,2,0.2,1,0\n10,4,0.4,3,1\n",
           "f (GHz),eps,mu\n8,2-0.2j,1\n10,4-0.4j,3-j\n",
           "f (GHz),Dk,Df,mu1,mu2\n8,2,0.1,1,0\n10,4,0.1,3,1\n",
           "f (GHz),e',e'',tan delta,u',u''\n8,2,0.2,0.1,1,0\n10,4,0.4,0.1,3,1\n",
       }) {
    CAPTURE(text);
    Material middle;
    CHECK_NOTHROW(middle = material(text).at(9_GHz));
    check_near(middle.eps.r, {3, -0.3});
    check_near(middle.mu.r, {2, -0.5});
  }
  const char* mixed = "f (GHz),Re eps,Im eps\n1,2,0.01\n2,2,-1\n";
  CHECK_REFUSED(material(mixed), "set loss_sign");
  check_near(material(mixed, {.loss_sign = LossSign::negative}).at(2_GHz).eps.r, {2, -1});
  CHECK_REFUSED(material(mixed, {.loss_sign = LossSign::positive}).at(2_GHz), "negative eps''");
}

TEST_CASE("an ambiguous or spoilt table names the cause") {
  CHECK_REFUSED(material("wavelength,n,k\n500,1.5,0\n"), "'wavelength' has no unit");
  CHECK_REFUSED(material("f (mHz),n\n500,1.5\n"), "unknown unit 'mHz'");
  CHECK_REFUSED(material("wavelength (GHz),n\n500,1.5\n"), "cannot be in 'GHz'");
  CHECK_REFUSED(material("wl (nm),n\n500,1.5\n", {.unit = "um"}), "cannot be in 'um'");
  CHECK_REFUSED(material("500,1.5,0\n"), "no header says");
  CHECK_REFUSED(material("500,1.5,0\n", {.columns = "a, b"}), "not a list of columns");
  CHECK_REFUSED(material("wl (nm),n,k\n"), "no rows");
  CHECK_REFUSED(material(""), "no rows");
  CHECK_REFUSED(material("wl (nm),k\n500,1\n"), "has 'k' but not the real part");
  CHECK_REFUSED(material("wl (nm),n,k\n500,1\n"), "'k' is empty");
  CHECK_REFUSED(material("wl (nm),n,alpha\n500,1,7\n"), "'alpha' is none of");
  CHECK_REFUSED(material("f (GHz),e',e'',mu xx\n5,1,1,7\n"), "'mu xx' is none of");
  CHECK_REFUSED(material("wl (nm),n,n\n500,1,2\n"), "keep one material");
  CHECK_REFUSED(material("wl (nm),n\n500,1\nwl (nm),n\n500,2\n"), "keep one material");
  CHECK_REFUSED(material("wl (nm),n\n500,1\nSample B\n500,2\n"), "after 'Sample B' in line 3");
  CHECK_REFUSED(material("wl (nm),n,k\n500,1,5,0,1\n"), "line 2: it has 5 cells");
  CHECK_REFUSED(material("wl (nm) n k\n500 1 0\n600 1\n"), "line 3: it has 2 cells");
  CHECK_REFUSED(material("wl (nm);n\n500;1,5\n600;1.5\n"), "both '1.5' and '1,5'");
  CHECK_REFUSED(material("wl (nm),n\n500,oops\n600,1\n"), "line 2: 'oops' is not");
  CHECK_REFUSED(material("wl (nm),n,k\n500,1,0\n600,#N/A,0\n"), "line 3: '#N/A' is not");
  CHECK_REFUSED(material("wl (nm),n,k\n5OO,1,0\n600,1,0\n"), "line 2: '5OO' is not");
  CHECK_REFUSED(material("wl (nm),n,k\n#DIV/0!,1,0\n600,1,0\n"), "line 2: '#DIV/0!' is not");
  CHECK_REFUSED(material("f (GHz),eps\n5,(2.5)\n"), "may mean a negative number");
  CHECK_REFUSED(material("f (GHz),n,k\n5,-1.5,0.1\n").at(5_GHz), "negative n");
  CHECK_REFUSED(material("wl (nm),n\n-500,1\n"), "not a positive wavelength");
}
