// Carries the modes through an anisotropic or graded piece, outward or inward, by the solver's
// Taylor series and its graded integrator.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "cloak/solver/carry.hpp"
#include "cloak/source/detail/layout.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

/// For each channel, a solution's modes at one radius.
using Solution = std::array<std::vector<State>, 2>;

inline namespace CLOAK_FLAGS {

/// Takes each shell from its outer radius to its inner one. A step is the inverse of the outward
/// step's matrix, which is its adjugate over (1 + h)ˢ, and so loses no digits.
struct InwardTaylorJob {
  Modes<double> modes;
  std::span<const Shell<double>> shells;

  /// Where a mode starts, as a share of the inner radius. One that grows by the whole depth on the
  /// way starts anew, at a radius from which it forgets that start.
  template <class V>
  CLOAK_INLINE V start(const RadialEquation<Split<V>>& equation, const V& thickness,
                       ScaledPair<Split<V>>& y) const {
    using Z = Split<V>;
    const V one(1);
    const V rate2 = equation.least_growth(one);
    const V needed(1.15 * modes.depth);
    if (!any_less(V(needed * needed), V(rate2 * thickness * thickness))) return thickness;
    const V reach = inverse(attenuation(V(needed / root(larger(rate2, V(64))))).left);
    const V square = reach * reach;
    const V least =
        smaller(equation.least_growth(square), equation.least_growth(V((square + one) * 0.5)));
    const V from = where_less(larger(V(rate2 * 0.75), V(64)), smaller(least, rate2),
                              smaller(V(reach - one), thickness), thickness);
    const Z w = -root(Z(equation.lambda - equation.z * square)) * equation.over_alpha;
    y = {{where_less(from, thickness, Z(one), y.u), where_less(from, thickness, w, y.w)},
         where_less(from, thickness, Z(V(0)), y.shrink)};
    return from;
  }

  template <class V>
  CLOAK_INLINE void run() const {
    using Z = Split<V>;
    const V zero(0);
    const V one(1);
    for (const Shell<double>& shell : shells) {
      for (int channel = modes.first_channel; channel <= modes.last_channel; ++channel) {
        auto equation = radial_equation<Z>(shell, channel, modes.s);
        for (int i = 0; i < modes.count; i += lanes<V>) {
          equation.set_order(smaller(modes.order<V>(i), V(modes.top())));
          ScaledPair<Z> y{get_pair<Z>(modes.state, channel, i), Z(one)};
          for (V left = start(equation, V(shell.thickness), y); any_less(zero, left);) {
            const V radius = left + one;
            const V longest = inverse(root(equation.stiffness(V(radius * radius))));
            const V next = larger(V(left - radius * longest / (longest + one)), zero);
            const V h = (left - next) / (next + one);
            const Z z = equation.z * squared(V(next + one));
            std::array<Pair<Z>, 2> change;
            CLOAK_ROLLED
            for (int k = 0; k < 2; ++k) {
              change[k] = taylor_step(Z(V(1 - k)), Z(V(k)), equation.lambda, z, h, modes.s, false);
            }
            const Z v = y.w * equation.alpha;
            const V over_det = inverse(V(h * double(modes.s) + one));
            y.w = (y.w + cross(change[0].u, v, change[0].w, y.u) * equation.over_alpha) * over_det;
            y.u = (y.u + cross(change[1].w, y.u, change[1].u, v)) * over_det;
            y.shrink = y.shrink * y.rescale();
            left = next;
          }
          set_pair(modes.state, channel, i, y);
          record(modes, shell.frame, channel, i, y, y.shrink);
        }
      }
    }
  }
};

}  // namespace CLOAK_FLAGS

class Marcher {
 public:
  explicit Marcher(const Layout& layout) : layout_(&layout) {}

