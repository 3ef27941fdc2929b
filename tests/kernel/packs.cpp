#include <array>
#include <cmath>
#include <complex>
#include <cstddef>

#include "kernel/common.hpp"

namespace {

using detail::Rows;
using detail::Split;

constexpr int samples = 64;

/// Row 0 holds the arguments. Rows 1 to 3 receive the complex root, the phasor and the attenuation.
struct FunctionsJob {
  Rows<double> table;

  template <class V>
  CLOAK_INLINE void run() const {
    for (int i = 0; i < samples; i += detail::lanes<V>) {
      const auto z = table.get<Split<V>>(0, i);
      table.set(1, i, detail::root(z));
      table.set(2, i, detail::phasor(z.re));
      const auto fade = detail::attenuation(detail::absolute(z.re));
      table.set(3, i, Split<V>(fade.left, fade.lost));
    }
  }
};

struct TransposeJob {
  double* values;

  template <class V>
  CLOAK_INLINE void run() const {
    std::array<V, detail::lanes<V>> square;
    for (int i = 0; i < detail::lanes<V>; ++i) square[i] = detail::count_from<V>(10 * i);
    detail::transpose(square);
    for (int i = 0; i < detail::lanes<V>; ++i)
      detail::store(values + (i * detail::lanes<V>), square[i]);
  }
};

}  // namespace

TEST_CASE("the packs' functions agree with the C library's") {
  on_each_instruction_set([](InstructionSet set) {
    detail::Buffer<double> buffer;
    const Rows<double> table = buffer.shape(4, samples);
    for (int i = 0; i < samples; ++i) {
      const double size = std::pow(1.53, i - 20) * (i % 3 == 0 ? -1 : 1);
      table.set(0, i, Split<double>(size, i % 2 == 0 ? size * 1e-20 : -0.7));
    }
    detail::dispatch<double>(set, FunctionsJob{table});
    for (int i = 0; i < samples; ++i) {
      const auto at = [&](int row) { return detail::to_complex(table.get<Split<double>>(row, i)); };
      const Complex z = at(0);
      CAPTURE(z);
      CHECK(gap(at(1).real(), std::sqrt(z).real()) < 5e-16);
      CHECK(gap(at(1).imag(), std::sqrt(z).imag()) < 5e-16);
      CHECK(gap(at(2), std::polar(1.0, z.real())) < 5e-16);
      const double size = std::abs(z.real());
      CHECK(gap(at(3).real(), size < 700 ? std::exp(-size) : 0) < 5e-16);
      CHECK(gap(at(3).imag(), -std::expm1(-size)) < 5e-16);
    }
  });
}

TEST_CASE("a square of packs is transposed") {
  on_each_instruction_set([](InstructionSet set) {
    std::array<double, 64> values{};
    detail::dispatch<double>(set, TransposeJob{values.data()});
    const int width = detail::lane_count(set);
    for (int i = 0; i < width * width; ++i) CHECK(values[i] == (10 * (i % width)) + (i / width));
  });
}

TEST_CASE("a pair can be assigned from its own parts") {
  detail::Pair<Split<double>> pair{{1, 2}, {3, 4}};
  pair = {pair.w, pair.u};
  CHECK(pair.u.im == 4);
  CHECK(pair.w.re == 1);
}

TEST_CASE("the widest instruction set is chosen, and a missing one is refused") {
  using enum InstructionSet;
  CHECK(is_available(widest_instruction_set()));
  on_each_instruction_set([](InstructionSet set) {
    CHECK(detail::lane_count(set) <= detail::lane_count(widest_instruction_set()));
  });
  const Options missing{.instruction_set = is_available(neon) ? sse2 : neon};
  checks::refused([&] { return solve<Sphere3D>(sized({{1_m, {2.0}}}), {}, missing); },
                  Cause::invalid_input, {"instruction_set"});
}
