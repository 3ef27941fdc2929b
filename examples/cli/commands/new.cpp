// cloak new: a commented starting file. The kinds are the files of examples/designs.
#include <algorithm>
#include <iostream>

#include "commands/common.hpp"
#include "starting_files.hpp"

namespace cloak::cli {
namespace {

void list_kinds() {
  Table table;
  for (const auto& [kind, text] : starting_files) {
    table.row({"  " + std::string(kind), std::string(text.substr(2, text.find('\n') - 2))});
  }
  std::cout << "cloak new KIND prints one of these starting files:\n\n" << table;
}

}  // namespace

int run_new(const std::string& kind, const std::string& output) {
  if (kind.empty()) {
    if (!output.empty()) note("warning: --output is ignored, as no kind is given");
    list_kinds();
    return 0;
  }
  std::vector<std::string_view> kinds;
  kinds.reserve(starting_files.size());
  for (const auto& file : starting_files) kinds.push_back(file.first);
  const auto found = std::ranges::find_if(kinds, [&](auto k) { return same_word(k, kind); });
  if (found == kinds.end()) {
    note("new: unknown kind " + quote(kind) + "; " + suggestion(kind, kinds));
    return 2;
  }
  if (would_replace(output)) {
    note("new: " + output + " exists already; choose another name, or remove it");
    return 2;
  }
  try {
    Destination destination(output);
    destination.stream()
        << starting_files.at(static_cast<std::size_t>(found - kinds.begin())).second;
    destination.finish();
  } catch (const plot::Failure& failure) {
    note(failure.what());
    return 1;
  }
  return 0;
}

}  // namespace cloak::cli
