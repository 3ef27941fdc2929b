// Every column of a plain table is used, refused, or named in a warning.
#include <numbers>
#include <string>

#include "samples.hpp"

using namespace cloak;
using namespace cloak::literals;

TEST_CASE("both loss tangents are read under the names that people give them") {
  for (const std::string header : {
           "f (GHz),eps',tan δ,mu',tan δµ",
           "f (GHz),ε',tanδε,μ',tanδμ",
           "f (GHz),e',tan delta (el),u',tan delta (mag)",
           "f (GHz),eps_r,tan_delta,mu_r,tan_delta_mu",
           "f (GHz),Dk,Df,mu,tand_m",
           "F (GHZ),EPS',TAN Δ,\u039C',TAN Δ\u039C",
           "f (GHz),Dk,Tangent loss,mu,Df (magnetic)",
           "f (GHz),e`,tan δₑ,u`,tan δₘ",
           "f (GHz),eps',tan delta,mu',tan delta",
           "f (GHz),e',e''/e',u',u''/u'",
           "f (GHz),Dielectric constant,Dielectric loss tangent,Permeability,Magnetic loss tangent",
           "f (GHz),Permittivity (ε'),Loss tangent (tan δ),Magnetic permeability,tanδ (magnetic)",
           "f (GHz),Real permittivity,Dissipation factor,Real part of mu,Magnetic tan δ",
           R"(f (GHz),$\epsilon'$,$\tan\delta_e$,$\mu'$,$\tan\delta_m$)",
           "f (GHz),RAM eps',RAM tan δ,RAM mu',RAM tan δm",
           "f (GHz) eps tan delta mu tan delta m",
       }) {
    CAPTURE(header);
    Material value;
    CHECK_NOTHROW(value = material(header + "\n8,12,0.03,1.8,0.5\n12,12,0.03,1.8,0.5\n").at(9_GHz));
    check_near(value.eps.r, {12, -0.36});
    check_near(value.mu.r, {1.8, -0.9});
  }
  // The rows' width tells which words belong together.
  CHECK(material("f (GHz) eps tan delta mu\n8 2 0.5 3\n").at(8_GHz) == Material{Complex(2, -1), 3});
  CHECK(material("f (GHz) eps tan delta mu tan delta\n8 2 0.5 3 1\n").at(8_GHz).mu ==
        Tensor(Complex(3, -3)));
}

TEST_CASE("a column that could be part of eps or mu is refused") {
  for (const std::string columns :
       {"mu',loss2", "mu',", "m',m''", "m1,m2", "Permeabilty,tan delta m", "Permeabilität,x",
        "Re(m),Im(m)", "mu',tan delta", "mu',tan delta H", "chi',chi''", "mu (rel.) meas,x",
        "mu',Magnetic loss", "Premeability,x", "mu' sample,mu'' sample", "perm1,perm2", "mre,mim",
        "磁导率实部,磁导率虚部", "muu,tan mg"}) {
    CAPTURE(columns);
    const std::string text = "f (GHz),eps',eps''," + columns + ",T\n8,12,0.36,1.8,0.5,20\n";
    CHECK_THROWS_AS(material(text), Error);
  }
  for (const std::string heading :
       {"alpha", "k (1/cm)", "k x 1000", "log k", "Penetration depth", "k^2"}) {
    CHECK_REFUSED(material("wl (nm),n," + heading + "\n500,1.5,7\n"),
                  quote(heading) + " is none of");
  }
  CHECK_REFUSED(material("f (GHz),eps,tan delta (%)\n1,2,3\n"), "could be part of eps or mu");
  CHECK_REFUSED(material("f,eps,tan delta\nGHz,,%\n1,2,3\n"), "could be part of eps or mu");
  for (const std::string heading : {"Group index", "1-n", "n^2", "log n,log k", "n err,k err",
                                    "(n-1)*1e6", "eps_inf", "n err"}) {
    CHECK_REFUSED(material("wl (nm)," + heading + "\n500,1.5\n"), "no header says");
  }
}

