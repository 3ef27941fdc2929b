// A file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <fstream>
#include <ostream>
#include <string_view>

#include "plot/failure.hpp"

namespace plot {

/// Writes beside `file`, and replaces it only on `commit`. A link is followed, and a pipe or a
/// device is written directly. Throws `Failure`, at once if the place cannot be written to.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path file);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  std::ostream& stream() { return stream_; }
  void commit();
  /// Makes `commit` write this file, beside the first, and leave the first as it was.
  void redirect(const std::filesystem::path& file) { name_ = target_ = file; }

 private:
  [[noreturn]] void fail(int code) const;
  void open_draft();
  void discard() noexcept;

  std::filesystem::path name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  std::ofstream stream_;
  int descriptor_ = -1;
};

void write_file(const std::filesystem::path& file, std::string_view contents);

}  // namespace plot
