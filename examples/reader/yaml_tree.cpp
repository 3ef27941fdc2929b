// The tree is built from the parser's events, because yaml-cpp's own tree hides duplicate keys and
// cannot be stopped at a limit.
#include "reader/yaml_tree.hpp"

#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <sstream>

namespace cloak::cli {
namespace {

[[noreturn]] void refuse_line(const std::string& name, int line, const std::string& message,
                              Cause cause = Cause::invalid_input) {
  throw PlacedError(cause, name + ": line " + std::to_string(line) + ": " + message);
}

std::string too_many_values() {
  return "the design is past the limit of " + std::to_string(max_design_values) +
         " values or lines and " + std::to_string(max_design_size >> 20U) +
         " MiB, aliases included; make it smaller";
}

std::string too_deep() {
  return "the nesting is past the limit of " + std::to_string(max_nesting) +
         " levels; is a closing bracket missing?";
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string name) : name_(std::move(name)) {}

  Node take() { return std::exchange(root_, {}); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.line = mark.line + 1}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    add({.kind = Node::Kind::scalar, .line = mark.line + 1, .text = value}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      refuse_line(name_, mark.line + 1, "an alias cannot stand inside its own anchor");
    }
    charge(found->second, open_.size(), mark.line + 1);
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Node::Kind::list, mark, anchor, style);
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Node::Kind::map, mark, anchor, style);
  }

  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor;
    std::optional<Node> key{};  // Waits for its value.
  };

  /// Counts a tree towards the limits, before it is copied.
  void charge(const Node& node, std::size_t depth, int line) {
    if (depth > max_nesting) refuse_line(name_, line, too_deep(), Cause::limit);
    bytes_ += node.key.size() + node.text.size();
    if (++values_ > max_design_values || bytes_ > max_design_size) {
      refuse_line(name_, line, too_many_values(), Cause::limit);
    }
    for (const Node& child : node.children) charge(child, depth + 1, line);
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor,
            YAML::EmitterStyle::value style) {
    if (open_.size() >= max_nesting) refuse_line(name_, mark.line + 1, too_deep(), Cause::limit);
    open_.push_back({{kind, style == YAML::EmitterStyle::Flow, mark.line + 1}, anchor});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    if (done.node.is_map()) merge(done.node);
    add(std::move(done.node), done.anchor);
  }

  /// "<<: *anchor" supplies the entries that the map does not have itself.
  void merge(Node& map) const {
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

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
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
    }
    if (++values_ > max_design_values) {
      refuse_line(name_, node.line, too_many_values(), Cause::limit);
    }
    parent.node.children.push_back(std::move(node));
  }

  std::string name_;
  Node root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

/// Inside brackets the parser reads every token before it reports the first, so a flood of them
/// has to be caught beforehand. The margin on the depth is for brackets in quoted text.
void refuse_floods(std::string_view text, const std::string& name) {
  std::size_t marks = 0;
  std::size_t depth = 0;
  int line = 1;
  bool comment = false;
  for (const char c : text) {
    if (c == '\n' && static_cast<std::size_t>(++line) > max_design_values) {
      refuse_line(name, line, too_many_values(), Cause::limit);
    }
    // A '#' inside brackets may be quoted, and must not hide the rest of a long line.
    comment = c != '\n' && (comment || (c == '#' && depth == 0));
    if (std::string_view(",:[]{}&*!?\"'").find(c) == std::string_view::npos) continue;
    marks += c == '"' || c == '\'' ? 1 : 4;
    if (marks > 5 * max_design_values) refuse_line(name, line, too_many_values(), Cause::limit);
    if (comment) continue;
    if ((c == '[' || c == '{') && ++depth > 32 * max_nesting) {
      refuse_line(name, line, too_deep(), Cause::limit);
    }
    if ((c == ']' || c == '}') && depth > 0) --depth;
  }
}

/// Text pasted from a web page is indented with no-break spaces, which YAML takes for letters.
std::string with_plain_spaces(std::string text) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool no_break = text[i] == '\xC2' && text[i + 1] == '\xA0';
    text[size++] = no_break ? ' ' : text[i];
    if (no_break) ++i;
  }
  text.resize(size);
  return text;
}

std::string advice_on_syntax(std::string_view text, const YAML::Exception& error) {
  for (int line = 0; line < error.mark.line; ++line) text.remove_prefix(text.find('\n') + 1);
  if (text.substr(0, text.find_first_not_of(" \t")).find('\t') != std::string_view::npos) {
    return "indent with spaces, not tabs";
  }
  if (text.starts_with("```")) return "remove the lines of backticks";
  if (error.msg.find("flow") != std::string::npos) {
    return "look for a missing comma or closing bracket, here or on the lines before";
  }
  return "check the indentation, the quotes, and that a space follows each colon";
}

void emit(const Node& node, YAML::Emitter& out) {
  if (node.flow) out << YAML::Flow;
  if (node.is_scalar()) {
    out << node.text;
  } else if (node.kind == Node::Kind::empty) {
    out << YAML::Null;
  } else {
    out << (node.is_map() ? YAML::BeginMap : YAML::BeginSeq);
    for (const Node& child : node.children) {
      if (node.is_map()) out << YAML::Key << child.key << YAML::Value;
      emit(child, out);
    }
    out << (node.is_map() ? YAML::EndMap : YAML::EndSeq);
  }
}

}  // namespace

Node parse_yaml(std::string text, const std::string& name) {
  refuse_floods(text, name);
  std::istringstream in(with_plain_spaces(std::move(text)));
  TreeBuilder builder(name);
  try {
    YAML::Parser parser(in);
    parser.HandleNextDocument(builder);
    Node root = builder.take();
    // One empty document is a closing "---". After a stray comma the parser gives them for ever.
    for (int extra = 0; parser.HandleNextDocument(builder); ++extra) {
      if (const Node more = builder.take(); more.kind != Node::Kind::empty || extra > 0) {
        refuse_line(name, more.line, "a second document starts here; keep one design in a file");
      }
    }
    root.key = name;
    root.line = std::max(root.line, 1);
    return root;
  } catch (const YAML::Exception& error) {
    refuse_line(name, std::max(error.mark.line, 0) + 1,
                "this is not valid YAML, at " + quote(error.msg) + "; " +
                    advice_on_syntax(in.view(), error));
  }
}

std::string to_yaml(const Node& root) {
  YAML::Emitter out;
  emit(root, out);
  return std::string(out.c_str()) + "\n";
}

}  // namespace cloak::cli