TEST_CASE("any other column is named in a warning") {
  const auto warnings = [](const std::string& text) { return warnings_of(material(text)); };
  CHECK(warnings("wl (nm),n,k\n500,1.5,0.1\n").empty());
  CHECK(warnings("wl (nm),n,k,T (K),alpha\n500,1.5,0.1,293,7\n") ==
        "sample: the columns 'T (K)' and 'alpha' are not used\n");
  check_holds(warnings("f (GHz),e',e'',u(e'),multiplier\n1,2,1,3,4\n"), "'u(e')' and 'multiplier'");
  check_holds(warnings("f (GHz),e',e'',u',Re Z,skin depth\n1,2,1,3,4,5\n"),
              "'Re Z' and 'skin depth'");
  for (const std::string pair :
       {"Z',Z''", "Sig' [S/cm],Sig'' [S/cm]", "Cp',Cp''", "Re(rho),Im(rho)", "M',M''"}) {
    CAPTURE(pair);
    CHECK_NOTHROW(
        check_holds(warnings("f (Hz),e',e''," + pair + "\n1,2,1,0.4,0.2\n"), "are not used"));
  }
  check_holds(warnings("f (GHz),e',e'',mu,Q\n1,2,1,1,4\n"), "'Q' is not used");
  check_holds(warnings("f (GHz),e',e'',tan delta\n1,2,1,\n"), "'tan delta' is empty");
  check_holds(warnings("wl (nm);n\n900;1,5\n1,000;1,4\n"), "'1,000' is taken as a decimal mark");
  check_holds(warnings("wl (nm),n,dn\n500,1.5,0.01\n"), "the column 'dn' is not used");
  check_holds(warnings(",wl (nm),n\n0,500,1.5\n1,600,1.5\n"), "'column 1'");
  check_holds(warnings("Index,wl (nm),n\n1,500,1.5\n2,600,1.5\n"), "'Index'");
  check_holds(warnings("wl (nm),E (eV),n\n500,2.48,1.5\n"), "'E (eV)'");
  check_holds(warnings("wl (nm),n,k,n fit,k fit\n500,1.5,0.1,2,3\n"), "'n fit' and 'k fit'");
  check_holds(warnings("wl (nm),n,k,e1,e2\n500,2,1,3,4\n"), "'e1' and 'e2'");
  check_holds(warnings("f (GHz),e',e'',S11 (dB),mu' err\n1,2,1,-3,4\n"),
              "'S11 (dB)' and 'mu' err'");
  check_holds(warnings("f (GHz),e',e'',tan delta\n1,2,1,0.1\n"),
              "'tan delta' disagrees with 'e'''");
  check_holds(warnings("f (GHz),e',u',tan delta\n1,2,3,0.1\n"), "is taken as the loss of eps");
  check_holds(warnings("2021 03 04\nwl (nm),n\n500,1.5\n6OO;x\n"),
              "line 1, '2021 03 04', and 1 more");
  CHECK(warnings_of(material("500,9,1.5\n", {.columns = "wl (nm), -, n"})).empty());
}

TEST_CASE("headings stay over their own columns") {
  for (const std::string text : {
           "Opt. Const. of Film vs. nm\nnm\tn Film\tk Film\n1000\t2\t0.2\n",
           "Opt. Const. of Film vs. nm\nWavelength\tn, Gen-Osc\tk, Gen-Osc\n1000\t2\t0.2\t\n",
           "nm\te1 Model\te2 Model\n1000\t3.96\t0.8\n",
           "nm    e1 Model    e2 Model\n1000  3.96  0.8\n",
           "wl (nm),Ni_n,Ni_k\n1000,2,0.2\n",
           "wl (nm),K_n,K_k\n1000,2,0.2\n",
           "wl (nm),N-BK7_n,N-BK7_k\n1000,2,0.2\n",
           "wl (nm),K_k,K_n\n1000,0.2,2\n",
           "wl (nm),Ag_n,Ag_k\n900,,0.1\n1000,2,0.2\n",
           "wl (nm),nAg,kAg\n1000,2,0.2\n",
           "wl (nm),n (20 °C),k (20 °C)\n1000,2,0.2\n",
           "wl (nm),Re(m),Im(m)\n1000,2,0.2\n",
           "Ag_wl (nm),Ag_n,Ag_k\n1000,2,0.2\n",
           "wl (nm),n,plasma_frequency (THz),k\n1000,2,7,0.2\n",
           "nm\te1 Lorentz + Drude (50% void)\te2 Lorentz + Drude (50% void)\n1000\t3.96\t0.8\n",
           "nm\tn\tk\n900\t1\t0\n1000\t2\t\t0.2\n",
           "wl (nm) n_Ag k_Ag\n1000 2 0.2\n",
           "wl (nm),n (300 K),k (300 K)\n1000,2,0.2\n",
           "wl (nm),Refractive index (n),Extinction coefficient (k)\n1000,2,0.2\n",
           "nm\te1 100 nm a-Si:H 300 K\te2 100 nm a-Si:H 300 K\n1000\t3.96\t0.8\n",
           "wl (nm),n_e,k_e\n1000,2,0.2\n",
           "WL(microns) Nr Ni\n1 2 0.2\n",
           "wl (nm),n-1,k\n1000,1,0.2\n",
           "wl (nm),eps-1,eps-2\n1000,3.96,0.8\n",
           "wl (nm),Re(eps-1),Im(eps)\n1000,2.96,0.8\n",
           "wl (nm),n,eps',eps''\n1000,2,3.96,0.8\n",
           "wl (nm),n,wl (nm),k\n500,1,900,0.1\n1000,2,1100,0.3\n1500,3,,\n",
           "Gold n and k, wavelength (nm)\n# wl (nm) n k\n1000 2 0.2\n",
       }) {
    CAPTURE(text);
    CHECK_NOTHROW(check_near(index_of(material(text), 1_um), {2, -0.2}));
  }
  CHECK_REFUSED(material("nm e1 A e2 A e1 B e2 B\n400\t4\t0.2\t5\t0.3\n"), "is empty");
  check_near(material("E (keV),n\n1,2\n").lowest().electronvolts(), 1000);
}

