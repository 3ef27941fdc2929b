#include "reader/warnings.hpp"

#include <utility>

namespace cloak::cli {

void Warnings::add(std::string message) {
  if (seen_.insert(message).second && kept_.size() < max_kept) kept_.push_back(std::move(message));
}

std::vector<std::string> Warnings::all() const {
  std::vector<std::string> messages = kept_;
  if (seen_.size() > kept_.size()) {
    messages.push_back(std::to_string(seen_.size() - kept_.size()) + " more warnings are left out");
  }
  return messages;
}

}  // namespace cloak::cli
