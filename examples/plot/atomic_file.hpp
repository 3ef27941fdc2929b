// A file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <ostream>
#include <string_view>

#include "plot/descriptor_buffer.hpp"
#include "plot/failure.hpp"

namespace plot {

/// Whether the name leads to a pipe, a device, or a file that this process was given open, as
/// /dev/stdout does. What is written there follows what it holds, and replaces nothing.
bool is_stream(const std::filesystem::path& file);

/// Writes a draft, and replaces `file` only on `commit`. A link is followed, and a stream is
/// written directly. Where a new file could not take the old one's place, as with hard links, the
/// finished draft is copied into it. Throws `Failure`, at once if the place cannot be written to.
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
  bool open_draft(const std::filesystem::path& folder);
  bool take_place();
  void copy_into_place() const;

  std::filesystem::path name_;
  std::filesystem::path target_;  // Empty for a stream.
  std::filesystem::path draft_;   // Empty while the draft has no name.
  int descriptor_ = -1;
  DescriptorBuffer buffer_;
  std::ostream stream_{&buffer_};
};

void write_file(const std::filesystem::path& file, std::string_view contents);

}  // namespace plot
