// Reads text however an editor, an instrument or a spreadsheet saved it.
#pragma once

#include <array>
#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <istream>
#include <string>
#include <string_view>
#include <system_error>

#include "cloak/core/error.hpp"
#include "cloak/io/detail/encodings.hpp"
#include "cloak/io/detail/number_scanning.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

namespace limits {
inline constexpr std::size_t max_file_size = std::size_t{16} << 20U;  ///< Bytes.
}  // namespace limits

/// The text without the spaces at its ends, no-break and thin ones included.
using detail::trimmed;
/// The text as messages show it: in quotes, shortened, and without control characters.
using detail::quote;

/// Keeps what is UTF-8 already, and reads any other byte as Windows-1252.
inline std::string valid_utf8(std::string_view bytes) { return detail::from_bytes(bytes); }

/// The rest of a stream as UTF-8 with LF line ends. It may be UTF-8, UTF-16, UTF-32 or
/// Windows-1252. Messages start with `name`.
inline std::string read_text(std::istream& in, std::string_view name,
                             std::size_t max_size = limits::max_file_size) {
  return detail::reading(name, [&] {
    std::string bytes;
    std::array<char, 4096> block{};
    while (in.read(block.data(), block.size()).gcount() > 0) {
      bytes.append(block.data(), static_cast<std::size_t>(in.gcount()));
      if (bytes.size() > max_size) {
        throw Error(Cause::limit,
                    "it is larger than the limit of " + std::to_string(max_size) + " bytes");
      }
    }
    if (in.bad()) throw Error(Cause::invalid_input, "it could not be read to its end");
    return detail::decode_text(bytes);
  });
}

/// The same for a file.
inline std::string read_text(const std::filesystem::path& file,
                             std::size_t max_size = limits::max_file_size) {
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) {
    throw Error(Cause::invalid_input, file.string() + ": it is a directory, not a file");
  }
  std::ifstream in(file, std::ios::binary);
  if (!in) {
    const std::string reason = std::generic_category().message(errno);
    throw Error(Cause::invalid_input, file.string() + ": cannot open it: " + reason);
  }
  return read_text(in, file.string(), max_size);
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
