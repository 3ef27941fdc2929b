// A quantity is refused, or is finite and reads back from its own digits.
#include "cloak/io/quantity.hpp"

#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cloak;
  const std::string text = text_of(data, size);
  for (const auto value : {accepted([&] { return parse_real(text); }),
                           accepted([&] { return parse_length(text, hertz(1e9)).metres(); }),
                           accepted([&] { return parse_frequency(text).hertz(); }),
                           accepted([&] { return parse_angle(text).degrees(); }),
                           accepted([&] { return detail::parse_unit(text).value; })}) {
    if (value) require(parse_real(detail::show(*value, "%.17g")) == *value);
  }
  return 0;
}
