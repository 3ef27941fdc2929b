// What the heading of a table's column means.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "cloak/io/detail/table/heading_words.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Whether the name is one of `firsts` followed by one of `seconds`.
inline bool is_compound(std::string_view name, std::string_view firsts, std::string_view seconds) {
  for (std::size_t cut = 1; cut < name.size(); ++cut) {
    // Prose is searched for headers too, and mostly fails within two letters.
    if (firsts.find(name.substr(0, cut)) == std::string_view::npos) break;
    if (is_among(name.substr(0, cut), firsts) && is_among(name.substr(cut), seconds)) return true;
  }
  return false;
}

inline std::optional<Column> as_loss_tangent(std::string_view name) {
  constexpr std::string_view tangents =
      "tand tanδ tandelta tgd tgδ tgdelta tangentdelta losstan losstangent tangentloss "
      "lossangletangent dissipationfactor";
  if (is_among(name, tangents) || is_among(name, "df e''e' eps''eps'")) {
    return Column{{}, Property::eps, Part::tangent};
  }
  if (is_among(name, "u''u' mu''mu'")) return Column{{}, Property::mu, Part::tangent};
  constexpr std::array<std::pair<Property, std::string_view>, 2> kinds{
      {{Property::eps,
        "e eps epsr epsilon d diel dielectric el elec electric electrical permittivity"},
       {Property::mu, "m u ur mu mur mag magn magnetic permeability"}}};
  for (const auto& [property, kind] : kinds) {
    if (is_compound(name, tangents, kind) || is_compound(name, kind, tangents) ||
        (name.size() > 4 && (is_compound(name, "df", kind) || is_compound(name, kind, "df")))) {
      return Column{{}, property, Part::tangent};
    }
  }
  return std::nullopt;
}

/// Siemens per metre in a unit whose punctuation has been dropped, as in "mScm".
inline std::optional<double> conductivity_unit(std::string_view unit) {
  const std::string lower = lower_case(unit);
  std::string_view rest = lower;
  double factor = 1;
  if (take(rest, {"ms"})) {
    factor = unit.starts_with("MS") && unit.ends_with('m') ? 1e6 : 1e-3;
  } else if (take(rest, {"us"})) {
    factor = 1e-6;
  } else if (take(rest, {"ds"})) {
    factor = 0.1;
  } else if (!take(rest, {"siemens", "s", "mhos", "mho"})) {
    return std::nullopt;
  }
  take(rest, {"per", "·"});
  if (is_among(rest, "m m1 m^1 m⁻¹ m\u22121 meter metre")) return factor;
  if (is_among(rest, "cm cm-1")) return 100 * factor;
  if (rest == "mm") return 1000 * factor;
  return std::nullopt;
}

inline std::optional<Column> as_conductivity(std::string_view name) {
  const std::string lower = lower_case(name);
  std::string_view rest = lower;
  take(rest, {"electrical", "electric", "elec", "effective", "equivalent", "total", "bulk", "ac"});
  if (!take(rest, {"conductivity", "cond", "sigma", "σ"})) return std::nullopt;
  take(rest, {"eff"});
  const std::string_view unit = name.substr(name.size() - rest.size());
  const auto factor = unit.empty() ? 1.0 : conductivity_unit(unit);
  if (!factor) return std::nullopt;
  return Column{.property = Property::eps,
                .part = Part::conductivity,
                .unit = std::string(unit),
                .factor = *factor};
}

/// n, ε or μ, whole or with a mark of its part before or after it.
inline std::optional<Column> as_complex_part(std::string_view name) {
  constexpr std::array<std::pair<Property, std::string_view>, 3> stems{
      {{Property::index, "n index refractiveindex refractiveindexn indexrefraction"},
       {Property::eps,
        "e er eps epsr epsilon epsilonr permittivity dielectricconstant dielectricfunction dk"},
       {Property::mu, "u ur mu mur mue permeability"}}};
  struct Marks {
    Part part;
    std::string_view after;
    std::string_view before;
  };
  constexpr std::array<Marks, 3> marks{
      {{Part::real, "' 'r 1 p prime re real", "re real"},
       {Part::loss, "'' ''r 2 pp doubleprime", "pp"},
       {Part::imaginary, "i im imag imaginary", "im imag imaginary"}}};
  for (const auto& [property, stem] : stems) {
    if (is_among(name, stem)) return Column{{}, property, Part::real};
    // n1 and n2 are two indices more often than the parts of one.
    if (property == Property::index && is_digit(name.back())) continue;
    for (const auto& [part, after, before] : marks) {
      if (is_compound(name, stem, after) || is_compound(name, before, stem)) {
        return Column{{}, property, part};
      }
    }
  }
  return std::nullopt;
}

inline std::optional<Column> as_property(std::span<const std::string> words) {
  std::string typed;
  for (const std::string& word : words) {
    if (!is_among(lower_case(word), "part of the relative rel complex")) typed += word;
  }
  if (typed.empty() || typed.size() > 40) return std::nullopt;
  const std::string name = lower_case(typed);
  if (is_among(name,
               "k κ kappa extinction extinctioncoefficient extinctioncoeff extinctioncoef "
               "absorptionindex")) {
    return Column{{}, Property::index, Part::loss};
  }
  if (name == "nr") return Column{{}, Property::index};
  if (is_among(name, "lossfactor dielectriclossfactor")) {
    return Column{{}, Property::eps, Part::loss};
  }
  if (name == "magneticlossfactor") return Column{{}, Property::mu, Part::loss};
  if (auto column = as_complex_part(name)) return column;
  if (auto column = as_conductivity(typed)) return column;
  return as_loss_tangent(name);
}

