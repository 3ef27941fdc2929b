// The tree is built from the parser's events, because yaml-cpp's own tree hides duplicate keys and
// cannot be stopped at a limit.
#include "reader/yaml_tree.hpp"

#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <optional>
#include <sstream>

#include "reader/yaml_outline.hpp"
#include "reader/yaml_screening.hpp"
#include "reader/yaml_tree_builder.hpp"

namespace cloak::cli {
namespace {

/// Passes the parser's events on, and puts the plain items back in the place of their stand-ins.
class Events : public YAML::EventHandler {
 public:
  /// `whole` is the text that `outline` was made from.
  Events(const YamlOutline& outline, std::string_view whole, const std::string& name,
         Warnings& warnings)
      : outline_(&outline), whole_(whole), name_(&name), warnings_(&warnings), builder_(name) {}

  Node take() { return builder_.take(); }
  /// False if something that looked like items was none, as in a text of several lines.
  [[nodiscard]] bool met_every_run() const { return runs_met_ == outline_->runs.size(); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnAnchor(const YAML::Mark& /*mark*/, const std::string& name) override {
    builder_.anchor(name);
  }
  void OnNull(const YAML::Mark& mark, YAML::anchor_t /*anchor*/) override {
    builder_.null(line(mark));
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    builder_.alias(anchor, line(mark));
  }
  void OnSequenceEnd() override { builder_.close(); }
  void OnMapEnd() override { builder_.close(); }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t /*anchor*/,
                const std::string& value) override {
    check_tag(mark, tag);
    if (value == YamlOutline::stand_in && builder_.in_list() && !met_every_run() &&
        outline_->runs[runs_met_].first_line == line(mark)) {
      read_plain_items(whole_, outline_->runs[runs_met_++], builder_);
    } else {
      builder_.scalar(value, line(mark));
    }
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t /*anchor*/,
                       YAML::EmitterStyle::value style) override {
    check_tag(mark, tag);
    builder_.open(Node::Kind::list, style == YAML::EmitterStyle::Flow, line(mark));
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t /*anchor*/,
                  YAML::EmitterStyle::value style) override {
    check_tag(mark, tag);
    builder_.open(Node::Kind::map, style == YAML::EmitterStyle::Flow, line(mark));
  }

 private:
  [[nodiscard]] int line(const YAML::Mark& mark) const { return outline_->line(mark.line); }

  /// YAML's own tags, such as !!str, change nothing here.
  void check_tag(const YAML::Mark& mark, const std::string& tag) {
    if (tag.size() < 2 || tag.starts_with("tag:yaml.org,")) return;
    warnings_->add(*name_ + ": line " + std::to_string(line(mark)) + ": the tag " + quote(tag) +
                   " is ignored; remove it");
  }

  const YamlOutline* outline_;
  std::string_view whole_;
  const std::string* name_;
  Warnings* warnings_;
  TreeBuilder builder_;
  std::size_t runs_met_ = 0;
};

std::string advice_on_syntax(std::string_view text, const YAML::Exception& error) {
  if (text.starts_with("//") || text.find(" // ") != std::string_view::npos ||
      text.find("\n//") != std::string_view::npos) {
    return "a comment starts with #, not with //";
  }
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

[[noreturn]] void refuse_syntax(const YamlOutline& outline, const YAML::Exception& error,
                                const std::string& name) {
  refuse_line(name, outline.line(error.mark.line),
              "this is not valid YAML, at " + quote(error.msg) + "; " +
                  advice_on_syntax(outline.text, error));
}

/// After a bracket that is never closed, the parser reads all the rest before it reports anything.
/// The head of the text alone shows such a slip sooner.
void check_head(const YamlOutline& outline, const std::string& name) {
  constexpr std::size_t head = 4 * max_value_size;
  if (outline.text.size() < 2 * head) return;
  const std::size_t size = std::min(outline.text.find_last_of(",\n", head), head);
  std::istringstream in(outline.text.substr(0, size));
  const YamlOutline lines_only{.lines = outline.lines};
  Warnings ignored;
  Events events(lines_only, {}, name, ignored);
  try {
    YAML::Parser(in).HandleNextDocument(events);
  } catch (const YAML::Exception& error) {
    // Near the cut, the cut may be the cause.
    if (static_cast<std::size_t>(error.mark.pos) + max_value_size < size) {
      refuse_syntax(outline, error, name);
    }
  }
}

std::optional<Node> parse_outline(const YamlOutline& outline, std::string_view whole,
                                  const std::string& name, Warnings& warnings) {
  check_head(outline, name);
  std::istringstream in(outline.text);
  Events events(outline, whole, name, warnings);
  try {
    YAML::Parser parser(in);
    parser.HandleNextDocument(events);
    Node root = events.take();
    // One empty document is a closing "---". After a stray comma the parser gives them for ever.
    for (int extra = 0; parser.HandleNextDocument(events); ++extra) {
      if (const Node more = events.take(); more.kind != Node::Kind::empty || extra > 0) {
        refuse_line(name, more.line, "a second document starts here; keep one design in a file");
      }
    }
    if (!events.met_every_run()) return std::nullopt;
    root.key = name;
    root.line = std::max(root.line, 1);
    return root;
  } catch (const YAML::Exception& error) {
    refuse_syntax(outline, error, name);
  }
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

Node parse_yaml(std::string text, const std::string& name, Warnings& warnings,
                std::size_t long_text) {
  text = screened_yaml(text, name);
  std::optional<Node> root;
  if (text.size() > long_text) root = parse_outline(outline_of(text), text, name, warnings);
  if (!root) root = parse_outline({std::move(text)}, {}, name, warnings);
  return std::move(root).value();
}

std::string to_yaml(const Node& root) {
  YAML::Emitter out;
  emit(root, out);
  return std::string(out.c_str()) + "\n";
}

}  // namespace cloak::cli
