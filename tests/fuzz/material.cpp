// A material file of any format and encoding is refused, or gives finite and passive values.
#include <array>
#include <cmath>

#include "cloak/io/material_file.hpp"
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cloak;
  // Few random files get past the header, so a first letter from a chooses a sound one.
  constexpr std::array heads{
      "wl (nm),n,k\n",
      "f (GHz);eps;tan delta;mu\n",
      "eV Re n Im n mu' mu''\n",
      "DATA:\n - type: tabulated nk\n   data: ",
      "DATA:\n - type: formula 4\n   wavelength_range: 1 2\n   coefficients: ",
      "tissue,T,f (Hz),eps,sigma (S/m)\n",
      "nm,a_n,a_k,nm,b_n,b_k\n",
      "2 3.1\n",
      "2 = NWAV\nE(eV) Re(n)-1 Im(n)\n",
      "1 2 3 0 0 = columns for wave\n",
      "Energy(eV), Delta, Beta\n",
      "POINTS*1*\nDATA1*1*",
      "1 1 3 1\n",
      "#FORMAT=WAVN N DN K\n",
      "cm-1 microns real\n",
      "nm\ne1e2\n",
      "Opt. Const. of a vs. nm\n"};
  std::string text = text_of(data, size);
  const auto head = static_cast<std::size_t>(text[0] - 'a');
  if (head < heads.size()) text.replace(0, 1, heads.at(head));
  constexpr std::array choices{"a", "2", "lean, 20"};
  const MaterialFileOptions options{
      .columns = size % 16 == 15 ? "wl (nm), n, k" : "",
      .select = size % 7 == 6 ? choices.at(size % choices.size()) : "",
      .missing_k = size % 2 == 0 ? MissingK::zero : MissingK::refuse};
  const char* name = size % 5 == 4 ? "input.lnk" : "input";
  const auto medium = accepted([&] { return parse_material(text, name, options); });
  if (!medium) return 0;
  require(medium->lowest().hertz() > 0 && std::isfinite(medium->highest().hertz()));
  for (const std::string& warning : medium->warnings()) require(warning.starts_with(name));
  for (const Frequency f :
       {medium->lowest(), medium->lowest() / 2 + medium->highest() / 2, medium->highest()}) {
    if (const auto material = accepted([&] { return medium->at(f); })) {
      require(std::isfinite(std::abs(material->eps.r)) && std::isfinite(std::abs(material->mu.r)));
      require(material->mu.r.imag() <= 0);
      require(material->mu.r != 1.0 || material->eps.r.imag() <= 0);
    }
  }
  return 0;
}