  /// Sets `out[k]` to the solution at `stops[k]`, in metres and in the order of travel. Going
  /// outward from the centre, `entry` is not read.
  void march(const Piece& piece, bool outward, const Solution& entry, int count,
             std::span<const double> stops, std::vector<Solution>& out) {
    Body<double>& body = scratch_.body;
    static_cast<Conditions<double>&>(body) = layout_->body();
    body.loss = body.gain = 0;
    Modes<double>& modes = body.modes;
    modes.count = count;
    modes.state = scratch_.state.shape(modes.rows(), count);
    modes.trace = trace_.shape(modes.rows() * std::ssize(stops), count);
    const bool graded = piece.shell.method == Method::graded;
    // The integrator's steps would otherwise add up to the accuracy in a sum of many modes.
    body.step_tolerance = std::max(body.step_tolerance / 10, least_step_tolerance);
    // Its work grows with the depth, and 1e-14 of a mode is below its tolerance.
    if (graded) modes.depth = 32;
    mirrored_ = graded && !outward;
    const bool from_centre = outward && piece.inner == 0;
    double from = outward ? piece.inner : piece.outer();
    if (from_centre) {
      from = start_at_centre(piece, stops.front());
    } else {
      load(entry);
    }
    record_state(modes, -1);
    w_units_.assign(stops.size(), 1.0);
    if (mirrored_) {
      mirrored(piece, stops);
    } else {
      cut(piece.shell, from, stops);
      if (graded) {
        integrate(from);
      } else if (outward) {
        dispatch<double>(
            modes.instruction_set,
            TaylorJob<double, false>{modes, shells_, static_cast<int>(padded(count)), nullptr});
      } else {
        dispatch<double>(modes.instruction_set, InwardTaylorJob{modes, shells_});
      }
    }
    collect(from_centre ? nullptr : &entry, stops, out);
  }

  /// Whether the last march met loss or gain in a profile.
  [[nodiscard]] bool met_loss() const { return !scratch_.body.lossless(); }

