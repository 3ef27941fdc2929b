#include "output/destination.hpp"

#include <iostream>

#include "output/progress.hpp"

namespace cloak::cli {

Destination::Destination(const std::string& file) : name_(file == "-" ? "" : file) {
  if (name_.empty()) return;
  file_.emplace(name_);
  // That was a trial. Without a draft, a run that is killed before it writes leaves nothing behind.
  if (std::error_code ignored; !std::filesystem::is_other(name_, ignored)) file_.reset();
}

std::ostream& Destination::stream() {
  if (name_.empty()) return std::cout;
  if (!file_) file_.emplace(name_);
  return file_->stream();
}

void Destination::check() {
  if (!stream()) {
    throw plot::Failure("cannot write " + (file_ ? name_ : "to standard output") +
                        "; is the disk full?");
  }
}

void Destination::finish() {
  stream().flush();
  check();
  if (!file_) return;
  if (const auto instead = sparing_earlier(name_); instead != name_) file_->redirect(instead);
  file_->commit();
}

std::filesystem::path sparing_earlier(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!interrupted() || !std::filesystem::is_regular_file(file, ignored)) return file;
  std::filesystem::path instead = file;
  instead.replace_extension(".partial" + file.extension().string());
  note(file.string() + " is left as it was; the finished part goes to " + instead.string());
  return instead;
}

void note(const std::string& message) { std::cerr << "cloak: " << message << '\n'; }

}  // namespace cloak::cli
