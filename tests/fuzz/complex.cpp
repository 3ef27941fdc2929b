// A complex number is refused, or is finite, reads back, and agrees with the reader of reals.
#include "cloak/io/quantity.hpp"
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cloak;
  const std::string text = text_of(data, size);
  const auto value = accepted([&] { return parse_complex(text); });
  if (const auto real = accepted([&] { return parse_real(text); })) require(value == *real);
  if (value) {
    require(parse_complex(detail::show(value->real(), "%.17g") +
                          detail::show(value->imag(), "%+.17gj")) == *value);
  }
  return 0;
}
