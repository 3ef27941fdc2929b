// A parameter that chooses among named things, such as materials or sheets.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "cloak/study/parameter.hpp"
#include "reader/scope.hpp"

namespace cloak::cli {

/// Whether the value of a key `choices` holds things, and not numbers.
bool lists_things(const Node& choices);

/// Their names: the keys of a map, or else each one's own text.
Choices named_choices(const Node& choices);

/// The index of the choice that `node` names.
std::size_t index_of_choice(const Node& node, const Choices& choices);

/// A key whose whole value is such a parameter.
struct Alternatives {
  std::size_t parameter = 0;
  std::span<const Node> nodes{};

  [[nodiscard]] std::size_t chosen(std::span<const double> values) const;
};

/// Set if `node` is $name, and that parameter chooses among things.
std::optional<Alternatives> alternatives_of(const Node& node, Scope& scope);

}  // namespace cloak::cli
