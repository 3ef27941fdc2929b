#include "output/destination.hpp"

#include <iostream>

#include "output/embedding.hpp"
#include "output/signals.hpp"

namespace cloak::cli {

Destination::Destination(const std::string& file) : name_(file == "-" ? "" : file) {
  if (name_.empty()) return;
  file_.emplace(name_);
  // That was a trial. Without a draft, a run that is killed before it writes leaves nothing behind.
  if (!plot::is_stream(name_)) file_.reset();
}

std::ostream& Destination::stream() {
  if (name_.empty()) return Embedding::current() ? Embedding::current()->out : std::cout;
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

bool would_replace(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(file, ignored) && !plot::is_stream(file);
}

std::filesystem::path sparing_earlier(const std::filesystem::path& file) {
  if (!interrupted() || !would_replace(file)) return file;
  std::filesystem::path instead = file;
  instead.replace_extension(".partial" + file.extension().string());
  note(file.string() + " is left as it was; the finished part goes to " + instead.string());
  return instead;
}

void note(const std::string& message) {
  if (Embedding* embedding = Embedding::current()) {
    embedding->notes.push_back(message);
  } else {
    std::cerr << "cloak: " << message << '\n';
  }
}

}  // namespace cloak::cli
