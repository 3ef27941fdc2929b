#include "reader/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace cloak::cli {
namespace {

/// Edits from one word to the other, where swapping two neighbours counts as one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower_case(c);
  return result;
}

bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return lower_case(x) == lower_case(y); });
}

std::string listed(std::span<const std::string_view> names) {
  constexpr std::size_t most = 24;
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
    if (i > 0) text += i + 1 == names.size() ? " or " : ", ";
    text += names[i];
  }
  return names.size() > most ? text + ", ..." : text;
}

std::string suggestion(std::string_view word, std::span<const std::string_view> names) {
  const std::string typed = lower_case(word.substr(0, 64));
  std::string_view nearest;
  std::size_t least = (typed.size() / 3) + 2;
  for (const std::string_view name : names) {
    const std::string other = lower_case(name.substr(0, 64));
    const std::size_t shorter = std::min(typed.size(), other.size());
    std::size_t distance = edit_distance(typed, other);
    if (shorter >= 3 && (typed.starts_with(other) || other.starts_with(typed))) {
      distance = std::min<std::size_t>(distance, 2);  // freq, epsilon
    }
    if (distance < least && distance < std::max(typed.size(), other.size())) {
      least = distance;
      nearest = name;
    }
  }
  return nearest.empty() ? "use " + listed(names) : "did you mean " + quote(nearest) + "?";
}

std::string readable(double value, int digits) {
  if (std::isnan(value)) return "-";
  std::array<char, 40> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value == 0 ? 0 : value,
                                     std::chars_format::general, digits)
                           .ptr};
}

}  // namespace cloak::cli