inline constexpr std::string_view temperature_words = "t temp temperature";
inline constexpr std::string_view uncertainty_words =
    "error errors err uncertainty unc std stdev stddev stderr sd deviation dev ± dn δn δk mse rms "
    "rmse residual";

/// Whether a word beside a property's name could be part of a material's name. One that changes
/// the quantity, its part or its scale cannot.
inline bool may_be_label(const std::string& word) {
  const std::string lower = lower_case(word);
  return !is_among(lower, uncertainty_words) && !is_among(lower, temperature_words) &&
         !is_among(lower,
                   "re real im imag imaginary loss tan tangent delta δ d magnetic mag magn mu "
                   "magnitude abs absolute phase arg log ln log10 group g nonlinear thermal "
                   "inf infinity static squared sigma minus ppm percent 10 100 1000 db and vs "
                   "versus against") &&
         lower.find_first_of("'^*+=%<>×·\"") == std::string::npos && !lower.starts_with("1e") &&
         !lower.starts_with("x1") && !find_axis_unit(word);
}

/// Such as the 300 K or 100 nm of a sample.
inline bool is_amount(const std::string& number, const std::string& unit) {
  return count_in(number) && is_among(unit, "K nm um mm");
}

/// Joins a property's name with the other words of its heading. They may say the same again, as in
/// "Loss tangent (tan δ)", or be a label, as in "Ag_n".
inline std::optional<Column> with_other_words(Column column, std::size_t name_size, Words others) {
  const auto again = as_property(others);
  // A short symbol may also be an element's, as Ni and Er are.
  const std::string text = joined_words(others);
  if (again && again->property == column.property &&
      (text.size() > 3 ||
       (name_size > 3 && (again->part == column.part || text.ends_with('\''))))) {
    if (column.part == Part::real) return again;
    const bool agrees =
        again->part == Part::real || again->part == column.part || again->part == Part::imaginary;
    if (again->part == Part::loss && column.part == Part::imaginary) return again;
    if (again->part == column.part && !again->unit.empty()) return again;
    return agrees ? std::optional(column) : std::nullopt;
  }
  std::erase_if(others, [&](const std::string& word) {
    const std::string lower = lower_case(word);
    return is_among(lower, "part of the relative rel complex dimensionless unitless") ||
           lower == (column.property == Property::mu ? "magnetic" : "dielectric") ||
           is_among(lower, column.part == Part::real ? "re real" : "im imag imaginary loss");
  });
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (i + 1 < others.size() && is_amount(others[i], others[i + 1])) {
      ++i;
    } else if (!may_be_label(others[i])) {
      return std::nullopt;
    }
  }
  column.label = joined_words(others);
  return column;
}

/// Looks for a property among the words: the most words first, and then the shortest, since Ni_n
/// is the n of nickel.
inline std::optional<Column> as_property_among(const Words& words) {
  if (words.size() > 10) return std::nullopt;
  for (std::size_t count = words.size(); count-- > 1;) {
    std::optional<Column> best;
    Words others;
    std::size_t shortest = std::string::npos;
    for (std::size_t first = 0; first + count <= words.size(); ++first) {
      const auto name = std::span(words).subspan(first, count);
      const std::size_t size = joined_words(name).size();
      if (size >= shortest || (first > 0 && is_amount(words[first - 1], words[first]))) continue;
      auto column = as_property(name);
      if (!column) continue;
      best = std::move(column);
      shortest = size;
      others = words;
      const auto start = others.begin() + static_cast<std::ptrdiff_t>(first);
      others.erase(start, start + static_cast<std::ptrdiff_t>(count));
    }
    if (best) return with_other_words(*best, shortest, std::move(others));
  }
  return std::nullopt;
}

/// A heading such as n-1 or Re(eps-1), whose column holds the value less one.
inline std::optional<Column> as_less_one(std::string_view heading) {
  std::string text(heading);
  std::erase(text, ' ');
  for (const std::string_view less : {"-1", "\u22121"}) {
    const std::size_t at = text.rfind(less);
    if (at == std::string::npos ||
        text.find_first_not_of(')', at + less.size()) != std::string::npos)
      continue;
    auto column = as_property(heading_words(text.erase(at, less.size())));
    if (!column || column->part == Part::conductivity) break;
    if (column->part == Part::real) column->offset = 1;
    return column;
  }
  return std::nullopt;
}

/// How much of a heading is looked for.
enum class HeadingForms : std::uint8_t {
  names,       ///< Only the name of an axis or a property.
  labelled,    ///< Also a name among other words.
  arithmetic,  ///< Also n − 1.
};

inline Column column_headed(std::string_view heading,
                            HeadingForms forms = HeadingForms::arithmetic) {
  std::optional<Column> column;
  if (heading.size() <= 60) {
    const Words words = heading_words(heading);
    if (forms == HeadingForms::arithmetic) column = as_less_one(heading);
    if (!column) column = as_property(words);
    if (!column) column = as_axis(words);
    const bool formula = heading.starts_with("1-") || heading.starts_with("1/") ||
                         heading.starts_with("1 -") ||
                         heading.find("-1)") != std::string_view::npos;
    if (!column && forms != HeadingForms::names && !formula) column = as_property_among(words);
  }
  Column result = column.value_or(Column{});
  result.heading = heading;
  return result;
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
