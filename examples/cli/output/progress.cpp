#include "output/progress.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <string_view>
#include <utility>

#include "output/embedding.hpp"
#include "output/signals.hpp"

namespace cloak::cli {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 120) return std::to_string(static_cast<int>(seconds + 1)) + " s";
  if (seconds < 7200) return std::to_string(static_cast<int>(seconds / 60)) + " min";
  return std::to_string(static_cast<long long>(seconds / 3600)) + " h";
}

bool has_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

LongWork::LongWork(std::string name, int threads, bool may_draw)
    : name_(std::move(name)), threads_(threads), on_terminal_(may_draw && has_terminal()) {
  catch_signals();
}

LongWork::~LongWork() {
  if (drawn_) std::cerr << "\r\033[K" << std::flush;
}

RunOptions LongWork::run() {
  if (Embedding* embedding = Embedding::current()) {
    return {threads_, [embedding](Progress progress) { return embedding->goes_on(progress); }};
  }
  return {threads_, [this](Progress progress) {
            if (on_terminal_ && Clock::now() >= next_) draw(progress);
            return !interrupted();
          }};
}

void LongWork::draw(Progress progress) {
  const auto now = Clock::now();
  next_ = now + std::chrono::milliseconds(100);
  drawn_ = true;
  std::string line = "\r" + name_ + " ";
  if (progress.total == 0) {
    line += std::to_string(progress.done);
  } else {
    constexpr std::size_t width = 30;
    const double share =
        std::min(static_cast<double>(progress.done) / static_cast<double>(progress.total), 1.0);
    const auto filled = static_cast<std::size_t>(share * width);
    line += "[" + std::string(filled, '#') + std::string(width - filled, '.') + "] " +
            std::to_string(static_cast<int>(100 * share)) + " %";
    const double spent = std::chrono::duration<double>(now - start_).count();
    if (share > 0) line += ", up to " + duration_text(spent * (1 - share) / share) + " left";
  }
  std::cerr << line << "\033[K" << std::flush;
}

}  // namespace cloak::cli
