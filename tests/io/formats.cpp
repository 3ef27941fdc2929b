// Each format with a reader of its own. The layouts are the real ones, and the numbers made up.
#include <string>

#include "samples.hpp"

using namespace cloak;
using namespace cloak::literals;

namespace {

/// Each sample has n = 2 and k = 0.2 at 1 µm, and ends at 2 µm.
void check_sample(const std::string& text, const MaterialFileOptions& options = {}) {
  CAPTURE(text);
  CHECK_NOTHROW(check_near(index_of(material(text, options), 1_um), {2, -0.2}));
  CHECK_NOTHROW(check_near(material(text, options).lowest().wavelength().metres(), 2e-6));
}

}  // namespace

TEST_CASE("optool") {
  const std::string rows = "2.0 3 0.4\n1.0 2 0.2\n";
  check_sample("# Dust\n# First line is N_lam and rho, other lines are: lambda[um] n k\n 2 3.1\n" +
               rows);
  check_sample("! Dust\n* 1994\n2\t3.1 # rows, density\n" + rows);
  check_sample("# wavelength (nm) n k\n2 3.1\n1000 2 0.2\n2000 3 0.4\n");
  check_sample("2 3.1\n" + rows, {.columns = "wl (um), n, k"});
  CHECK_REFUSED(material("400 1.5\n500 1.5 0\n"), "announces 400 rows, but 1 follow");
  CHECK_REFUSED(material("2 3.1\n" + rows, {.unit = "nm"}), "cannot be in 'nm'");
  CHECK_REFUSED(parse_material("3 3.1\n" + rows, "a.lnk"), "cut short");
  check_holds(warnings_of(parse_material("1 3.1\n" + rows, "a.lnk")), "all are used");
  check_near(index_of(parse_material("# lambda n k\n2 3.1\n" + rows, "a.lnk"), 1_um), {2, -0.2});
  const Tabulated bare = parse_material(rows, "a.LNK");
  check_near(index_of(bare, 1_um), {2, -0.2});
  check_holds(warnings_of(bare), "taken by its name");
}

TEST_CASE("Draine") {
  const std::string rows = "2.0E+00 7.84 2.4 2.0 0.4\n1.0E+00 2.96 0.8 1.0 0.2\n";
  const std::string header = "wave(um) eps_1-1 eps_2 Re(n)-1 Im(n)\n";
  check_sample(" ICOMP=1: Grain\n 0.1000 = grain radius (micron)\n 2 = number of wavelengths\n" +
               header + rows);
  check_sample(
      "2 2.0 1.0 = NWAV, w_1 (micron), w_NWAV (micron)\nw(micron) Re(eps-1) Im(eps) Re(m-1) "
      "Im(m)\n" +
      rows);
  check_sample(
      "Grain\n1 2 3 0 0 = columns for wave, Re(n), Im(n), eps1, eps2\nLAMBDA Re(N) Im(N)\n1 2 "
      "0.2\n2 3 0.4\n");
  check_sample(
      "Grain\n1 0 0 3 2 = columns for wave, Re(n), Im(n), eps1, eps2\n1 0.8 3.96\n2 1 1\n");
  const Tabulated by_energy =
      material("7 =ICOMP: Grain\n E(eV) Re(n)-1 Im(n) Re(eps)-1 Im(eps)\n3 1 0.5 2.75 2\n");
  check_near(by_energy.at(3_eV).eps.r, {3.75, -2});
  CHECK_REFUSED(material("3 = number of wavelengths\n" + header + rows), "announces 3 rows");
  CHECK_REFUSED(material("1 2 9 0 0 = columns for wave\n1 2 0.2\n"), "five numbers");
}

TEST_CASE("CXRO") {
  check_sample(" Xx Density=3.\n Wavelength (nm), Delta, Beta\n 1000. -1 0.2\n 2000. -2 0.4\n");
  check_sample("Wavelength\u00A0(nm),\u00A0Delta,\u00A0Beta\n1000 -1 0.2\n2000 -2 0.4\n");
  const Tabulated x_ray = material(" Xx Density=3.\n Energy(eV), Delta, Beta\n 30. 0.25 0.5\n");
  check_near(x_ray.at(30_eV).eps.r, Complex(0.75, -0.5) * Complex(0.75, -0.5));
}

TEST_CASE("Sopra") {
  const std::string records =
      "DATA1*1*1.0e3*2.0*2.0e-1*\nDATA1*2*2.0e3*3*0.4*\nCOMMENT*Made up*\nEOF*\n";
  check_sample("VERSION*1*\nFORMAT*1*\nPOINTS*2*\n" + records);
  CHECK_REFUSED(material("VERSION*1*\nFORMAT*1*\nPOINTS*3*\n" + records), "announces 3 rows");
  CHECK_REFUSED(material("VERSION*1*\nFORMAT*2*\nPOINTS*2*\n" + records), "'FORMAT*2*' is not");
  check_sample(" 2  1  2  2\n 2 .2\n 2.5 .3\n 3 .4\nDispersion Law\n");
  check_sample("4,1000,2000,1\n2,.2\n3,.4\n");
  check_sample("3\n5000\n10000\n2\n3\n.4\n2.5\n.3\n2 .2\n");
  check_near(material("1 1 3 2\n1 0\n2 0\n3 0\n").at(2_eV).eps.r, 4);
  CHECK_REFUSED(material("1 1 3 3\n1 0\n2 0\n3 0\n"), "announces 4 rows, but 3 follow");
  CHECK_REFUSED(material("1 1 3 2\n1 0\n2 0 0\n3 0\n"), "line 3");
}

