// Threaded work in a child of fork(), as Python's multiprocessing makes, after the parent has run
// some.
#if defined(_OPENMP) && !defined(_WIN32)

#include <doctest/doctest.h>
#include <omp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cloak/scatterer.hpp>
#include <cloak/study/sweep.hpp>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace forking {
namespace {

using namespace cloak;

/// Whether `check` returns true in a child. The alarm ends a child that hangs.
template <class Check>
bool holds_in_child(const Check& check) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    _exit([&]() noexcept { return check(); }() ? 0 : 1);
  }
  int status = 1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

std::vector<double> spectrum() {
  const Scatterer<Sphere3D> drop{{metres(1), refractive_index(1.33)}};
  std::vector<double> found;
  for (const CrossSections& point :
       sweep(drop, linspace(hertz(1e7), hertz(1e9), 500)).cross_sections) {
    found.push_back(point.scattering);
  }
  return found;
}

/// No call ends until all have begun, so this returns only if there truly are three threads.
bool three_threads_meet() {
  std::atomic<int> arrived = 0;
  std::array<std::thread::id, 3> threads{};
  detail::parallel_for(3, 3, [&](std::size_t /*index*/, std::size_t thread) {
    threads.at(thread) = std::this_thread::get_id();
    ++arrived;
    while (arrived < 3) std::this_thread::yield();
  });
  return threads[0] == std::this_thread::get_id() && threads[1] != threads[2];
}

bool lowest_exception_wins() {
  try {
    detail::parallel_for(100, 3, [](std::size_t index, std::size_t /*thread*/) {
      if (index % 10 == 7) throw std::runtime_error(std::to_string(index));
    });
  } catch (const std::runtime_error& error) {
    return error.what() == std::string("7");
  }
  return false;
}

bool nested_loops_stay_on_their_thread() {
  std::atomic<int> stayed = 0;
  detail::parallel_for(6, 3, [&](std::size_t /*index*/, std::size_t /*thread*/) {
    const auto outer = std::this_thread::get_id();
    detail::parallel_for(5, 3, [&](std::size_t /*index*/, std::size_t thread) {
      if (thread == 0 && std::this_thread::get_id() == outer) ++stayed;
    });
  });
  return stayed == 30;
}

TEST_CASE("a child of fork() gets the parent's results, on several threads") {
  const int usual = omp_get_max_threads();
  omp_set_num_threads(3);
  const std::vector<double> wanted = spectrum();
  CHECK(lowest_exception_wins());
  CHECK(holds_in_child([&] { return spectrum() == wanted && spectrum() == wanted; }));
  CHECK(holds_in_child([&] {
    return spectrum() == wanted && holds_in_child([&] { return spectrum() == wanted; });
  }));
  CHECK(holds_in_child([] {
    omp_set_num_threads(3);  // LLVM's OpenMP forgets it in a child.
    return detail::thread_count({}) == 3 && three_threads_meet();
  }));
  CHECK(holds_in_child(lowest_exception_wins));
  CHECK(holds_in_child(nested_loops_stay_on_their_thread));
  CHECK(spectrum() == wanted);
  omp_set_num_threads(usual);
}

}  // namespace
}  // namespace forking

#endif
