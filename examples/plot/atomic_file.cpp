#include "plot/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <optional>
#include <string>
#include <system_error>
#include <utility>

namespace plot {

namespace fs = std::filesystem;

namespace {

fs::path folder_of(const fs::path& file) { return file.parent_path() / "."; }

/// The number in /dev/fd/3, and in other names of that folder.
std::optional<int> descriptor_named(const fs::path& file) {
  const std::string name = file.filename().string();
  const char* const end = name.data() + name.size();
  int number = 0;
  std::error_code ignored;
  if (name.empty() || std::from_chars(name.data(), end, number).ptr != end ||
      !fs::equivalent(folder_of(file), "/dev/fd", ignored)) {
    return std::nullopt;
  }
  return number;
}

/// Where links lead, even if nothing is there yet. A loop is left for `open` to report.
fs::path end_of_links(fs::path file) {
  std::error_code ignored;
  for (int links = 0; links < 40 && !descriptor_named(file) && fs::is_symlink(file, ignored);
       ++links) {
    file = file.parent_path() / fs::read_symlink(file, ignored);
  }
  return file;
}

std::optional<int> inherited_descriptor(const fs::path& file) {
  if (const auto named = descriptor_named(end_of_links(file))) return named;
  for (const int open_file : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat ours{};
    struct stat named{};
    if (fstat(open_file, &ours) == 0 && stat(file.c_str(), &named) == 0 && S_ISREG(named.st_mode) &&
        ours.st_dev == named.st_dev && ours.st_ino == named.st_ino) {
      return open_file;
    }
  }
  return std::nullopt;
}

/// Tries hidden names in the folder until `make` succeeds. Is empty, with `errno` set, if it fails.
template <class Make>
fs::path new_draft_name(const fs::path& folder, const Make& make) {
  for (int attempt = 0;; ++attempt) {
    fs::path name =
        folder / (".cloak-" + std::to_string(getpid()) + "-" + std::to_string(attempt) + ".part");
    if (make(name.c_str())) return name;
    if (errno != EEXIST) return {};
  }
}

}  // namespace

bool is_stream(const fs::path& file) {
  std::error_code ignored;
  return inherited_descriptor(file) || fs::is_other(file, ignored);
}

AtomicFile::AtomicFile(fs::path file) : name_(std::move(file)) {
  std::error_code error;
  const fs::file_status status = fs::status(name_, error);
  if (error == std::errc::too_many_symbolic_link_levels) fail(ELOOP);
  if (fs::is_directory(status)) fail(EISDIR);
  if (name_.filename().empty()) fail(ENOENT);
  if (const auto inherited = inherited_descriptor(name_)) {
    // Opened anew, it would lose its place in the file, or empty it.
    descriptor_ = fcntl(*inherited, F_DUPFD_CLOEXEC, 0);
  } else if (fs::is_other(status)) {
    descriptor_ = open(name_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    if (fs::exists(status) && access(name_.c_str(), W_OK) != 0) fail(errno);
    target_ = end_of_links(name_);
    // In the same folder if it can be, because only a rename within one file system is atomic.
    if (!open_draft(folder_of(target_)) && fs::exists(status)) {
      open_draft(fs::temp_directory_path(error));
    }
  }
  if (descriptor_ < 0) fail(errno);
  buffer_.attach(descriptor_);
}

bool AtomicFile::open_draft(const fs::path& folder) {
#ifdef O_TMPFILE
  // A draft without a name vanishes with the process, however that ends.
  descriptor_ = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor_ >= 0) return true;
#endif
  draft_ = new_draft_name(folder, [this](const char* name) {
    descriptor_ = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return descriptor_ >= 0;
  });
  return descriptor_ >= 0;
}

AtomicFile::~AtomicFile() {
  close(descriptor_);
  if (!draft_.empty()) unlink(draft_.c_str());
}

void AtomicFile::commit() {
  if (!stream_.flush()) fail(buffer_.error() != 0 ? buffer_.error() : EIO);
  if (target_.empty()) return;
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  if (!take_place()) copy_into_place();
}

bool AtomicFile::take_place() {
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
    if (old.st_nlink > 1 || fchown(descriptor_, old.st_uid, old.st_gid) != 0) return false;
    fchmod(descriptor_, old.st_mode & 07777U);
  }
  if (draft_.empty()) {
    const std::string nameless = "/proc/self/fd/" + std::to_string(descriptor_);
    draft_ = new_draft_name(folder_of(target_), [&](const char* name) {
      return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  std::error_code error;
  fs::rename(draft_, target_, error);
  if (!error) draft_.clear();
  return !error;
}

void AtomicFile::copy_into_place() const {
  const int file = open(target_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0) fail(errno);
  const off_t old_size = lseek(file, 0, SEEK_END);
  const off_t size = lseek(descriptor_, 0, SEEK_END);
  const auto copy = [&](off_t from, off_t to) {
    std::array<char, 65536> block{};
    while (from < to) {
      const auto wanted = static_cast<std::size_t>(std::min<off_t>(to - from, block.size()));
      const auto got = pread(descriptor_, block.data(), wanted, from);
      const auto put =
          got > 0 ? pwrite(file, block.data(), static_cast<std::size_t>(got), from) : -1;
      if (put < 0) return false;
      from += put;
    }
    return true;
  };
  // What lies past the old end goes first, so that a full disk leaves the old contents whole.
  const bool copied = copy(old_size, size) && copy(0, std::min(old_size, size));
  int code = copied ? 0 : errno;
  if (ftruncate(file, copied ? size : old_size) != 0 && code == 0) code = errno;
  if (close(file) != 0 && code == 0) code = errno;
  if (code != 0) fail(code);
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
