// Solves each member once for all its copies, to as many orders as any of them needs.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/arrangement.hpp"
#include "cloak/cluster/detail/scaled_match.hpp"
#include "cloak/core/run.hpp"
#include "cloak/source/detail/layout.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

constexpr int order_limit(int s) {
  return s == 1 ? limits::max_sphere_order : limits::max_cylinder_order;
}

/// The highest order that can travel round inside a body with little loss.
inline double trapped_order(Body<double>& body) {
  const MaterialReader<double> reader(body);
  double order = body.covered ? (4.0 * body.modes.top()) + 100 : 0;  // A sheet guides waves too.
  double inner = 0;
  for (const Shell<double>& shell : body.shells) {
    const int samples = shell.method == Method::graded ? 16 : 1;
    for (int i = 0; i < samples && shell.method != Method::wall; ++i) {
      const double radius = inner + ((shell.radius - inner) * (i + 0.999) / samples);
      const Shell<double> medium = samples > 1 ? sample(body, reader, shell, radius) : shell;
      for (int c = body.modes.first_channel; c <= body.modes.last_channel; ++c) {
        const Complex index = std::sqrt(to_complex(medium.beta[c] * medium.kappa[c]));
        if (index.real() < 5 * std::abs(index.imag())) continue;
        order = std::max(order, index.real() * body.wavenumber * radius);
      }
    }
    inner = shell.radius;
  }
  return order;
}

/// A plane wave cannot reach a whispering-gallery mode or a plasmon that a neighbour can. Such an
/// order responds more than the one below it. Those up to `known` are solved anyway.
inline int last_resonance(Body<double> body, const Wave& wave, int known, double highest) {
  if (highest <= known) return 0;
  body.modes.count = static_cast<int>(highest) + 3;
  check_work(body);
  ScaledInterior interior(body, wave);
  interior.trace({});
  for (int n = body.modes.top(); n > known; --n) {
    for (int c = body.modes.first_channel; c <= body.modes.last_channel; ++c) {
      const OrderResponse& here = interior.orders()[n];
      const OrderResponse& below = interior.orders()[n - 1];
      if (std::abs(here.outgoing[c][c]) > (1.2 * std::abs(below.outgoing[c][c])) + 1e-12 ||
          std::abs(here.absorbed[c]) > (1.2 * std::abs(below.absorbed[c])) + 1e-14) {
        return n;
      }
    }
  }
  return 0;
}

struct ModeTable {
  std::vector<double> falls;
  std::vector<OrderResponse> orders;
  bool passive;
  bool lossless;
};

/// The bodies, each cut off at some order.
struct Truncation {
  Basis basis;
  int first_channel = 0;
  std::vector<std::shared_ptr<const ModeTable>> tables;  ///< By body. The basis points into them.

  /// Calls `visit(response, index, sign)` for each mode of an order.
  template <class Visit>
  void each_mode(std::size_t body, int n, const Visit& visit) const {
    const Centre& centre = basis.centres[body];
    const std::size_t first = basis.start(centre, n);
    for (std::size_t i = first; i < basis.start(centre, n + 1); i += basis.channels) {
      visit(tables[body]->orders[n], i, i == first ? 1.0 : -1.0);
    }
  }

  /// The greatest response of any mode, but at least 1. It amplifies errors and rounding.
  [[nodiscard]] double strongest() const {
    double most = 1;
    for (std::size_t i = 0; i < tables.size(); ++i) {
      for (int n = basis.s; n <= basis.centres[i].top; ++n) {
        for (const auto& waves : tables[i]->orders[n].outgoing)
          most = std::max(most, squared_norm(waves));
      }
    }
    return std::sqrt(most);
  }

  /// Turns exciting amplitudes into outgoing ones.
  [[nodiscard]] Amplitudes respond(Amplitudes waves) const {
    const auto respond_to = [&](const OrderResponse& order, std::size_t i, double sign) {
      const auto& t = order.outgoing;
      if (basis.channels == 1) {
        waves[i] *= t[first_channel][first_channel];
        return;
      }
      const Complex first = waves[i];
      waves[i] = t[0][0] * first + t[1][0] * waves[i + 1] * sign;
      waves[i + 1] = t[1][1] * waves[i + 1] + t[0][1] * first * sign;
    };
    for (std::size_t body = 0; body < tables.size(); ++body) {
      for (int n = basis.s; n <= basis.centres[body].top; ++n) each_mode(body, n, respond_to);
    }
    return waves;
  }

  /// In the unit in which an outgoing amplitude b carries |b|².
  [[nodiscard]] double absorbed(const Amplitudes& exciting, std::size_t body, int n) const {
    double sum = 0;
    each_mode(body, n, [&](const OrderResponse& order, std::size_t i, double sign) {
      sum += order.absorbed[first_channel] * std::norm(exciting[i]);
      if (basis.channels == 1) return;
      sum += (order.absorbed[1] * std::norm(exciting[i + 1])) +
             (sign * (order.mixed * std::conj(exciting[i]) * exciting[i + 1]).real());
    });
    return sum;
  }
};

/// A member under a plane wave, alone.
struct LoneMember {
  Body<double> body;           ///< Prepared, and as careful as that solve had to be.
  std::vector<double> beyond;  ///< By order: the share of the coefficients above it.
  double error = 0;
  double strength = 0;  ///< The norm of the coefficients.

