// Cuts a heading into words, and tells the names of an axis.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/axis_units.hpp"
#include "cloak/io/detail/table/column.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

using Words = std::vector<std::string>;

/// The words of a heading, with symbols spelled one way and punctuation dropped.
inline Words heading_words(std::string_view heading) {
  using Spelling = std::pair<std::string_view, std::string_view>;
  static constexpr std::array<Spelling, 33> spellings{{{"1/cm", "cm-1"},
                                                       {"cm-1", "cm-1"},
                                                       {"cm^-1", "cm-1"},
                                                       {"cm⁻¹", "cm-1"},
                                                       {"cm\u22121", "cm-1"},
                                                       {"CM-1", "cm-1"},
                                                       {"\"", "''"},
                                                       {"″", "''"},
                                                       {"”", "''"},
                                                       {"′", "'"},
                                                       {"’", "'"},
                                                       {"´", "'"},
                                                       {"“", "''"},
                                                       {"‘", "'"},
                                                       {"ɛ", "eps"},
                                                       {"ᵣ", "r"},
                                                       {"ₑ", "e"},
                                                       {"ₘ", "m"},
                                                       {"`", "'"},
                                                       {"Δ", "δ"},
                                                       {"Σ", "σ"},
                                                       {"Λ", "λ"},
                                                       {"\u039C", "u"},
                                                       {"\u0395", "eps"},
                                                       {"cm^{-1}", "cm-1"},
                                                       {"\u00B5", "u"},
                                                       {"\u03BC", "u"},
                                                       {"ε", "eps"},
                                                       {"ϵ", "eps"},
                                                       {"₁", "1"},
                                                       {"₂", "2"},
                                                       {"（", ""},
                                                       {"）", ""}}};
  Words words(1);
  skip_space(heading);
  while (!heading.empty()) {
    const auto leads = [&](const Spelling& s) { return heading.starts_with(s.first); };
    const auto* const known = std::ranges::find_if(spellings, leads);
    const std::string_view first = heading.substr(0, 1);
    const bool mark = first.find_first_of("()[]{}_/,.:-\\$") == 0;
    const auto [typed, meant] =
        known != spellings.end() ? *known : Spelling{first, mark ? "" : first};
    words.back() += meant;
    heading.remove_prefix(typed.size());
    const std::size_t size = heading.size();
    skip_space(heading);
    if (meant.empty() || heading.size() != size) words.emplace_back();
  }
  std::erase(words, "");
  return words;
}

inline constexpr std::string_view wavelength_names =
    "wavelength wavelengths wl wvl wvln wlen wave lambda lambda0 lam λ λ0 λ₀";
inline constexpr std::string_view frequency_names =
    "frequency freq f nu ν energy wavenumber wavenumbers";

inline std::string joined_words(std::span<const std::string> words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

/// Whether a word of the text, in lower case, is one of the space-separated `names`.
inline bool has_word(std::string_view text, std::string_view names) {
  return std::ranges::any_of(heading_words(text.substr(0, 200)), [&](const std::string& word) {
    return is_among(lower_case(word), names);
  });
}

/// A name of the axis, a unit, or a name and then something that should be its unit.
inline std::optional<Column> as_axis(Words words) {
  std::erase_if(words, [](const std::string& word) {
    return is_among(lower_case(word), "in vacuum photon length");
  });
  if (words.size() > 1 && lower_case(words[0]) == "wave" && lower_case(words[1]) == "number") {
    words.erase(words.begin());
    words[0] = "wavenumber";
  }
  if (words.empty() || words.size() > 2) return std::nullopt;
  const std::string name = lower_case(words.front());
  const bool named = is_among(name, wavelength_names) || is_among(name, frequency_names);
  const bool has_unit = find_axis_unit(words.back()).has_value();
  if (words.size() == 1 ? !named && !has_unit : !named && !(name == "e" && has_unit)) {
    return std::nullopt;
  }
  return Column{.property = Property::axis, .unit = words.size() > 1 || !named ? words.back() : ""};
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
