// Where results go: standard output, or a file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>

#include "plot/atomic_file.hpp"

namespace cloak::cli {

class Destination {
 public:
  /// An empty name is standard output. A place that cannot be written to is refused at once.
  explicit Destination(const std::string& file);

  std::ostream& stream();
  /// Throws if a write has failed, so that long work stops when the disk is full.
  void check();
  void finish();

 private:
  std::string name_;
  std::optional<plot::AtomicFile> file_;
};

/// Whether writing to it loses an earlier file.
bool would_replace(const std::filesystem::path& file);

/// After Ctrl-C, an unfinished result does not replace an earlier file: for out.csv it goes to
/// out.partial.csv, and a note says so.
std::filesystem::path sparing_earlier(const std::filesystem::path& file);

/// A line on standard error.
void note(const std::string& message);

}  // namespace cloak::cli
