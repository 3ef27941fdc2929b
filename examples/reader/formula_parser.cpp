//   sum     = product {(+ | -) product}
//   product = factor {(* | /) factor}
//   factor  = (+ | -) factor | atom [^ factor]
//   atom    = number [unit | j] | $name [unit] | (sum) [unit] | function(sum) | pi | j | r
#include "reader/formula_parser.hpp"

#include <algorithm>
#include <numbers>

#include "cloak/io/scanner.hpp"
#include "reader/words.hpp"

namespace cloak::cli {
namespace {

bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

class FormulaParser {
 public:
  FormulaParser(std::string_view text, Names& names, Dimension wanted)
      : text_(text), in_(text), names_(&names), wanted_(wanted) {}

  Formula parse() {
    if (text_.empty()) refuse("is empty; give a number");
    if (text_.size() > 2000) refuse("is longer than the limit of 2000 characters");
    formula_.powers = sum();
    if (take({","})) refuse("has a comma; write a decimal point, or put a list in [ ]");
    if (!in_.rest().empty())
      refuse("cannot be read from " + quote(in_.rest()) + " on; is a * missing?");
    formula_.use.adds_bare = formula_.use.adds_bare && !formula_.use.is_bare;
    return std::move(formula_);
  }

 private:
  using Operation = Expression::Operation;
  static constexpr Powers unknown{.known = false};

  [[noreturn]] void refuse(const std::string& why) const {
    throw Error(Cause::invalid_input, quote(text_) + " " + why);
  }

  void add(Operation operation, double number = 0, std::size_t index = 0) {
    formula_.steps.push_back({operation, static_cast<std::uint32_t>(index), number});
    if (operation == Operation::imaginary) formula_.is_complex = true;
  }

  bool take(std::initializer_list<std::string_view> symbols) { return in_.take(symbols); }

  std::string_view take_name() {
    const std::string_view rest = in_.rest();
    const auto size =
        static_cast<std::size_t>(std::ranges::find_if_not(rest, is_name_character) - rest.begin());
    in_ = Scanner(rest.substr(size));
    return rest.substr(0, size);
  }

  static Powers times(Powers a, const Powers& b, int sign) {
    if (!a.known || !b.known) return unknown;
    for (std::size_t i = 0; i < a.exponents.size(); ++i) a.exponents[i] += sign * b.exponents[i];
    return a;
  }

  Powers sum() {
    Powers powers = product();
    while (const int sign = in_.take_sign()) {
      const Powers other = product();
      if (!powers.fits(other) && !other.fits(powers)) refuse("adds values of different units");
      if (powers.known && other.known && powers != other) formula_.use.adds_bare = true;
      if (!powers.known || powers == Powers{}) powers = other == Powers{} ? powers : other;
      add(sign > 0 ? Operation::add : Operation::subtract);
    }
    return powers;
  }

  Powers product() {
    Powers powers = factor();
    while (true) {
      const bool divide = take({"/"});
      if (!divide && !take({"*", "·", "×"})) return powers;
      powers = times(powers, factor(), divide ? -1 : 1);
      add(divide ? Operation::divide : Operation::multiply);
    }
  }

  Powers factor() {
    if (++depth_ > Expression::max_depth) refuse("is nested too deeply");
    const int sign = in_.take_sign();
    Powers powers = sign == 0 ? atom() : factor();
    if (sign < 0) add(Operation::negate);
    if (sign == 0 && take({"^", "**"})) {
      factor();
      add(Operation::power);
      if (powers != Powers{}) powers = unknown;
    }
    --depth_;
    return powers;
  }

