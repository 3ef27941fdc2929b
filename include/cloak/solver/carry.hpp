// Carries the modes from the core to the surface, handing each run of shells to its kernel.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "cloak/kernel/oblique/ladder.hpp"
#include "cloak/kernel/oblique/taylor.hpp"
#include "cloak/kernel/shell/core.hpp"
#include "cloak/kernel/shell/ladder_across_problems.hpp"
#include "cloak/kernel/shell/ladder_across_shells.hpp"
#include "cloak/kernel/shell/taylor.hpp"
#include "cloak/solver/graded/integrator.hpp"
#include "cloak/solver/sleeping_modes.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// Refuses a core in which no solution is regular, because the order is imaginary.
template <class Real>
void check_regular(const Shell<Real>& core, const Modes<Real>& modes) {
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    const Split<Real> ratio = core.alpha[c] * conjugate(core.beta[c]);
    if (ratio.im == 0 && ratio.re < 0) {
      throw Error(Cause::singular, 0,
                  "a lossless hyperbolic core has no regular field at its centre; give it a little "
                  "loss");
    }
  }
}

/// The part of an anisotropic core that lies beyond the reach of `regular_of_order`, as a shell.
template <class Real>
Shell<Real> outer_core(const Shell<Real>& core, const Modes<Real>& modes) {
  Real index2 = 0;
  for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
    index2 = larger(index2, magnitude(core.alpha[c] * core.kappa[c]));
  }
  Real z2 = index2 * core.outer * core.outer;
  if (modes.oblique()) {
    // Only the leading power of the coupled solutions is known, so they must start deeper.
    const CoupledExponents<Real> exponents(core, modes.axial, core.outer);
    z2 = larger(larger(z2, exponents.largest(Real(0), Real(1))), Real(1)) / rounding<Real>();
  }
  Shell<Real> shell = core;
  const Real ratio = z2 > 1 ? Real(2 / inverse_scale(root(z2))) : Real(1);
  shell.inner = core.outer / ratio;
  shell.thickness = ratio - 1;
  shell.frame = -1;
  shell.awake = modes.count;
  return shell;
}

/// A pack of problems has no graded shell and no anisotropic core, and says by `Traces` whether it
/// keeps a trace.
template <class Real, bool Oblique, bool Lossless, bool Traces>
class Carrier {
  using Table = Rows<RealOf<Real>>;
  using C = Split<Real>;
  using Shells = std::span<const Shell<Real>>;

 public:
  explicit Carrier(Scratch<Real>& scratch) : scratch_(&scratch), modes_(scratch.body.modes) {}

  void carry() const {
    const Shells shells = scratch_->body.shells;
    if ((Oblique && (Scalar<Real> || shells.front().method == Method::wall)) || modes_.traced() ||
        scratch_->body.graded) {
      std::fill_n(modes_.state.data, 2 * modes_.rows() * modes_.state.stride, RealOf<Real>(0));
    }
    const int awake = plan_sleep(scratch_->body, scratch_->needs);
    start(shells.front());
    if (awake < modes_.count) start_sleepers(awake);
    if (modes_.traced()) record_state(modes_, shells.front().frame);
    if (shells.front().covered) sheet(shells.front());
    for (std::size_t first = 1, last = 1; first < shells.size(); first = last) {
      const Method method = method_of(shells[first]);
      // A sheet ends a run, except in one problem's ladder, which needs many shells for its lanes.
      const bool takes_sheets = Scalar<Real> && method == Method::ladder;
      while (last < shells.size() && method_of(shells[last]) == method) {
        if (shells[last++].covered && !takes_sheets) break;
      }
      const Shells run = shells.subspan(first, last - first);
      if (method == Method::taylor) taylor(run, shells[first - 1].awake);
      if (method == Method::ladder) ladder(run);
      if constexpr (Scalar<Real> && !Lossless) {
        if (method == Method::graded) graded(run, shells[first - 1].radius);
      }
      if (run.back().covered && !takes_sheets) sheet(run.back());
    }
  }

 private:
  [[nodiscard]] Method method_of(const Shell<Real>& shell) const {
    return modes_.careful && shell.method == Method::ladder ? Method::taylor : shell.method;
  }

