#include "output/warning_log.hpp"

#include <algorithm>

#include "output/destination.hpp"

namespace cloak::cli {

void WarningLog::add(const std::string& message) {
  if (std::ranges::find(shown_, message) != shown_.end()) return;
  shown_.push_back(message);
  note("warning: " + message);
}

void WarningLog::add(const Warnings& warnings) {
  for (const std::string& message : warnings.all()) add(message);
}

}  // namespace cloak::cli
