// Arithmetic on $parameters, compiled once and then evaluated without allocating.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cloak/io/quantity.hpp"

namespace cloak::cli {

struct Node;

struct Inputs {
  std::span<const double> values{};  ///< Of the parameters.
  double r = 0;                      ///< The radius, in a profile.
};

/// The first unit in a value, as it was typed.
struct TypedUnit {
  std::string symbol{};  ///< Empty if there is none.
  double size = 1;       ///< In metres, hertz, degrees or seconds.
  Dimension dimension = Dimension::none;

  /// Such as eV, which no choice of a prefix to the hertz would give.
  [[nodiscard]] bool is_spectroscopic() const {
    return dimension == Dimension::frequency && !symbol.ends_with("Hz");
  }
};

/// How a formula says what it measures.
struct UnitUse {
  TypedUnit unit{};
  bool is_bare = true;     ///< Neither it nor a parameter in it has a unit.
  bool adds_bare = false;  ///< As in 3 cm + 2.
};

/// What the names in a formula mean.
struct Names {
  struct Entry {
    std::size_t index = 0;
    Dimension dimension = Dimension::none;
    bool used = false;
    bool scaled = false;  ///< A unit follows it somewhere, as in `$t mm`.
    TypedUnit unit{};
    /// For one without a unit: the dimension of a key whose whole value it is.
    Dimension stands_for = Dimension::none;
    const Node* things = nullptr;  ///< Its choices, if they are materials or sheets.
  };

  std::map<std::string, Entry, std::less<>> parameters{};
  std::optional<Frequency> frequency{};  ///< Of the unit lambda.
  bool in_profile = false;               ///< Whether `r` may stand.
  std::size_t uses = 0;                  ///< Grows with every $name compiled.

  /// By its exact name, or in another letter case if only one fits.
  Entry* find(std::string_view name);
};

class Expression {
 public:
  enum class Operation : std::uint8_t {
    number,
    imaginary,
    parameter,
    radius,
    negate,
    sqrt,
    exp,
    log,
    sin,
    cos,
    add,
    subtract,
    multiply,
    divide,
    power,
  };

  struct Step {
    Operation operation = Operation::number;
    std::uint32_t index = 0;
    double number = 0;
  };

  /// No formula nests deeper, which bounds the stack of an evaluation.
  static constexpr std::size_t max_depth = 24;

  Expression(Complex constant = 0) : constant_(constant) {}
  Expression(double constant) : constant_(constant) {}

  /// The value is in metres, hertz, degrees or seconds. Throws `Error` if its dimension is another.
  static Expression compile(std::string_view text, Dimension wanted, Names& names,
                            UnitUse* use = nullptr);
  static Expression compile_area(std::string_view text, Names& names, UnitUse* use = nullptr);
  /// In SI, whatever it measures.
  static Expression compile_any(std::string_view text, Names& names);
  static Expression compile_complex(std::string_view text, Names& names,
                                    Dimension wanted = Dimension::none);
  /// The dimension that the units in `text` give it.
  static Dimension dimension_of(std::string_view text, Names& names);

  [[nodiscard]] bool varies() const { return !steps_.empty(); }
  [[nodiscard]] bool uses(std::size_t parameter) const;
  double operator()(const Inputs& in) const { return varies() ? run_real(in) : constant_.real(); }
  [[nodiscard]] Complex complex(const Inputs& in) const {
    return varies() ? run_complex(in) : constant_;
  }

 private:
  Expression(std::vector<Step> steps, bool is_complex, std::string_view text);

  [[nodiscard]] double run_real(const Inputs& in) const;
  [[nodiscard]] Complex run_complex(const Inputs& in) const;

  Complex constant_;
  std::vector<Step> steps_;  // In postfix order.
  bool is_complex_ = false;
};

}  // namespace cloak::cli
