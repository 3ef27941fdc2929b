// Builds the tree from a document's pieces, within the limits, and expands aliases and merge keys.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "reader/yaml_plain_items.hpp"

namespace cloak::cli {

class TreeBuilder final : public YamlSink {
 public:
  explicit TreeBuilder(std::string name) : name_(std::move(name)) {}

  Node take() { return std::exchange(root_, {}); }
  [[nodiscard]] bool in_list() const { return !open_.empty() && open_.back().node.is_list(); }

  /// Names the value that comes next. Anchors are numbered from 1, as the parser numbers them.
  void anchor(const std::string& name) { numbers_[name] = next_anchor_ = ++anchor_count_; }
  void null(int line) { add({.line = line}, std::exchange(next_anchor_, 0)); }
  void scalar(std::string_view text, int line) override;
  void alias(std::string_view name, int line) override;
  void alias(std::size_t anchor, int line);
  void open(Node::Kind kind, bool flow, int line) override;
  void close() override;

 private:
  struct Open {
    Node node;
    std::size_t anchor;
    std::optional<Node> key{};  // Waits for its value.
  };

  void charge(const Node& node, std::size_t depth, int line);
  void merge(Node& map) const;
  void add(Node node, std::size_t anchor);

  std::string name_;
  Node root_;
  std::vector<Open> open_;
  std::map<std::string, std::size_t, std::less<>> numbers_;
  std::map<std::size_t, Node> anchors_;
  std::size_t anchor_count_ = 0;
  std::size_t next_anchor_ = 0;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace cloak::cli
