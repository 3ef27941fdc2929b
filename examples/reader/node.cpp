#include "reader/node.hpp"

#include <algorithm>

namespace cloak::cli {
namespace {

std::string path_of(const Node& node) {
  if (node.parent == nullptr) return "";
  const Node& parent = *node.parent;
  // Items count from 1, as layers do in the solver's messages.
  const std::string shown = quote(node.key);
  const std::string name = parent.is_list() ? std::to_string(&node - parent.children.data() + 1)
                                            : shown.substr(1, shown.size() - 2);
  return parent.parent == nullptr ? name : path_of(parent) + "." + name;
}

std::string advice_on_key(const Node& node, std::span<const std::string_view> known) {
  if (node.kind == Node::Kind::empty && node.key.find(':') != std::string::npos) {
    return "put a space after the colon";
  }
  if (node.kind == Node::Kind::empty && !node.key.empty() && is_digit(node.key[0])) {
    return "if that is the rest of a number, write a decimal point and no comma";
  }
  return suggestion(node.key, known);
}

}  // namespace

void link(Node& root) {
  for (Node& child : root.children) {
    child.parent = &root;
    link(child);
  }
}

std::string place(const Node& node) {
  const Node* root = &node;
  while (root->parent) root = root->parent;
  return root->key + (node.line > 0 ? ": line " + std::to_string(node.line) : ": --set") +
         (node.parent ? ": " + path_of(node) : "");
}

void fail(const Node& node, const std::string& message, Cause cause) {
  throw PlacedError(cause, place(node) + ": " + message);
}

const Node* entry(const Node& map, std::string_view key) {
  if (!map.is_map()) return nullptr;
  const auto found = std::ranges::find_if(
      map.children, [key](const Node& child) { return same_word(child.key, key); });
  return found == map.children.end() ? nullptr : &*found;
}

Node* entry(Node& map, std::string_view key) {
  return const_cast<Node*>(entry(std::as_const(map), key));
}

Keys::Keys(const Node& map, std::initializer_list<std::string_view> known) : map_(&map) {
  if (!map.is_map() && map.kind != Node::Kind::empty) {
    fail(map, "expected entries of the form 'key: value', with the keys " + listed(known));
  }
  for (const Node& child : map.children) {
    const auto matches = [&](std::string_view key) { return same_word(key, child.key); };
    if (std::ranges::none_of(known, matches)) {
      fail(child, "unknown key " + quote(child.key) + "; " + advice_on_key(child, known));
    }
    if (const Node* first = entry(map, child.key); first != &child) {
      fail(child, "duplicate key; it also stands on line " + std::to_string(first->line) +
                      ", so remove one");
    }
  }
}

const Node& Keys::need(std::string_view key, std::string_view example) const {
  const Node* found = find(key);
  if (found == nullptr) {
    fail(*map_, "the key " + quote(key) + " is missing; add it, as in '" + std::string(key) + ": " +
                    std::string(example) + "'");
  }
  return *found;
}

void Keys::exclude(std::string_view key, std::initializer_list<std::string_view> others) const {
  if (find(key) == nullptr) return;
  for (const std::string_view other : others) {
    if (const Node* found = find(other)) {
      fail(*found, "give " + quote(key) + " or " + quote(other) + ", not both");
    }
  }
}

void Keys::forbid(std::initializer_list<std::string_view> keys, std::string_view reason) const {
  for (const std::string_view key : keys) {
    if (const Node* found = find(key)) fail(*found, std::string(reason) + "; remove it");
  }
}

std::string_view text_of(const Node& node, std::string_view wanted) {
  if (!node.is_scalar()) {
    fail(node, (node.kind == Node::Kind::empty ? "there is no value; give " : "expected ") +
                   std::string(wanted));
  }
  return trimmed(node.text);
}

std::span<const Node> items_of(const Node& node, std::string_view wanted) {
  if (!node.is_list() && node.kind != Node::Kind::empty) {
    fail(node, "expected a list of " + std::string(wanted) +
                   "; put the items in [ ], or start each one's line with '- '");
  }
  return node.children;
}

std::span<const Node> one_or_more(const Node& node) {
  if (!node.is_list()) return {&node, 1};
  if (node.children.empty()) fail(node, "the list is empty; give at least one value");
  return node.children;
}

std::size_t choice_of(const Node& node, std::span<const std::string_view> names) {
  const std::string_view word = text_of(node, listed(names));
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (same_word(word, names[i])) return i;
  }
  fail(node, "unknown value " + quote(word) + "; " + suggestion(word, names));
}

bool flag(const Node* node) {
  return node != nullptr && keyword<bool>(*node, {{"true", true},
                                                  {"false", false},
                                                  {"yes", true},
                                                  {"no", false},
                                                  {"on", true},
                                                  {"off", false}});
}

}  // namespace cloak::cli
