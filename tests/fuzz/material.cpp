// A table or database file in any encoding is refused, or gives finite and passive values.
#include <array>
#include <cmath>

#include "cloak/io/material_file.hpp"
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cloak;
  // Few random files get past the header, so a first letter from A chooses a sound one.
  constexpr std::array heads{
      "wl (nm),n,k\n", "f (GHz);eps;tan delta;mu\n", "eV Re n Im n mu' mu''\n",
      "DATA:\n - type: tabulated nk\n   data: ",
      "DATA:\n - type: formula 4\n   wavelength_range: 1 2\n   coefficients: "};
  std::string text = text_of(data, size);
  const auto head = static_cast<std::size_t>(text[0] - 'A');
  if (head < heads.size()) text.replace(0, 1, heads.at(head));
  const MaterialFileOptions options{.columns = size % 16 == 15 ? "wl (nm), n, k" : ""};
  const auto medium = accepted([&] { return parse_material(text, "input", options); });
  if (!medium) return 0;
  require(medium->lowest().hertz() > 0 && std::isfinite(medium->highest().hertz()));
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
