#include "plot/atomic_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

namespace plot {

namespace fs = std::filesystem;

AtomicFile::AtomicFile(fs::path file) : name_(std::move(file)), target_(name_) {
  std::error_code ignored;
  const fs::file_status status = fs::status(name_, ignored);
  if (fs::is_directory(status)) fail(EISDIR);
  if (name_.filename().empty()) fail(ENOENT);
  if (fs::exists(status) && access(name_.c_str(), W_OK) != 0) fail(errno);
  if (!fs::is_other(status)) open_draft();
  stream_.open(draft_.empty() ? name_ : draft_, std::ios::binary);
  if (!stream_) {
    const int code = errno;
    discard();
    fail(code);
  }
  if (fs::is_regular_file(status)) fs::permissions(draft_, status.permissions(), ignored);
}

void AtomicFile::open_draft() {
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(target_, ignored); ++links) {
    if (links == 40) fail(ELOOP);
    target_ = target_.parent_path() / fs::read_symlink(target_, ignored);
  }
  // In the same folder, because only a rename within one file system is atomic.
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    draft_ = target_.parent_path() /
             (".cloak-" + std::to_string(getpid()) + "-" + std::to_string(attempt) + ".part");
    descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) fail(errno);
  }
}

AtomicFile::~AtomicFile() { discard(); }

void AtomicFile::discard() noexcept {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (!draft_.empty()) unlink(draft_.c_str());
}

void AtomicFile::commit() {
  stream_.close();
  if (!stream_) fail(errno != 0 ? errno : EIO);
  if (draft_.empty()) return;
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  std::error_code error;
  fs::rename(draft_, target_, error);
  if (error) fail(error.value());
  draft_.clear();
}

void AtomicFile::fail(int code) const {
  throw Failure("cannot write " + name_.string() + ": " + std::generic_category().message(code));
}

void write_file(const fs::path& file, std::string_view contents) {
  AtomicFile out(file);
  out.stream() << contents;
  out.commit();
}

}  // namespace plot
