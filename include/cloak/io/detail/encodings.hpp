// Turns UTF-16, UTF-32 and Windows-1252 into UTF-8.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "cloak/core/error.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

inline void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<unsigned, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
  unsigned more = 0;
  for (const char32_t limit : {0x80U, 0x800U, 0x10000U}) more += code >= limit ? 1 : 0;
  text += static_cast<char>(lead.at(more) | (code >> (6 * more)));
  while (more-- > 0) text += static_cast<char>(0x80U | ((code >> (6 * more)) & 0x3FU));
}

inline bool is_character(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/// How many bytes the first character has, or 0 if they are not UTF-8.
inline std::size_t utf8_size(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return 1;
  const std::size_t size = 2 + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < size) return 0;
  char32_t code = lead & (0x7FU >> size);
  for (const char next : bytes.substr(1, size - 1)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xC0U) != 0x80) return 0;
    code = (code << 6U) | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  return code >= least.at(size - 2) && is_character(code) ? size : 0;
}

/// Keeps what is UTF-8 and reads any other byte as Windows-1252, so that a file that was edited
/// in both still reads.
inline std::string from_bytes(std::string_view bytes) {
  constexpr std::u16string_view from_0x80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(from_0x80.size() == 32);
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    std::size_t size = 0;
    while (size < bytes.size() && static_cast<unsigned char>(bytes[size]) < 0x80) ++size;
    if (size == 0) size = utf8_size(bytes);
    if (size > 0) {
      text += bytes.substr(0, size);
    } else {
      const auto byte = static_cast<unsigned char>(bytes.front());
      append_utf8(text, byte < 0xA0 ? from_0x80[byte - 0x80U] : byte);
    }
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

/// UTF-16 (`width` 2) or UTF-32 (`width` 4).
inline std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto broken = [width] {
    return Error(Cause::invalid_input, "it starts as UTF-" + std::to_string(8 * width) +
                                           " text but is cut short or damaged; save it as UTF-8");
  };
  const auto next = [&] {
    if (bytes.size() < width) throw broken();
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = (unit << 8U) | static_cast<unsigned char>(bytes[big_endian ? i : width - 1 - i]);
    }
    bytes.remove_prefix(width);
    return unit;
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t code = next();
    if (width == 2 && (code & 0xFC00U) == 0xD800) {
      const char32_t low = next();
      if ((low & 0xFC00U) != 0xDC00) throw broken();
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (low & 0x3FFU);
    }
    if (!is_character(code)) throw broken();
    append_utf8(text, code);
  }
  return text;
}

inline std::string to_utf8(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide(bytes, 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide(bytes, 4, true);
  if (bytes.starts_with("\xFF\xFE")) return from_wide(bytes, 2, false);
  if (bytes.starts_with("\xFE\xFF")) return from_wide(bytes, 2, true);
  // With no mark, UTF-16 shows in the zero half of its first character.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return from_wide(bytes, 2, bytes[0] == 0);
  }
  return from_bytes(bytes);
}

/// UTF-8 with no byte-order mark, and with lines that end in LF.
inline std::string decode_text(std::string_view bytes) {
  const std::string decoded = to_utf8(bytes);
  std::string_view rest = decoded;
  if (rest.find('\0') != std::string_view::npos) {
    throw Error(Cause::invalid_input, "it is not a text file; save or export it as plain text");
  }
  while (rest.starts_with("\uFEFF")) rest.remove_prefix(3);
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // The end-of-file mark of DOS.
  std::string text;
  text.reserve(rest.size());
  for (auto end = rest.find('\r'); end != std::string_view::npos; end = rest.find('\r')) {
    text.append(rest.substr(0, end)).push_back('\n');
    rest.remove_prefix(end + (rest.substr(end).starts_with("\r\n") ? 2 : 1));
  }
  text.append(rest);
  return text;
}

/// Runs `read`, and puts `place` before the message of any error.
template <class Read>
auto reading(std::string_view place, const Read& read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error(error.cause(), std::string(place) + ": " + error.what());
  }
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
