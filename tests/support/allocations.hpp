// Counts heap allocations. Only one file of a program may include this.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <new>

inline std::atomic<std::size_t> allocations = 0;
inline std::atomic<std::size_t> allocated_bytes = 0;

// NOLINTBEGIN(misc-definitions-in-headers): the language forbids these to be inline
// The sanitizers replace operator new themselves, and offer a hook in its place.
#ifdef CLOAK_SANITIZE
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" void __sanitizer_malloc_hook(const volatile void* /*unused*/, std::size_t size) {
  ++allocations;
  allocated_bytes += size;
}
#else
void* operator new(std::size_t size, std::align_val_t alignment) {
  ++allocations;
  allocated_bytes += size;
  const auto unit = static_cast<std::size_t>(alignment);
  void* memory = std::aligned_alloc(unit, (size / unit + 1) * unit);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
void* operator new(std::size_t size) {
  return operator new(size, std::align_val_t{alignof(std::max_align_t)});
}
// NOLINTBEGIN(readability-named-parameter, readability-inconsistent-declaration-parameter-name)
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { std::free(memory); }
// NOLINTEND(readability-named-parameter, readability-inconsistent-declaration-parameter-name)
#endif
// NOLINTEND(misc-definitions-in-headers)
