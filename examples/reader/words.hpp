// Letters, words and numbers as the reader compares and shows them, whatever the locale.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cloak/io/text.hpp"

namespace cloak::cli {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
inline bool is_letter(char c) { return lower_case(c) >= 'a' && lower_case(c) <= 'z'; }
std::string lower_case(std::string_view text);

/// In any letter case.
bool same_word(std::string_view a, std::string_view b);

/// "a, b or c"
std::string listed(std::span<const std::string_view> names);

/// "did you mean 'radius'?" if one of `names` is near, and otherwise the list of them.
std::string suggestion(std::string_view word, std::span<const std::string_view> names);

/// A number with at most this many digits. NaN is a dash.
std::string readable(double value, int digits = 6);

}  // namespace cloak::cli
