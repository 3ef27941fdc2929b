#include "reader/yaml_tree_builder.hpp"

#include <algorithm>
#include <set>

#include "reader/yaml_limits.hpp"

namespace cloak::cli {

void TreeBuilder::scalar(std::string_view text, int line) {
  add({.kind = Node::Kind::scalar, .line = line, .text = std::string(text)},
      std::exchange(next_anchor_, 0));
}

void TreeBuilder::alias(std::string_view name, int line) {
  const auto found = numbers_.find(name);
  if (found == numbers_.end()) {
    refuse_line(name_, line, "no anchor before this alias has the name " + quote(name));
  }
  alias(found->second, line);
}

void TreeBuilder::alias(std::size_t anchor, int line) {
  const auto found = anchors_.find(anchor);
  if (found == anchors_.end()) {
    refuse_line(name_, line, "an alias cannot stand inside its own anchor");
  }
  charge(found->second, open_.size(), line);
  add(found->second, 0);
}

void TreeBuilder::open(Node::Kind kind, bool flow, int line) {
  if (open_.size() >= max_nesting) refuse_line(name_, line, too_deep(), Cause::limit);
  open_.push_back({{kind, flow, line}, std::exchange(next_anchor_, 0)});
}

void TreeBuilder::close() {
  Open done = std::move(open_.back());
  open_.pop_back();
  if (done.node.is_map()) merge(done.node);
  add(std::move(done.node), done.anchor);
}

/// Counts a tree towards the limits, before it is copied.
void TreeBuilder::charge(const Node& node, std::size_t depth, int line) {
  if (depth > max_nesting) refuse_line(name_, line, too_deep(), Cause::limit);
  bytes_ += node.key.size() + node.text.size();
  if (++values_ > max_design_values || bytes_ > max_design_size) {
    refuse_line(name_, line, too_many_values(), Cause::limit);
  }
  for (const Node& child : node.children) charge(child, depth + 1, line);
}

/// "<<: *anchor" supplies the entries that the map does not have itself.
void TreeBuilder::merge(Node& map) const {
  auto& entries = map.children;
  const auto found = std::ranges::find_if(entries, [](const Node& n) { return n.key == "<<"; });
  if (found == entries.end()) return;
  const Node merged = std::move(*found);
  entries.erase(found);
  std::set<std::string> present;
  for (const Node& own : entries) present.insert(lower_case(own.key));
  for (const Node& base : merged.is_list() ? merged.children : std::span(&merged, 1)) {
    if (!base.is_map()) refuse_line(name_, merged.line, "'<<' needs an alias of a map");
    for (const Node& other : base.children) {
      if (!present.contains(lower_case(other.key))) entries.push_back(other);
    }
    for (const Node& other : base.children) present.insert(lower_case(other.key));
  }
}

void TreeBuilder::add(Node node, std::size_t anchor) {
  if (anchor != 0) {
    charge(node, 0, node.line);
    anchors_[anchor] = node;
  }
  if (open_.empty()) {
    root_ = std::move(node);
    return;
  }
  Open& parent = open_.back();
  if (parent.node.is_map()) {
    if (!parent.key) {
      if (!node.is_scalar()) refuse_line(name_, node.line, "a key must be a plain word");
      parent.key = std::move(node);
      return;
    }
    node.key = trimmed(parent.key->text);
    node.line = parent.key->line;
    parent.key.reset();
    if (parent.node.children.size() == max_map_entries) {
      refuse_line(name_, node.line,
                  "the keys of one block are past the limit of " + std::to_string(max_map_entries),
                  Cause::limit);
    }
  }
  if (++values_ > max_design_values) {
    refuse_line(name_, node.line, too_many_values(), Cause::limit);
  }
  parent.node.children.push_back(std::move(node));
}

}  // namespace cloak::cli
