// What was accepted, but may not mean what the user meant.
#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "reader/node.hpp"

namespace cloak::cli {

/// Keeps each message once, in the order of arrival. Showing them is left to the front end.
class Warnings {
 public:
  /// A generated file may repeat one slip in every layer. A last message counts the rest.
  static constexpr std::size_t max_kept = 200;

  void add(std::string message);
  /// Puts the file, the line and the key before the message.
  void add(const Node& node, const std::string& message) { add(place(node) + ": " + message); }

  [[nodiscard]] std::vector<std::string> all() const;

 private:
  std::vector<std::string> kept_;
  std::set<std::string, std::less<>> seen_;
};

}  // namespace cloak::cli