TEST_CASE("a conductivity is the loss, unless the table has that too") {
  const auto loss = [](double sigma, double gigahertz) {
    return -sigma / (2e9 * std::numbers::pi * gigahertz * vacuum_permittivity);
  };
  for (const std::string text : {
           "Frequency (Hz),Permittivity,Elec. Cond. (S/m)\n1e9,60,1\n3e9,40,2\n",
           "Tissue Frequency Conductivity Relative\nname [Hz] [S/m] permittivity\na 1e9 1 60\na "
           "3e9 2 40\n",
           "f (MHz) eps_r sigma (mS/cm)\n1000 60 10\n3000 40 20\n",
           "f (GHz),eps,Bulk conductivity (dS/m)\n1,60,10\n3,40,20\n",
           "f (GHz),eps,sigma_eff (mho/m)\n1,60,1\n3,40,2\n",
           "f;εr;σ\nGHz;;mS/m\n1;60;1000\n3;40;2000\n",
           "Wavelength [m],Frequency [Hz],Conductivity [S/m],Relative "
           "permittivity\n0.04,1e9,1,60\n0.02,3e9,2,40\n",
       }) {
    CAPTURE(text);
    CHECK_NOTHROW(check_near(material(text).at(2_GHz).eps.r, {50, loss(1.5, 2)}));
  }
  check_holds(warnings_of(material("f (GHz),eps,sigma\n1,60,1\n")),
              "taken as a conductivity in S/m");
  const Tabulated both = material("f (GHz),σ (S/m),eps,tan δ\n1,1.001,60,0.3\n");
  check_near(both.at(1_GHz).eps.r, {60, -18});
  check_holds(warnings_of(both), "'σ (S/m)' is not used");
  CHECK_REFUSED(material("f (GHz),eps,tan δ,σ (S/m)\n1,60,0.01,1\n"), "could be a loss to add");
  CHECK_REFUSED(material("f (GHz),eps,σ (1/ohm in)\n1,60,1\n"), "could be part");
}

TEST_CASE("a first line of parameters is no row") {
  const MaterialFileOptions named{.columns = "wl (nm), e1, e2"};
  const std::string rows = "400\t-2\t5\n600\t-10\t2\n800\t-24\t1.5\n";
  for (const std::string first :
       {"6.1E+28\t1.1E-13\t1.3E+06\n", "1.1E-13\t6.1E+28\t1.3E+06\n", "3\t2.7\n", "3e4\t5\t28\n",
        "3\t400\t800\n", "300\t1e5\t0.3\n", "9000\t1e5\t1\n2\t1e-9\t4\n"}) {
    CAPTURE(first);
    const Tabulated metal = material(first + rows, named);
    check_near(metal.lowest().wavelength().metres(), 800e-9);
    check_near(metal.highest().wavelength().metres(), 400e-9);
    check_holds(warnings_of(metal), "line 1, ");
  }
  // Real rows may be far from the others, or out of order.
  check_near(material("5\t-1\t3\n" + rows, named).highest().wavelength().metres(), 5e-9);
  check_near(material("900\t-30\t2\n" + rows, named).lowest().wavelength().metres(), 900e-9);
  check_holds(warnings_of(material("2000\t9\t0.07\n400\t-2\t5\n800\t-24\t1.5\n", named)),
              "lies far");
  CHECK(material("# f (Hz),eps\n2,4.4\n800,4.3\n1200,4.2\n").lowest() == 2_Hz);
  CHECK(material("f (Hz),eps\n1e3,4e5\n1e9,55\n2e9,53\n").lowest() == 1_kHz);
  check_holds(warnings_of(material("1e3,4.5\n1e9,4.3\n2e9,4.2\n", {.columns = "f (Hz), eps"})),
              "lies far");
}