 private:
  template <class F>
  void each_mode(const F& f) const {
    const Modes<double>& modes = scratch_.body.modes;
    for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
      for (int i = 0; i < modes.state.stride; ++i) f(c, i, std::min(i, modes.count - 1));
    }
  }

  void load(const Solution& entry) const {
    each_mode([&](int c, int column, int i) {
      const State& y = entry[c][i];
      set_pair(scratch_.body.modes.state, c, column, Pair<C>{y.u, mirrored_ ? -y.w : y.w});
    });
  }

  /// Starts the regular solutions inside the first stop, and returns that radius.
  double start_at_centre(const Piece& piece, double first) {
    Body<double>& body = scratch_.body;
    const Modes<double>& modes = body.modes;
    Shell<double> core = piece.shell;
    place(core, body.wavenumber, 0, first);
    if (core.method == Method::graded) core = graded_centre(body, core);
    check_regular(core, modes);
    const double radius = core.radius / (outer_core(core, modes).thickness + 1);
    const double x = body.wavenumber * radius;
    each_mode([&](int c, int column, int i) {
      const double n = i + modes.s;
      Pair<C> y = regular_of_order(C(core.alpha[c] * inverse(core.beta[c]) * (n * (n + modes.s))),
                                   C(core.alpha[c] * core.kappa[c] * (x * x)), modes.s);
      y.u = y.u * core.alpha[c];
      y.rescale();
      set_pair(modes.state, c, column, y);
    });
    return radius;
  }

  /// Makes a shell of each stretch between stops.
  void cut(const Shell<double>& whole, double from, std::span<const double> stops) {
    shells_.assign(stops.size(), whole);
    for (std::size_t k = 0; k < stops.size(); from = stops[k++]) {
      place(shells_[k], scratch_.body.wavenumber, std::min(from, stops[k]),
            std::max(from, stops[k]));
      shells_[k].frame = static_cast<int>(k);
      shells_[k].awake = scratch_.body.modes.count;
    }
  }

  void integrate(double from) {
    GradedIntegrator<double, false> integrator(scratch_);
    for (const Shell<double>& shell : shells_) {
      if (shell.radius > from) {
        integrator.cross(shell, from);
      } else {
        record_state(scratch_.body.modes, shell.frame);
      }
      from = shell.radius;
    }
  }

  /// The integrator goes only outward. So each stretch is turned round, by t = 2b − r from its
  /// outer radius b. That rounds no radius, which matters where a profile is steep at a wall.
  void mirrored(const Piece& piece, std::span<const double> stops) {
    const Modes<double>& modes = scratch_.body.modes;
    const Stack& stack = layout_->stack();
    Stack image{stack.frequency, std::vector<Region>(2), {},
                stack.host,      stack.convention,       stack.allow_gain};
    Shell<double> whole = piece.shell;
    whole.region = 1;
    scratch_.body.stack = &image;
    std::vector<double> images;
    std::size_t next = 0;
    for (double outer = piece.outer(); next < stops.size();) {
      const double inner = std::max(outer / 4, stops.back());
      const std::size_t first = next;
      const auto w_unit = [&](double r) { return modes.s == 1 ? r / ((2 * outer) - r) : 1; };
      images.clear();
      for (; next < stops.size() && stops[next] >= inner; ++next) {
        images.push_back((2 * outer) - stops[next]);
        w_units_[next] = -w_unit(stops[next]);
      }
      images.push_back((2 * outer) - inner);
      image.regions[0].radius = metres(outer);
      image.regions[1].radius = metres(images.back());
      image.regions[1].profile = reflected(piece, outer);
      cut(whole, outer, images);
      for (Shell<double>& shell : shells_) shell.frame += static_cast<int>(first);
      shells_.back().frame = -1;
      try {
        integrate(outer);
      } catch (const Error& error) {
        throw Error(
            error.cause(), piece.shell.region,
            "the profile is too steep or too large to carry a source's wave outward through "
            "it; reduce the accuracy, or use homogeneous layers");
      }
      each_mode([&](int c, int column, int /*i*/) {
        modes.state.set((3 * c) + 1, column,
                        C(modes.state.get<C>((3 * c) + 1, column) * w_unit(inner)));
      });
      outer = inner;
    }
    scratch_.body.stack = &stack;
  }

  /// The profile in which (u, −w (t/r)ˢ) at t = 2 `mirror` − r is a solution.
  [[nodiscard]] std::shared_ptr<const Profile> reflected(const Piece& piece, double mirror) const {
    const Profile& original = *layout_->stack().regions[piece.shell.region].profile;
    Profile profile{[&piece, &original, mirror, s = layout_->s()](Length t) {
      const double r = strictly_inside((2 * mirror) - t.metres(), piece.inner, piece.outer());
      const double ratio = r / t.metres();
      const auto turned = [&](const Tensor& a) {
        return s == 1 ? Tensor{a.r * (ratio * ratio), a.phi, a.z}
                      : Tensor{a.r * ratio, a.phi / ratio, a.z * ratio};
      };
      const Material material = original.at(metres(r));
      return Material{turned(material.eps), turned(material.mu)};
    }};
    profile.knots.resize(original.knots.size());
    std::transform(original.knots.begin(), original.knots.end(), profile.knots.rbegin(),
                   [mirror](Length knot) { return metres(2 * mirror) - knot; });
    return std::make_shared<const Profile>(std::move(profile));
  }

  /// The kernels scale by powers of two, or by 0 where a mode has started anew.
  void collect(const Solution* entry, std::span<const double> stops,
               std::vector<Solution>& out) const {
    const Modes<double>& modes = scratch_.body.modes;
    if (out.size() < stops.size()) out.resize(stops.size());
    for (std::size_t k = 0; k < stops.size(); ++k) {
      const Rows<double> frame = modes.frame(static_cast<int>(k));
      const Solution* before = k == 0 ? entry : &out[k - 1];
      for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
        out[k][c].resize(static_cast<std::size_t>(modes.count));
        for (int i = 0; i < modes.count; ++i) {
          const Pair<C> y = get_pair<C>(frame, c, i);
          const auto shrink = frame.get<double>((3 * c) + 2, i);
          const std::int64_t gained = shrink > 0 ? -exponent_of(shrink) : opaque_exponent;
          out[k][c][i] = {y.u, y.w * w_units_[k],
                          gained + (before != nullptr ? (*before)[c][i].exponent : 0)};
        }
      }
    }
  }

  const Layout* layout_;
  Scratch<double> scratch_;
  Buffer<double> trace_;
  std::vector<Shell<double>> shells_;
  std::vector<double> w_units_;  // They turn what was recorded at each stop into w.
  bool mirrored_ = false;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
