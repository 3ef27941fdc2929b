// Each instruction set against one lane.
#include <tuple>

#include "common.hpp"

namespace {

template <class Body>
void against_one_lane(benchmark::State& state, const Body& body,
                      Frequency (*frequency)(std::size_t)) {
  const auto set = static_cast<InstructionSet>(state.range());
  state.SetLabel(instruction_set_name(set));
  race(state, solving(body, frequency, {.instruction_set = InstructionSet::one_lane}),
       solving(body, frequency, {.instruction_set = set}));
}

void lanes_schurig(benchmark::State& state) { against_one_lane(state, schurig(), near_design); }

void lanes_sphere_81(benchmark::State& state) {
  against_one_lane(state, alternating(81, 6.3, 12.6), near_unit);
}

void each_available(benchmark::internal::Benchmark* benchmark) {
  using enum InstructionSet;
  for (const InstructionSet set : {sse2, avx2, avx512, neon}) {
    if (is_available(set)) benchmark->Arg(static_cast<int>(set));
  }
}

/// Twelve independent chains keep every multiply-add unit busy.
struct PeakJob {
  double seed;
  double* result;
  static constexpr int chains = 12;
  static constexpr int rounds = 1000;

  template <class V>
  CLOAK_INLINE void run() const {
    std::array<V, chains> sums;
    CLOAK_UNROLL
    for (int k = 0; k < chains; ++k) sums[k] = V(seed * k);
    const V factor(seed);
    for (int i = 0; i < rounds; ++i) {
      std::apply([&](auto&... sum) CLOAK_LAMBDA { ((sum = sum * factor + factor), ...); }, sums);
    }
    *result = detail::sum_of_lanes(
        std::apply([](const auto&... sum) CLOAK_LAMBDA { return (sum + ...); }, sums));
  }
};

/// The ladder's multiplications and multiply-adds for one solve, over the core's peak rate. The
/// shells are few and thin enough that every mode crosses them all.
void share_of_peak(benchmark::State& state) {
  const auto body = alternating(29, 90, 100);
  const int modes = body.solve(near_unit(0)).modes();
  double needed = 0;
  for (std::size_t i = 0; i < body.layers().size(); ++i) {
    const Layer<Isotropic>& layer = body.layers()[i];
    const Complex z = std::sqrt(layer.medium.eps) * layer.radius.metres();
    // For each order: 12 down; and 4 for slopes, 20 up, 32 for the matrix and 48 to apply it.
    needed +=
        (12.0 * detail::miller_start(std::abs(z), std::abs(z.imag()), modes)) + (104.0 * modes);
  }
  const InstructionSet set = widest_instruction_set();
  const auto peak = [set](std::size_t) {
    double result = 0;
    detail::dispatch<double>(set, PeakJob{0.5, &result});
    return result;
  };
  race(state, solving(body, near_unit), peak);
  const double offered = double(PeakJob::chains) * PeakJob::rounds * detail::lane_count(set);
  state.counters = {{"share", needed / offered / state.counters["ratio"]},
                    {"peak_per_s", offered / state.counters["fast_s"]}};
}

}  // namespace

BENCHMARK(lanes_schurig)->Apply(each_available);
BENCHMARK(lanes_sphere_81)->Apply(each_available);
BENCHMARK(share_of_peak);
