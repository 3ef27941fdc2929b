// A design file as a tree that remembers its lines, and the means to read it with good messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/core/error.hpp"
#include "reader/words.hpp"

namespace cloak::cli {

struct Node {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  bool flow = false;  ///< Written in brackets.
  int line = 0;       ///< From 1, or 0 if it came from --set.
  std::string key{};  ///< Its name in a map. The root has the file's name.
  std::string text{};
  std::vector<Node> children{};
  const Node* parent = nullptr;

  [[nodiscard]] bool is_map() const { return kind == Kind::map; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }
  [[nodiscard]] bool is_scalar() const { return kind == Kind::scalar; }
};

/// Sets every `parent`. The tree must not move or change afterwards.
void link(Node& root);

/// An error whose message already names the file, the line and the key.
class PlacedError : public Error {
 public:
  using Error::Error;
};

/// Such as "cloak.yml: line 7: layers.2.radius".
std::string place(const Node& node);

[[noreturn]] void fail(const Node& node, const std::string& message,
                       Cause cause = Cause::invalid_input);

/// Runs `read`, and puts the blame for any error of the library on `node`.
template <class Read>
auto blaming(const Node& node, const Read& read) {
  try {
    return read();
  } catch (const PlacedError&) {
    throw;
  } catch (const Error& error) {
    fail(node, error.what(), error.cause());
  }
}

/// The entry of a map with this key in any letter case, or null.
const Node* entry(const Node& map, std::string_view key);
Node* entry(Node& map, std::string_view key);

/// A map whose keys are all known, and stand once each.
class Keys {
 public:
  Keys(const Node& map, std::initializer_list<std::string_view> known);

  [[nodiscard]] const Node* find(std::string_view key) const { return entry(*map_, key); }
  /// `example` is a value, for the message if the key is missing.
  [[nodiscard]] const Node& need(std::string_view key, std::string_view example) const;
  /// Refuses `key` beside any of `others`.
  void exclude(std::string_view key, std::initializer_list<std::string_view> others) const;
  /// Refuses each of `keys` that is there.
  void forbid(std::initializer_list<std::string_view> keys, std::string_view reason) const;

 private:
  const Node* map_;
};

/// The text of a scalar. `wanted` says what should stand there.
std::string_view text_of(const Node& node, std::string_view wanted);

/// The items of a list.
std::span<const Node> items_of(const Node& node, std::string_view wanted);

/// The items of a list, or the node alone.
std::span<const Node> one_or_more(const Node& node);

/// Which of `names` the node holds, in any letter case.
std::size_t choice_of(const Node& node, std::span<const std::string_view> names);

template <class T>
T keyword(const Node& node, std::initializer_list<std::pair<std::string_view, T>> choices) {
  std::vector<std::string_view> names;
  for (const auto& choice : choices) names.push_back(choice.first);
  return (choices.begin() + choice_of(node, names))->second;
}

/// False if the node is null.
bool flag(const Node* node);

}  // namespace cloak::cli