  Powers atom() {
    if (take({"$"})) return with_unit(parameter());
    if (take({"("})) return with_unit(bracketed());
    if (Scanner(in_).take_number()) return number();
    const std::string_view word = take_name();
    if (same_word(word, "pi")) {
      add(Operation::number, std::numbers::pi);
      return {};
    }
    if (is_j(word)) {
      add(Operation::imaginary, 1);
      return {};
    }
    if (same_word(word, "r") && names_->in_profile) {
      add(Operation::radius);
      return Powers::of(Dimension::length);
    }
    for (const auto& [name, operation] : {std::pair{"sqrt", Operation::sqrt},
                                          {"exp", Operation::exp},
                                          {"log", Operation::log},
                                          {"sin", Operation::sin},
                                          {"cos", Operation::cos}}) {
      if (same_word(word, name) && take({"("})) return function(operation);
    }
    if (!word.empty() && take({"("}))
      refuse("has the unknown function " + quote(word) + "; there are sqrt, exp, log, sin and cos");
    if (names_->find(word)) refuse("needs a $ before the parameter " + quote(word));
    refuse("is not a finite number, or arithmetic on numbers and $parameters");
  }

  Powers function(Operation operation) {
    const std::size_t first = formula_.steps.size();
    const Powers inside = bracketed();
    const auto has = [&](Operation kind, std::optional<double> number = {}) {
      return std::ranges::any_of(std::span(formula_.steps).subspan(first), [&](const auto& step) {
        return step.operation == kind && step.number == number.value_or(step.number);
      });
    };
    const bool circular = operation == Operation::sin || operation == Operation::cos;
    const bool has_angle = !angles_.empty() && angles_.back() >= first;
    // Elsewhere a bare angle is in degrees, so either reading of cos(30) would surprise someone.
    if (circular && !has_angle && !has(Operation::number, std::numbers::pi))
      refuse("needs the unit of its angle, as in cos(30 deg) or cos($phase rad)");
    const bool turns = circular || (operation == Operation::exp && has(Operation::imaginary));
    if (turns) to_radians(first);
    add(operation);
    if (circular || (turns && has_angle)) return {};
    return inside == Powers{} ? inside : unknown;
  }

  /// Converts the angles in the steps from `first` on, which are otherwise in degrees.
  void to_radians(std::size_t first) {
    for (; !angles_.empty() && angles_.back() >= first; angles_.pop_back()) {
      formula_.steps.insert(
          formula_.steps.begin() + static_cast<std::ptrdiff_t>(angles_.back()) + 1,
          {{Operation::number, 0, std::numbers::pi / 180}, {Operation::multiply}});
    }
  }

  static bool is_j(std::string_view word) { return same_word(word, "j") || same_word(word, "i"); }

  Powers bracketed() {
    const Powers powers = sum();
    if (!take({")"})) refuse("lacks a closing bracket");
    return powers;
  }

  Powers parameter() {
    const bool braced = take({"{"});
    const std::string_view name = take_name();
    if (braced && !take({"}"})) refuse("lacks a closing brace");
    Names::Entry* found = names_->find(name);
    if (found == nullptr) {
      std::vector<std::string_view> declared;
      declared.reserve(names_->parameters.size());
      for (const auto& item : names_->parameters) declared.emplace_back(item.first);
      throw Error(Cause::invalid_input, "unknown parameter " + quote(name) + "; " +
                                            (declared.empty() ? "declare it under 'parameters'"
                                                              : suggestion(name, declared)));
    }
    if (found->things != nullptr) {
      refuse("takes $" + std::string(name) +
             " for a number, but it chooses a whole material or sheet. Numbers have no names, as "
             "in 'choices: [1 mm, 2 mm]'");
    }
    found->used = true;
    if (!Scanner(in_).take_unit().empty()) found->scaled = true;
    if (found->dimension != Dimension::none) formula_.use.is_bare = false;
    ++names_->uses;
    if (found->dimension == Dimension::angle) angles_.push_back(formula_.steps.size());
    add(Operation::parameter, 0, found->index);
    return found->dimension == Dimension::none ? unknown : Powers::of(found->dimension);
  }

