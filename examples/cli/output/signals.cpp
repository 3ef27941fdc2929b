#include "output/signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <initializer_list>

#include "output/embedding.hpp"

namespace cloak::cli {
namespace {

std::atomic<int> caught_signal{0};
std::atomic<std::time_t> caught_at{0};

/// `timeout` and some shells send a signal twice at once, which is not yet impatience.
void on_signal(int number) {
  const std::time_t now = std::time(nullptr);
  if (caught_signal.exchange(number) == 0) {
    caught_at = now;
    // Ctrl-C also ends a `tee` that reads the messages, which must not cost the result.
    std::signal(SIGPIPE, SIG_IGN);
  } else if (caught_at != 0 && now > caught_at + 1) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

void catch_signals() {
  if (Embedding::current()) return;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action{};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

bool interrupted() {
  return Embedding::current() ? Embedding::current()->stopped.load() : caught_signal != 0;
}

void die_if_interrupted() {
  if (!interrupted()) return;
  std::signal(caught_signal, SIG_DFL);
  std::raise(caught_signal);
  // The first process of a container survives its own signal.
  std::_Exit(128 + caught_signal);
}

}  // namespace cloak::cli
