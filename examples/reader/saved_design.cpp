// Writes a design back, with new values for its parameters.
#include <array>
#include <charconv>
#include <cmath>

#include "reader/design_file.hpp"
#include "reader/yaml_tree.hpp"

namespace cloak::cli {
namespace {

/// Reads back as the same double.
std::string exact_text(double value, Dimension dimension) {
  std::array<char, 32> digits{};
  std::string text(digits.data(),
                   std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
  return dimension == Dimension::none ? text : text + " " + base_unit(dimension);
}

/// A choice's name, or a round number in the parameter's own unit, where that loses nothing.
std::string value_text(const DesignFile& design, std::size_t index, double value) {
  const Choices& choices = design.parameters[index].choices;
  if (choices.named()) return choices.names().at(static_cast<std::size_t>(value));
  const Dimension dimension = design.dimension_of_parameter(index);
  const TypedUnit& unit = design.unit_of_parameter(index);
  if (dimension != Dimension::none && unit.dimension == dimension) {
    const std::string text = readable(value / unit.size, 12) + " " + unit.symbol;
    Names names{.frequency = design.scope.names.frequency};
    if (Expression::compile(text, dimension, names)({}) == value) return text;
  }
  return exact_text(value, dimension);
}

Node scalar(std::string key, std::string text) {
  return {.kind = Node::Kind::scalar, .key = std::move(key), .text = std::move(text)};
}

/// Material files are relative to the design file, which may now be in another folder.
void move_files(Node& node, const std::filesystem::path& from, const std::filesystem::path& to) {
  if (node.is_scalar() && same_word(node.key, "file")) {
    const std::filesystem::path file(trimmed(node.text));
    if (file.is_relative()) {
      node.text = std::filesystem::proximate(std::filesystem::absolute(from / file),
                                             std::filesystem::absolute(to / "."));
    }
  }
  for (Node& child : node.children) {
    // A parameter may be called file.
    if (!child.is_scalar() || !same_word(node.key, "parameters")) move_files(child, from, to);
  }
}

}  // namespace

std::string with_values(const DesignFile& design, std::span<const double> values,
                        const std::filesystem::path& folder) {
  Node root = *design.root;
  for (std::size_t i = 0; i < values.size(); ++i) {
    Node& parameter = entry(root, "parameters")->children[i];
    if (!parameter.is_map() || values[i] == design.scope.nominal[i] || !design.in_use[i]) continue;
    std::erase_if(parameter.children, [](const Node& n) { return same_word(n.key, "value"); });
    parameter.children.insert(parameter.children.begin(),
                              scalar("value", value_text(design, i, values[i])));
  }
  for (const char* key : {"parameters", "host", "core", "layers", "bodies"}) {
    if (Node* part = entry(root, key)) move_files(*part, design.scope.folder.value_or(""), folder);
  }
  if (entry(root, "version") == nullptr) {
    root.children.insert(root.children.begin(), scalar("version", std::to_string(format_version)));
  }
  root.flow = false;
  return to_yaml(root);
}

}  // namespace cloak::cli
