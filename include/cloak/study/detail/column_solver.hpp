// Solves runs of points on one thread: in packs where it can, and the rest one by one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

#include "cloak/response/gradient.hpp"
#include "cloak/solver/pack/pack_solver.hpp"
#include "cloak/study/failure.hpp"
#include "cloak/study/problem.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// The library's own geometry with the same modes as G.
template <Geometry G>
using Shape = std::conditional_t<G::dimensions == 3, Sphere3D, Cylinder2D>;

template <Geometry G, bool Details>
class ColumnSolver {
  static constexpr int s = G::dimensions - 2;

 public:
  /// In no order. The caller empties it.
  std::vector<Failure> failures;

  void solve(const Points& points, std::size_t first, std::size_t count, const OutputColumns& out,
             const Options& options) {
    alone_.clear();
    const InstructionSet set = resolve(options.instruction_set);
    if (has_packs(set) && count > 1 && !options.conditioning &&
        points.columns->regions.size() <= most_packed_regions) {
      order_.survey(points, s, first, count, alone_);
      solve_packs(set, {points, &out, &options, &order_, &alone_});
    } else {
      for (std::size_t i = 0; i < count; ++i) alone_.push_back(first + i);
    }
    for (const std::size_t point : alone_) {
      points.stack(point, problem_.stack);
      if constexpr (s == 0) problem_.incidence = points.incidence(point);
      solve_alone(problem_, points.place(point), out, options);
    }
  }

  void solve_alone(const Problem<G>& problem, std::size_t place, const OutputColumns& out,
                   const Options& options) {
    const ColumnWriter<double> writer{{place}, problem.stack.convention};
    try {
      if constexpr (Details) {
        if (wants_derivatives(out)) return differentiate(problem, out, options, writer);
      }
      const Wave wave = wave_of(problem.incidence, problem.stack.convention);
      solve_at_any_angle<s == 0>(problem.stack, wave, options, scratch_, far_);
      write(far_, out, writer);
    } catch (const Error& error) {
      fail(place, error, out);
    }
  }

  void fail(std::size_t place, const Error& error, const OutputColumns& out) {
    write_nan(out, place);
    failures.push_back({place, error});
  }

 private:
  /// An x86 processor without AVX2 is too rare to be worth a third copy of the kernels.
  static bool has_packs(InstructionSet set) {
    return set != InstructionSet::one_lane && set != InstructionSet::sse2;
  }

  void solve_packs([[maybe_unused]] InstructionSet set, [[maybe_unused]] const PackTask& task) {
#ifdef CLOAK_VECTORS
    const auto with = [&]<class Solver>(std::unique_ptr<Solver>& solver) {
      if (!solver) solver = std::make_unique<Solver>();
      solver->solve(task);
    };
#ifdef __x86_64__
    set == InstructionSet::avx512 ? with(avx512_) : with(avx2_);
#else
    with(neon_);
#endif
#endif
  }

  static void write(const FarField<double>& far, const OutputColumns& out,
                    const ColumnWriter<double>& writer) {
    writer.cross_sections(out.results, far);
    if constexpr (Details) {
      writer.details(out, far, [&](std::size_t angle) {
        return [weights = AngularWeights<double>(out.angles[angle], s)]() mutable {
          return weights.next();
        };
      });
    }
  }

  static void differentiate(const Problem<G>& problem, const OutputColumns& out,
                            const Options& options, const ColumnWriter<double>& writer) {
    const Gradient<G> slopes = gradient<G>(problem.stack, problem.incidence, options);
    write(Access::far(slopes.response().coefficients()), out, writer);
    const auto put = [&](const ResultColumns& results, const Derivative<G>& derivative) {
      const CrossSections all = derivative.cross_sections();
      writer.put(results.scattering, all.scattering);
      writer.put(results.extinction, all.extinction);
      writer.put(results.absorption, all.absorption);
      writer.put(results.backscatter, all.backscatter);
      if constexpr (s == 1) {
        if (wanted(results.asymmetry)) writer.put(results.asymmetry, derivative.asymmetry());
      }
      for (std::size_t k = 0; wants_amplitudes(results) && k < out.angles.size(); ++k) {
        AngularWeights<double> weights(out.angles[k], s);
        writer.put_amplitudes(
            results, s, k,
            amplitudes(Access::far(derivative.coefficients()), [&] { return weights.next(); }));
      }
    };
    for (const DerivativeColumns& one : out.derivatives) {
      put(one.results,
          slopes.with_respect_to(one.region, one.variable, one.direction[writer.places[0]]));
    }
    if (wanted(out.frequency_derivative))
      put(out.frequency_derivative, slopes.with_respect_to_frequency());
  }

#ifdef CLOAK_VECTORS
  template <int W>

  using Packs = std::unique_ptr<PackSolver<Pack<W>, s, Details>>;
#ifdef __x86_64__
  Packs<4> avx2_;
  Packs<8> avx512_;
#else
  Packs<2> neon_;
#endif
#endif
  PackOrder order_;
  std::vector<std::size_t> alone_;
  Problem<G> problem_;
  Scratch<double> scratch_;
  FarField<double> far_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