TEST_CASE("ARIA") {
  check_sample("#SUBSTANCE=Ash\n#FORMAT=WAVN N K\n5000 3 0.4\n10000 2 0.2\n");
  const std::string errors =
      "#FORMAT= WAVL N DN K DK\n#COMMENT=n, k, wavelength (nm)\n1\t2\t9\t0.2\t9\n2\t3\t9\t0.4\t9\n";
  check_sample(errors);
  check_holds(warnings_of(material(errors)), "'DN' and 'DK' are not used");
  const std::string gaps = "#FORMAT=WAVL N K\n1 2 0.2\n2 3 0.4\n3 4 NaN\n";
  check_sample(gaps);
  check_holds(warnings_of(material(gaps)), "NaN cells");
  CHECK_REFUSED(index_of(material(gaps), 3_um), "missing_k");
  check_near(index_of(material(gaps, {.missing_k = MissingK::zero}), 3_um), 4);
  CHECK_REFUSED(material("#FORMAT=WAVL K\n1 0.2\n"), "not the real part");
}

TEST_CASE("HITRAN") {
  const std::string top =
      " Data: Indices at 215 K from 5000 to 10000 cm-1\n Format: 2 lines 2x,2(1x,f8.2)\n\n";
  check_sample(top +
               "  cm-1 microns real imaginary\n 1.0000e+04 1.0000e+00 2 0.2\n 5.0001e+03 "
               "2.0000e+00 3 0.4\n");
  check_sample(
      top +
      "cm-1 microns real indices\n  haze\n0.00 0.0000 9\n5000.00 2.0001 3\n10000.00 1.0001 2\n\n"
      "cm-1 microns imaginary indices\n  haze\n5000.00 2.0001 0.4\n10000.00 1.0001 0.2\n");
  const auto samples = [&](const std::string& real, const std::string& imaginary) {
    return top + "cm-1 microns " + real + "\n5000 2 9 9 3\n10000 1 9 9 2\n\ncm-1 microns " +
           imaginary + "\n5000 2 9 9 0.4\n10000 1 9 9 0.2\n";
  };
  const std::string acids =
      samples("real indices\n 45% 50% 55.1%", "imaginary indices\n 45% 50% 55.1%");
  CHECK_REFUSED(material(acids), "columns for '45%', '50%' and '55.1%'; choose one with select");
  check_sample(acids, {.select = "55.1%"});
  check_sample(samples("real238, real252, real258", "imag238, imag252, imag258"),
               {.select = "258"});
  check_sample(samples("real\n 200 210 220", "imaginary\n 200 210 220"), {.select = "220"});
  check_sample(samples("real", "imaginary"), {.select = "3"});
  check_sample(samples("real\n 6 mm   8 mm   10 mm", "imaginary\n 6 mm   8 mm   10 mm"),
               {.select = "10 mm"});
  check_sample(
      "Real indices for acids\n\ncm-1 microns 25% 38%\n\n5000 2 9 3\n10000 1 9 2\n\n"
      "Imaginary indices for acids\n\ncm-1 microns 25% 38%\n\n5000 2 9 0.4\n10000 1 9 0.2\n",
      {.select = "38%"});
  for (const std::string header :
       {"cm-1 microns real imaginary\n", " 2  2x,4(1x,f10.4)\ncm-1 microns n k\n"}) {
    std::string fires = top + "Fire of May\n";
    fires.append(header).append("5000 2 9 9\n10000 1 9 9\n\nFire of June\n");
    fires.append(header).append("5000 2 3 0.4\n10000 1 2 0.2\n");
    CHECK_REFUSED(material(fires), "select");
    check_sample(fires, {.select = "June"});
  }
  const std::string block = "cm-1 microns real imaginary\n5000 2 3 0.4\n10000 1 2 0.2\n";
  check_sample("0 22 Aug 2000\ncm-1 microns real\n5000 2 9\n\n1 24 Aug 2000\n" + block,
               {.select = "24 Aug"});
  check_holds(warnings_of(material(block + "\n2OOOO 0.5 1 0\n")), "line 5, ");
  CHECK_REFUSED(material(block + "2OOOO 0.5 1 0\n"), "line 4");
  CHECK_REFUSED(material("cm-1 microns real imaginary\n5000 1 2 0.2\n10000 1 2 0.2\n"), "line 2");
}

TEST_CASE("Woollam") {
  check_sample("Film, 1000 to 2000 nm\nnm\nNK\n1000\t2\t0.2\n2000\t3\t0.4\n");
  check_sample("\n1/cm\ne1e2\n10000 3.96 0.8\n5000 1 1\n");
  check_sample("Film\nMICRONS\nnk\n1 2 0.2\n2 3 0.4\n");
  const std::string crystal =
      "Opt. Const. of Uniaxial vs. Å\nWavelength (Å)\tn, Ordinary\tk, Ordinary\tn, "
      "Extra-Ordinary\tk, Extra-Ordinary\n"
      "10000\t9\t9\t2\t0.2\n20000\t9\t9\t3\t0.4\n";
  CHECK_REFUSED(material(crystal), "select");
  check_sample(crystal, {.select = "extra-ordinary"});
}
