// Shows each warning on standard error as it arises, and keeps it for the JSON.
#pragma once

#include <string>
#include <vector>

#include "reader/warnings.hpp"

namespace cloak::cli {

class WarningLog {
 public:
  void add(const std::string& message);
  void add(const Node& node, const std::string& message) { add(place(node) + ": " + message); }
  void add(const Warnings& warnings);

  [[nodiscard]] const std::vector<std::string>& all() const { return shown_; }

 private:
  std::vector<std::string> shown_;
};

}  // namespace cloak::cli
