#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "cloak/core/error.hpp"

inline std::string text_of(const std::uint8_t* data, std::size_t size) {
  return {data, data + size};
}

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// The result of `parse`, or nothing if it refuses. Any exception but `Error` is a finding.
template <class Parse>
auto accepted(const Parse& parse) -> std::optional<decltype(parse())> {
  try {
    return parse();
  } catch (const cloak::Error& error) {
    require(std::string(error.what()).size() < 2000);
    return std::nullopt;
  }
}
