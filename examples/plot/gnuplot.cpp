// Runs gnuplot. No shell takes part, and no file name reaches it.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <system_error>

#include "cloak/io/text.hpp"
#include "plot/atomic_file.hpp"
#include "plot/script.hpp"

#ifndef __GLIBC__
extern char** environ;
#endif

namespace plot {
namespace {

/// A nameless file. Unlike pipes, several of them cannot block or raise a signal.
class Scratch {
 public:
  explicit Scratch(const std::string& contents = {}) : file_(std::tmpfile()) {
    if (!file_ ||
        std::fwrite(contents.data(), 1, contents.size(), file_.get()) != contents.size() ||
        std::fflush(file_.get()) != 0 || lseek(descriptor(), 0, SEEK_SET) != 0) {
      throw Failure("cannot write a temporary file: " + std::generic_category().message(errno));
    }
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string all;
    std::array<char, 16384> block{};
    for (;;) {
      const auto size =
          pread(descriptor(), block.data(), block.size(), static_cast<off_t>(all.size()));
      if (size <= 0) return all;
      all.append(block.data(), static_cast<std::size_t>(size));
    }
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

/// What gnuplot prints for the script, or nothing if it is not installed.
std::optional<std::string> run_gnuplot(const std::string& commands,
                                       const std::string& binary = {}) {
  const Scratch in(commands);
  const Scratch out;
  const Scratch messages;
  const Scratch images(binary);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, in.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, messages.descriptor(), STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&actions, images.descriptor(), script::binary_descriptor);
  std::string program = "gnuplot";
  std::string no_user_settings = "--default-settings";
  // gnuplot reads standard input byte by byte, but a named file in blocks.
  std::string input = "/dev/fd/0";
  const bool named = access(("/dev/fd/" + std::to_string(in.descriptor())).c_str(), R_OK) == 0;
  const std::array<char*, 4> arguments{program.data(), no_user_settings.data(),
                                       named ? input.data() : nullptr, nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, "gnuplot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT || error == EACCES || error == ENOTDIR) return std::nullopt;
  if (error != 0) throw Failure("cannot start gnuplot: " + std::generic_category().message(error));
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  std::string picture = out.contents();
  if (status == 0 && !picture.empty()) return picture;
  // Its last line has the reason. Those before it repeat the script.
  const std::string all = messages.contents();
  const std::string_view said = cloak::trimmed(all);
  const std::string_view reason = cloak::trimmed(said.substr(said.rfind('\n') + 1));
  throw Failure("gnuplot failed" +
                (reason.empty() ? "" : ": " + std::string(reason.substr(0, 200))));
}

std::string format_of(const std::filesystem::path& file) {
  std::string format = file.extension().string();
  for (char& c : format) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (format != ".png" && format != ".svg" && format != ".pdf") {
    throw Failure("cannot draw " + file.string() + ": its name must end in .png, .svg or .pdf");
  }
  return format;
}

}  // namespace

void check_format(const std::filesystem::path& file) { format_of(file); }

bool gnuplot_found() { return run_gnuplot("set print '-'\nprint 1\n").has_value(); }

void draw(const Figure& figure, const std::filesystem::path& file) {
  const std::string format = format_of(file);
  script::Data data;
  const std::string commands = script::commands(figure, format, data);
  const auto picture = run_gnuplot(commands, data.binary);
  if (!picture) {
    throw Failure("cannot draw " + file.string() +
                  ": gnuplot is not installed, or not on the PATH. Get it with 'sudo apt install "
                  "gnuplot-nox' (Debian, Ubuntu), 'sudo dnf install gnuplot' (Fedora) or 'brew "
                  "install gnuplot' (macOS)");
  }
  write_file(file, format == ".svg" ? script::without_guards(*picture) : *picture);
}

void draw(const Panel& panel, const std::filesystem::path& file) { draw(Figure{{panel}}, file); }

}  // namespace plot
