// What the parts of a design file know of the whole, and the readers of single values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cloak/medium/tabulated.hpp"
#include "reader/bare_numbers.hpp"
#include "reader/expression.hpp"
#include "reader/node.hpp"
#include "reader/result_unit.hpp"
#include "reader/warnings.hpp"

namespace cloak::cli {

struct Scope {
  bool cluster = false;  ///< It has `bodies`, so even spheres look different from each side.
  bool sphere = false;
  Names names{};
  std::vector<double> nominal{};  ///< NaN for a parameter that has no value.
  /// Where material files are looked for. Without one, none is opened.
  std::optional<std::filesystem::path> folder{};
  std::map<std::string, Tabulated> files{};  ///< Each is read once, however many layers name it.
  std::size_t dispersive_uses = 0;           ///< Grows with all that depends on frequency.
  Warnings warnings{};
  BareNumbers bare_numbers{};
  std::vector<double> typical{};  ///< As `nominal`, with a bound in the place of a missing value.
  std::optional<ResultUnit> unit{};  ///< Of cross sections, if the design chooses one.

  Expression real(const Node& node, Dimension dimension = Dimension::none);
  Expression real_or(const Node* node, double fallback, Dimension dimension = Dimension::none);

  /// A number at the parameters' nominal values.
  double constant(const Node& node, Dimension dimension = Dimension::none);
  double positive(const Node& node, Dimension dimension = Dimension::none);
  /// A width on a cylinder, and an area on a sphere.
  double cross_section(const Node& node);
  /// A share, such as 0.02 or 2 %.
  double share(const Node& node);
  /// A share by which a parameter errs.
  double spread(const Node& node);
  std::uint64_t count(const Node& node, std::uint64_t least, std::uint64_t most);
  std::uint64_t seed(const Node& node);
};

/// The first unit in a value, or else that of the first parameter in it to have one.
TypedUnit typed_unit(const Node& node, Dimension dimension, Scope& scope);

/// Text such as 2-0.1j, or `{re: , im: }`.
struct ComplexNumber {
  Expression first{};
  std::optional<Expression> imaginary{};

  Complex operator()(const Inputs& in) const {
    return imaginary ? Complex(first(in), (*imaginary)(in)) : first.complex(in);
  }
};

ComplexNumber read_complex(const Node& node, Scope& scope, Dimension dimension = Dimension::none);

}  // namespace cloak::cli