  template <class Job>
  void run(const Job& job) const {
    dispatch<Real, Lossless>(modes_.instruction_set, job);
  }

  void start(const Shell<Real>& core) const {
    if (core.method == Method::wall) return start_wall(scratch_->body.electric_wall);
    if (core.method == Method::ladder) return start_isotropic(core);
    if constexpr (Scalar<Real>) {
      if (core.method == Method::taylor) {
        check_regular(core, modes_);
        const Shell<Real> rest = outer_core(core, modes_);
        start_anisotropic(rest);
        taylor({&rest, 1}, modes_.count);
      } else if constexpr (!Lossless) {
        const Shell<Real> centre = graded_centre(scratch_->body, core);
        start(centre);
        Shell<Real> rest = core;
        rest.frame = -1;
        graded({&rest, 1}, centre.radius);
      }
    }
  }

  /// A mode that sleeps wakes with nothing of what lay inside: u is 1, and w is 0.
  void start_sleepers(int awake) const {
    const Table& state = modes_.state;
    const std::ptrdiff_t first = std::ptrdiff_t{awake} * lanes<Real>;
    for (int c = modes_.first_channel; c <= modes_.last_channel; ++c) {
      for (int part = 0; part < 4; ++part) {
        std::fill_n(state.at(3 * c, first + (part * state.stride)), state.stride - first,
                    RealOf<Real>(part == 0 ? 1 : 0));
      }
    }
  }

  void start_wall(bool electric) const {
    const Table& state = modes_.state;
    if constexpr (Oblique) {
      // An electric wall leaves (E, q) free, and a magnetic one (M, p).
      const int free = electric ? 2 : 0;
      std::fill_n(state.at(free, 0), state.stride, RealOf<Real>(1));
      std::fill_n(state.at(free + 7, 0), state.stride, RealOf<Real>(1));
    } else {
      compute_with<Real>([&]() CLOAK_LAMBDA {
        for (int channel = modes_.first_channel; channel <= modes_.last_channel; ++channel) {
          const Pair<Number<Real, Lossless>> y = wall<Number<Real, Lossless>>(channel, electric);
          for (int i = 0; i < state.stride; i += lanes<Real>) set_pair(state, channel, i, y);
        }
      });
    }
  }

  void start_isotropic(const Shell<Real>& core) const {
    const Table table = scratch_->miller_table(1, lanes<Real>);
    if constexpr (!Scalar<Real> && !Oblique)
      return run(PackCoreJob<Real, Lossless>{&modes_, table, &core});
    const Table rungs = Oblique ? scratch_->rungs.shape(rung::rows, lanes<Real>) : Table{};
    compute_with<Real>([&]() CLOAK_LAMBDA {
      isotropic_core(as<Number<Real, Lossless>>(argument_squared(core, modes_)), modes_.count,
                     modes_.s, table);
      if constexpr (Oblique) {
        set_rung(rungs, 0, core, 0, modes_.axial);
        for (int c = 0; c < 2; ++c) rungs.set(rung::over_alpha + c, 0, inverse(core.alpha[c]));
      }
    });
    if constexpr (Oblique) {
      run(CoupledCoreJob<Real, Lossless>{modes_, table, rungs});
    } else if constexpr (Scalar<Real>) {
      run(CoreJob<Real, Lossless>{modes_, table, &core});
    }
  }

  /// The regular solutions at the inner radius of what `outer_core` returned.
  void start_anisotropic(const Shell<Real>& rest) const {
    for (int c = modes_.first_channel; c <= modes_.last_channel; ++c) {
      const C ratio = rest.alpha[c] * inverse(rest.beta[c]);
      const C z2 = rest.alpha[c] * rest.kappa[c] * Real(rest.inner * rest.inner);
      for (int i = 0; i < modes_.state.stride; ++i) {
        const Real n = std::min(i + modes_.s, modes_.top());
        if constexpr (Oblique) {
          // Near the axis the eigenvectors have M = μ_r ν/n and Q = −n, or their duals.
          const Direction<Real> direction(n, modes_.axial);
          const C radial = rest.beta[c] * root(ratio);
          Quad<C> y;
          y[c] = direction.turned(Pair<C>{n > 0 ? radial : C(Real(1)), C(Real(0))});
          y[1 - c] = {C(Real(0)), C(Real(n > 0 ? -root(direction.g2) : Real(0)))};
          for (int k = 0; k < 4; ++k) {
            modes_.state.set((6 * c) + k, i, k % 2 == 0 ? y[k / 2].u : y[k / 2].w);
          }
        } else {
          const Pair<C> y = regular_of_order(C(ratio * Real(n * (n + modes_.s))), z2, modes_.s);
          set_pair(modes_.state, c, i, Pair<C>{y.u * rest.alpha[c], y.w});
        }
      }
    }
  }