  /// The word that follows, if it may be a unit. In a length, 5 cm-1*$t is a difference.
  std::string_view take_unit() {
    const std::string_view word = in_.take_unit();
    const std::string_view after = trimmed(in_.rest());
    if (wanted_ != Dimension::length || after.empty() || !word.starts_with("cm") ||
        Scanner(word.substr(2)).take_sign() == 0) {
      return word;
    }
    in_ = Scanner(text_.substr(static_cast<std::size_t>(word.data() - text_.data()) + 2));
    return word.substr(0, 2);
  }

  /// In 2 cm^2 the power belongs to the unit alone. Takes it, from the word or from what follows.
  bool take_square(std::string_view& unit) {
    for (const std::string_view two : {"²", "2"}) {
      if (!unit.ends_with(two)) continue;
      unit.remove_suffix(two.size());
      return true;
    }
    if (!take({"^", "**"})) return false;
    if (!take({"2"}) || in_.take_number()) refuse("has a power of a unit; use brackets");
    return true;
  }

  /// `text` is a number and its unit.
  [[nodiscard]] DimensionedValue in_si(std::string_view text) const {
    const DimensionedValue reading = parse_dimensioned(text);
    if (reading.dimension != Dimension::wavelengths) return reading;
    if (!names_->frequency) {
      refuse("is in wavelengths, but the design has no fixed frequency; use a unit from nm to m");
    }
    return {reading.value * names_->frequency->wavelength().metres(), Dimension::length};
  }

  Powers push(std::string_view text, std::string_view unit) {
    const DimensionedValue reading = in_si(text);
    if (reading.dimension == Dimension::angle) angles_.push_back(formula_.steps.size());
    add(Operation::number, reading.value);
    if (formula_.use.unit.symbol.empty()) {
      formula_.use.unit = {std::string(unit), in_si("1 " + std::string(unit)).value,
                           reading.dimension};
    }
    formula_.use.is_bare = false;
    return Powers::of(reading.dimension);
  }

  Powers multiplied(const Powers& powers, std::string_view unit) {
    const Powers of_unit = push("1 " + std::string(unit), unit);
    add(Operation::multiply);
    return powers.known ? times(powers, of_unit, 1) : of_unit;
  }

  Powers number() {
    const char* start = in_.rest().data();
    const double bare = *in_.take_number();
    std::string_view word = take_unit();
    if (word.empty() || is_j(word)) {
      add(word.empty() ? Operation::number : Operation::imaginary, bare);
      return word.empty() ? Powers{} : with_unit({});
    }
    const bool square = take_square(word);
    // Read as one piece, 2.71 cm and 27.1 mm are the same double.
    const Powers powers = push({start, word.data() + word.size()}, word);
    return square ? multiplied(powers, word) : powers;
  }

  Powers with_unit(const Powers& powers) {
    std::string_view word = take_unit();
    if (is_j(word)) {
      add(Operation::imaginary, 1);
      add(Operation::multiply);
      word = take_unit();
    }
    if (word.empty()) return powers;
    return take_square(word) ? multiplied(multiplied(powers, word), word)
                             : multiplied(powers, word);
  }

  std::string_view text_;
  Scanner in_;
  Names* names_;
  Dimension wanted_;
  Formula formula_;
  std::vector<std::size_t> angles_;  // The steps that push an angle in degrees.
  std::size_t depth_ = 0;
};

}  // namespace

Powers Powers::of(Dimension dimension) {
  const auto power = [dimension](Dimension base) { return dimension == base ? 1 : 0; };
  const int storing = power(Dimension::inductance) + power(Dimension::capacitance);
  return {{power(Dimension::length), power(Dimension::frequency) - power(Dimension::time) - storing,
           power(Dimension::angle),
           power(Dimension::resistance) + power(Dimension::inductance) -
               power(Dimension::conductance) - power(Dimension::capacitance),
           power(Dimension::temperature)}};
}

Formula parse_formula(std::string_view text, Names& names, Dimension wanted) {
  return FormulaParser(text, names, wanted).parse();
}

bool is_identifier(std::string_view name) {
  return !name.empty() && name.size() <= 64 && !is_digit(name.front()) &&
         std::ranges::all_of(name, is_name_character);
}

}  // namespace cloak::cli