  int resonance =
      0;  ///< The highest order of a guided wave that a neighbour's near field may drive.
  lighting::Lift lift{};

  /// About the share of its scattered power that lies above an order.
  [[nodiscard]] double power_beyond(int order) const {
    return order < std::ssize(beyond) ? squared(beyond[order]) : 0;
  }

  [[nodiscard]] int order_for(double accuracy) const {
    const auto enough = std::find_if(beyond.begin() + 1, beyond.end() - 1,
                                     [&](double share) { return !(share > accuracy); });
    return static_cast<int>(enough - beyond.begin());
  }
};

class Members {
 public:
  Members(const Arrangement& arrangement, const ClusterOptions& options, int threads)
      : arrangement_(&arrangement),
        lone_(arrangement.stack().members.size()),
        tables_(lone_.size()),
        threads_(lone_.size() > 16 ? threads : 1) {
    const Options fine{.accuracy = std::clamp(options.accuracy / 100, 1e-15, 1e-10),
                       .instruction_set = options.instruction_set};
    parallel_for(lone_.size(), threads_, [&](std::size_t m, std::size_t /*thread*/) {
      arrangement.named(m,
                        [&] { solve_alone(arrangement.stack().members[m].stack, fine, lone_[m]); });
    });
    arrangement.refuse_overlaps();
  }

  [[nodiscard]] const Arrangement& arrangement() const { return *arrangement_; }
  [[nodiscard]] const LoneMember& of(std::size_t body) const {
    return lone_[arrangement_->bodies[body].member];
  }

  /// What the members' own errors add to that of the cluster.
  [[nodiscard]] double error() const {
    double error = 0;
    double strength = 0;
    for (const PlacedBody& body : arrangement_->bodies) {
      error += lone_[body.member].error * lone_[body.member].strength;
      strength += lone_[body.member].strength;
    }
    return strength > 0 ? error / strength : 0;
  }

  /// A member's body, ready to be solved up to an order.
  [[nodiscard]] Body<double> with_top(std::size_t member, int top) const {
    Body<double> body = lone_[member].body;
    body.modes.count = top + 1 - body.modes.s;
    check_work(body);
    return body;
  }

  [[nodiscard]] Truncation truncate(const std::vector<int>& tops) {
    const Arrangement& all = *arrangement_;
    std::vector<int> needed(lone_.size());
    for (std::size_t i = 0; i < tops.size(); ++i) {
      needed[all.bodies[i].member] = std::max(needed[all.bodies[i].member], tops[i]);
    }
    parallel_for(lone_.size(), threads_, [&](std::size_t m, std::size_t /*thread*/) {
      if (tables_[m] && std::ssize(tables_[m]->orders) > needed[m]) return;
      all.named(m, [&] {
        const Body<double> body = with_top(m, needed[m] + (needed[m] / 2) + 4);
        ScaledInterior interior(body, all.wave);
        interior.trace({});
        tables_[m] = std::make_shared<const ModeTable>(
            ModeTable{interior.falls(), interior.orders(), interior.body().gain == 0,
                      interior.body().lossless()});
      });
    });
    Truncation result{{all.s(), all.channels()}, all.wave.first_channel(), {}};
    result.tables.reserve(tops.size());
    for (std::size_t i = 0; i < tops.size(); ++i) {
      const PlacedBody& body = all.bodies[i];
      result.tables.push_back(tables_[body.member]);
      result.basis.add({all.place(body.position), all.wavenumber * all.sine * body.radius, tops[i],
                        tables_[body.member]->falls.data()});
    }
    return result;
  }

 private:
  void solve_alone(const Stack& stack, const Options& options, LoneMember& lone) const {
    const Arrangement& all = *arrangement_;
    const double size = all.wavenumber * all.sine * stack.regions.back().radius.metres();
    if (std::isfinite(size) && size + (5 * std::cbrt(size)) > order_limit(all.s())) {
      refuse(Cause::limit,
             "its size parameter of %.4g needs more than the limit of %.0f orders for a body in a "
             "cluster",
             size, order_limit(all.s()));
    }
    Scratch<double> scratch;
    FarField<double> far;
    solve_at_any_angle<true>(stack, all.wave, options, scratch, far);
    lone = {std::move(scratch.body), std::vector<double>(far.top() + 1), far.error,
            std::sqrt(far.totals.scattered)};
    double sum = 0;
    for (int n = far.top(); n >= 0; --n) {
      lone.beyond[n] = sum;
      for (int row = 0; row <= matched::coupling; ++row) sum += modulus(far.at(row, n));
    }
    for (double& share : lone.beyond) share = sum > 0 ? share / sum : 0;
    const double trapped = std::min(trapped_order(lone.body), double(order_limit(all.s())));
    lone.resonance = last_resonance(lone.body, all.wave, lone.order_for(1e-3), trapped);
    lone.lift = lighting::Layout(stack, all.wave, options, {}).lift();
  }

  const Arrangement* arrangement_;
  std::vector<LoneMember> lone_;
  std::vector<std::shared_ptr<const ModeTable>> tables_;
  int threads_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
