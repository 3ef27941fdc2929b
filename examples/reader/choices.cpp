#include "reader/choices.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace cloak::cli {
namespace {

std::string flow_text(const Node& node) {
  if (node.children.empty()) return std::string(trimmed(node.text));
  std::string text;
  for (const Node& child : node.children) {
    text += (text.empty() ? "" : ", ") + (node.is_map() ? child.key + ": " : "") + flow_text(child);
  }
  return node.is_map() ? "{" + text + "}" : "[" + text + "]";
}

}  // namespace

bool lists_things(const Node& choices) {
  return choices.is_map() || std::ranges::any_of(choices.children, &Node::is_map);
}

Choices named_choices(const Node& choices) {
  std::vector<std::string> names;
  for (const Node& thing : choices.children) {
    std::string name = choices.is_map() ? thing.key : flow_text(thing);
    if (std::ranges::find(names, name) != names.end()) fail(thing, "it stands twice; remove one");
    if (trimmed(thing.text).starts_with('$')) {
      fail(thing, "a choice cannot be another parameter; write the material or the sheet here");
    }
    names.push_back(std::move(name));
  }
  return names;
}

std::size_t index_of_choice(const Node& node, const Choices& choices) {
  const std::vector<std::string>& names = choices.names();
  const std::string text = flow_text(node);
  auto found = std::ranges::find(names, text);
  if (found == names.end()) {
    found = std::ranges::find_if(names, [&](const auto& name) { return same_word(name, text); });
  }
  if (found == names.end()) {
    const std::vector<std::string_view> known(names.begin(), names.end());
    fail(node, quote(text) + " is not one of its choices; " + suggestion(text, known));
  }
  return static_cast<std::size_t>(found - names.begin());
}

std::size_t Alternatives::chosen(std::span<const double> values) const {
  const double index = values[parameter];
  if (!(index >= 0 && index < static_cast<double>(nodes.size()))) {
    throw Error(Cause::invalid_input, "its parameter needs a value, which names one choice");
  }
  return static_cast<std::size_t>(index);
}

std::optional<Alternatives> alternatives_of(const Node& node, Scope& scope) {
  const std::string_view text = trimmed(node.text);
  if (!node.is_scalar() || !text.starts_with('$')) return {};
  Names::Entry* found = scope.names.find(text.substr(1));
  if (found == nullptr || found->things == nullptr) {
    fail(node, quote(text) +
                   " is not a parameter that chooses among materials or sheets, as in "
                   "'parameters: {coat: {choices: {foam: {eps: 1.1}, glass: {eps: 4}}}}'");
  }
  for (const Node* outer = node.parent; outer != nullptr; outer = outer->parent) {
    if (outer->parent && same_word(outer->key, "parameters")) {
      fail(node, "a choice cannot hold another parameter's choice");
    }
  }
  found->used = true;
  ++scope.names.uses;
  return Alternatives{found->index, found->things->children};
}

}  // namespace cloak::cli
