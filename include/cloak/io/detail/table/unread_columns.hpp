// Names the columns that are not read, and refuses one that could be part of ε or μ.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/headings.hpp"
#include "cloak/io/detail/table/numeric_block.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// What a table's known columns leave open.
struct OpenParts {
  bool is_index = false;
  bool real = false;  ///< Of n or ε.
  bool loss = false;
  bool mu = false;       ///< Either part of it.
  bool mu_loss = false;  ///< It has a μ′ other than 1, and no μ″.
};

inline bool is_row_count(const Cells& cells) {
  const auto first = count_in(cells.front());
  return first && *first <= 1 && count_in(cells.back()) == *first + cells.size() - 1;
}

/// Whether a heading names an uncertainty, or what the instrument measured directly.
inline bool is_byproduct(const std::string& heading) {
  return has_word(heading, uncertainty_words) ||
         (heading.starts_with("u(") && !has_word(heading, "re real im imag")) ||
         has_word(heading,
                  "s11 s21 s12 s22 reflection refl return insertion vswr impedance thermal");
}

/// Whether a heading names a condition of the measurement, or a count.
inline bool is_circumstance(const std::string& heading) {
  if (has_word(heading, "loss tan tanδ tangent eps epsilon permittivity")) return false;
  return is_among(lower_case(heading), "# no no. nr nr. index r") ||
         has_word(
             heading,
             "t temp temperature pressure humidity time date thickness density concentration "
             "conc salinity moisture reflectance reflectivity transmittance transmission id "
             "row point run trial repeat replicate measurement scan sweep sample specimen group "
             "year flag power omega ω");
}

/// Whether a heading names something that follows from ε and μ. It may be all that a table says of
/// its loss, but it is no part of μ.
inline bool is_derived(std::string heading) {
  std::erase_if(heading, [](char c) { return c == '\'' || c == '"'; });
  const bool is_inverse = heading.find("1/") != std::string::npos && has_word(heading, "eps");
  return !has_word(heading, "tan tanδ tangent mu magnetic permeability") &&
         (is_inverse ||
          has_word(heading,
                   "z zs zp y ys yp c cp cs sig sigma σ sigma1 sigma2 conductivity rho ρ "
                   "resistivity modulus "
                   "admittance capacitance gamma Γ γ psi depth absorption attenuation alpha α db "
                   "shielding velocity abbe"));
}

/// Dielectric spectrometers write the modulus 1/ε as M′ and M″, which only its values tell from μ.
inline bool is_modulus(const NumericBlock& block, const ColumnValues& values) {
  Complex eps;
  for (const ColumnValues& other : block.columns) {
    if (!other.column.is_data() || other.column.property != Property::eps) continue;
    if (other.column.part == Part::real) eps.real(other.real.front());
    if (other.column.part == Part::loss) eps.imag(other.real.front());
  }
  const double value = std::abs(real_in(values.text.front()).value_or(0)) * std::norm(eps);
  const auto is_near = [=](double part) { return std::abs(value - part) < 0.01 * part; };
  return is_near(eps.real()) || is_near(eps.imag());
}

/// Levenshtein's distance.
inline std::size_t edits_between(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

/// Whether a heading hints at μ, however it is spelled. Among ε′ and ε″, so does any other
/// complex number.
inline bool hints_at_mu(const Column& column, bool is_index) {
  if (column.property != Property::unknown) return column.property == Property::mu;
  const Words words = heading_words(lower_case(column.heading.substr(0, 200)));
  return std::ranges::any_of(words, [&](const std::string& word) {
    std::string_view rest = word;
    if (take(rest,
             {"perme", "magnet", "suscep", "u'", "ur'", "mu'", "mur", "磁", "透磁", "магнит"}) ||
        is_among(word, "mu mu1 mu2 mui mup mupp") || edits_between(word, "permeability") <= 3) {
      return true;
    }
    if (is_index) return false;
    const bool leads = &word == &words.front();
    return word.find('\'') != std::string::npos ||
           is_among(word, "re real im imag imaginary perm chi χ u magn") ||
           (leads && is_among(word, "m m1 m2 mr mi mp mpp mag")) ||
           is_compound(word, "m mu my mju perm", "re real im imag") ||
           is_compound(word, "my mju perm", "1 2");
  });
}

/// Whether two unknown columns look like a property and its loss. If ε has both, that leaves μ.
inline bool is_unknown_pair(const ColumnValues& first, const ColumnValues& second) {
  const auto is_unknown = [](const ColumnValues& values) {
    const std::string& heading = values.column.heading;
    return values.column.property == Property::unknown && heading != "-" &&
           std::ranges::any_of(values.text, is_number) && !is_byproduct(heading) &&
           !is_circumstance(heading) && !is_derived(heading);
  };
  return has_word(second.column.heading, "loss tan tand tanδ tg tgδ tangent") &&
         !has_word(second.column.heading, "dielectric electric energy") && is_unknown(first) &&
         is_unknown(second);
}

/// Skipping a column that holds the loss or μ would give a wrong material.
inline bool could_be_part(const ColumnValues& values, const OpenParts& open) {
  const Column& column = values.column;
  const std::string& heading = column.heading;
  if (column.property == Property::axis || std::ranges::none_of(values.text, is_number))
    return false;
  if (is_byproduct(heading) || (!open.loss && is_derived(heading))) return false;
  if (open.mu && hints_at_mu(column, open.is_index)) return true;
  // A labelled real part, such as "n (fit)", is no loss.
  if (column.property != Property::unknown) {
    return open.real || (column.part != Part::real && (open.loss || open.mu_loss));
  }
  if (is_circumstance(heading) || (heading.empty() && is_row_count(values.text))) return false;
  return open.real || open.loss || open.mu_loss;
}

/// Adds their headings to `unused`.
inline void check_unread_columns(const NumericBlock& block, const OpenParts& open, Words& unused) {
  for (const ColumnValues& values : block.columns) {
    const std::string& heading = values.column.heading;
    if (values.column.is_read() || heading == "-" ||
        std::ranges::all_of(values.text, [](std::string_view c) { return c.empty(); }))
      continue;
    const std::string name =
        heading.empty() ? "column " + std::to_string(&values - block.columns.data() + 1) : heading;
    const bool paired = open.mu && !open.is_index && &values != &block.columns.back() &&
                        is_unknown_pair(values, *(&values + 1));
    if ((paired || could_be_part(values, open)) && (open.loss || !is_modulus(block, values))) {
      throw Error(Cause::invalid_input,
                  "the column " + quote(name) +
                      " is none of n, k, eps', eps'', mu', mu'', tan delta, tan delta mu and "
                      "conductivity, but could be part of eps or mu; rename it, or name all "
                      "columns in columns, with - for one to skip");
    }
    if (std::ranges::find(unused, name) == unused.end()) unused.push_back(name);
  }
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
