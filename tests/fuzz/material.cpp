// A table or database file in any encoding is refused, or gives finite and passive values.
#include <cmath>

#include "cloak/io/material_file.hpp"
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cloak;
  const std::string text = text_of(data, size);
  const MaterialFileOptions options{.columns = size % 8 == 0 ? "wl (nm), n, k" : ""};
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
