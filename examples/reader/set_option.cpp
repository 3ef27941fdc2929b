#include "reader/set_option.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "reader/yaml_tree.hpp"

namespace cloak::cli {
namespace {

[[noreturn]] void refuse_setting(std::string_view setting, const std::string& message) {
  throw PlacedError(Cause::invalid_input, "--set " + quote(setting) + ": " + message);
}

void forget_lines(Node& node) {
  node.line = 0;
  for (Node& child : node.children) forget_lines(child);
}

/// Parameters may differ in letter case alone, so an exact match comes first.
Node* closest_entry(Node& map, std::string_view key) {
  for (Node& child : map.children) {
    if (child.key == key) return &child;
  }
  return entry(map, key);
}

std::vector<std::string> steps_of(std::string_view key, Node& root) {
  if (key.starts_with('$')) key.remove_prefix(1);
  if (Node* parameters = entry(root, "parameters")) {
    if (const Node* parameter = closest_entry(*parameters, key)) {
      if (parameter->is_map()) return {"parameters", parameter->key, "value"};
      return {"parameters", parameter->key};
    }
  }
  if (same_word(key, "theta") || same_word(key, "phi") || same_word(key, "polarization")) {
    return {"incidence", std::string(key)};
  }
  std::vector<std::string> steps(1);
  for (const char c : key) {
    if (c == '.') {
      steps.emplace_back();
    } else {
      steps.back() += c;
    }
  }
  return steps;
}

/// A new wavelength replaces the frequency, and so on.
void remove_alternative(Node& map, std::string_view key) {
  for (const auto& [one, other] :
       {std::pair{"frequency", "wavelength"}, {"radius", "thickness"}, {"minimize", "maximize"}}) {
    std::erase_if(map.children, [&, one = one, other = other](const Node& child) {
      return (same_word(key, one) && same_word(child.key, other)) ||
             (same_word(key, other) && same_word(child.key, one));
    });
  }
}

Node& step_into(Node& node, const std::string& step, std::string_view setting) {
  if (node.is_list()) {
    std::size_t number = 0;
    const char* end = step.data() + step.size();
    if (std::from_chars(step.data(), end, number).ptr != end || number < 1 ||
        number > node.children.size()) {
      refuse_setting(setting, quote(node.key) + " has no item " + quote(step) +
                                  "; its items count from 1 to " +
                                  std::to_string(node.children.size()));
    }
    return node.children[number - 1];
  }
  node.kind = Node::Kind::map;
  if (Node* found = closest_entry(node, step)) return *found;
  if (!same_word(node.key, "parameters")) remove_alternative(node, step);
  return node.children.emplace_back(Node{.key = step});
}

}  // namespace

Node apply_setting(Node& root, std::string_view setting, Warnings& warnings) {
  const std::size_t equals = setting.find('=');
  const std::vector<std::string> steps = steps_of(trimmed(setting.substr(0, equals)), root);
  if (equals == std::string_view::npos || steps.size() > max_nesting ||
      std::ranges::find(steps, "") != steps.end()) {
    refuse_setting(setting, "write key=value, as in frequency=9GHz or layers.2.radius=3cm");
  }
  Node value =
      parse_yaml(std::string(setting.substr(equals + 1)), "--set " + quote(setting), warnings);
  forget_lines(value);
  Node* node = &root;
  for (const std::string& step : steps) node = &step_into(*node, step, setting);
  value.key = node->key;
  return std::exchange(*node, std::move(value));
}

const Node* find_setting(const Node& node) {
  for (const Node& child : node.children) {
    if (const Node* found = find_setting(child)) return found;
  }
  return node.line == 0 ? &node : nullptr;
}

}  // namespace cloak::cli