  void sheet(const Shell<Real>& shell) const {
    if constexpr (Oblique) {
      run(CoupledSheetJob<Real, Lossless>{modes_, &shell});
    } else {
      run(SheetJob<Real, Lossless>{modes_, &shell});
    }
  }

  void taylor(Shells shells, [[maybe_unused]] int awake) const {
    if constexpr (Oblique) {
      run(CoupledTaylorJob<Real, Lossless>{modes_, shells});
    } else {
      run(TaylorJob<Real, Lossless>{modes_, shells, awake, scratch_->needs.data()});
    }
  }

  void ladder(Shells all) const {
    // So few at a time that the table of rungs stays in the cache.
    constexpr std::size_t most = Scalar<Real> ? 64 : 8;
    const std::ptrdiff_t width =
        std::is_same_v<Real, double> ? lane_count(modes_.instruction_set) : lanes<Real>;
    const Table table = scratch_->miller_table(2, width);
    for (; !all.empty(); all = all.subspan(std::min(most, all.size()))) {
      const Shells shells = all.first(std::min(most, all.size()));
      const auto count = static_cast<int>(shells.size());
      const std::ptrdiff_t columns = ((count * lanes<Real>)+width - 1) & -width;
      const Table rungs = scratch_->rungs.shape(rung::rows, columns);
      bool magnetic = false;
      compute_with<Real>([&]() CLOAK_LAMBDA {
        for (int i = 0; i < columns / lanes<Real>; ++i) {
          magnetic |= set_rung(rungs, i * lanes<Real>, shells[std::min(i, count - 1)],
                               modes_.first_channel, modes_.axial);
        }
      });
      if constexpr (Scalar<Real>) {
        using Crossing = std::conditional_t<Oblique, CoupledCrossing, SeparableCrossing>;
        run(SeedJob<Real>{rungs, columns, modes_.s});
        run(LadderJob<Real, Lossless, Crossing>{modes_, shells, rungs, magnetic, table,
                                                !modes_.traced() && !scratch_->body.covered});
      } else if constexpr (Oblique) {
        run(SeedJob<Real>{rungs, columns, modes_.s});
        run(CoupledPackLadderJob<Real, Lossless>{modes_, rungs, count, table});
      } else {
        std::array<int, most> low{};
        if (modes_.s == 1) run(CrossSeedJob<Real>{rungs, count, &modes_, magnetic, low.data()});
        for (int i = 0; i < count; ++i) {
          if (low[i] == 0)
            run(SeedJob<Real>{{rungs.at(0, i * width), rungs.stride}, width, modes_.s});
        }
        run(PackLadderJob<Real, Lossless, Traces>{modes_, rungs, shells, magnetic, table,
                                                  low.data()});
      }
    }
  }

  void graded(Shells shells, double inner) const {
    GradedIntegrator<Real, Oblique> integrator(*scratch_);
    for (const Shell<Real>& shell : shells) {
      integrator.cross(shell, inner);
      inner = shell.radius;
    }
  }

  Scratch<Real>* scratch_;
  const Modes<Real>& modes_;
};

/// Leaves the modes at the surface in `scratch.body.modes.state`.
template <class Real, bool Oblique, bool Traces = false>
void carry(Scratch<Real>& scratch) {
  Modes<Real>& modes = scratch.body.modes;
  modes.state = scratch.state.shape(modes.rows(), modes.columns());
  if (scratch.body.real) {
    Carrier<Real, Oblique, true, Traces>(scratch).carry();
  } else {
    Carrier<Real, Oblique, false, Traces>(scratch).carry();
  }
}

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
