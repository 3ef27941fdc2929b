// Writes a report as JSON: each result under its name, in which a dot opens an object.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "commands/report.hpp"

namespace cloak::cli {

struct JsonEntry {
  std::string path;
  std::function<void()> write;  ///< Its value.
};

/// Gives an item's values at the next point.
using NextValues = std::function<std::span<const double>(const Report::Item&)>;

/// With a number of `points`, each result has one more, outermost, list. The entries refer to all
/// the arguments.
std::vector<JsonEntry> json_entries(const Report& report, std::optional<std::size_t> points,
                                    const NextValues& next, Json& json);

void write_entries(std::vector<JsonEntry> entries, Json& json);

}  // namespace cloak::cli
