// The three particle swarms of Sipus et al., "Metamaterial-based cylinders used for invisible cloak
// realization", section 4.1.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "cloak/optimize/detail/search_state.hpp"
#include "cloak/study/detail/splitmix.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::searching {

/// Moves one coordinate by its velocity.
inline void fly(double& x, double& velocity, Walls walls) {
  x += velocity;
  if (walls == Walls::invisible || (x >= 0 && x <= 1)) return;
  if (walls == Walls::absorbing || !std::isfinite(x)) {
    x = x > 1 ? 1 : 0;
    velocity = 0;
  } else {
    // A fast particle may bounce more than once.
    const double folded = std::remainder(x, 2.0);
    x = std::abs(folded);
    if (folded < 0) velocity = -velocity;
  }
}

template <class State>
class ParticleSwarm {
 public:
  ParticleSwarm(const Landscape& landscape, const Position& nominal, const Search& search,
                State& state)
      : landscape_(&landscape),
        state_(&state),
        method_(search.method),
        swarm_(search.swarm),
        random_(search.seed, 0),
        particles_(swarm_.particles.value_or(method_ == Method::clpso ? 40 : 100)) {
    const bool local = method_ == Method::local_pso;
    fastest_ = swarm_.max_velocity.value_or(local ? 0.5 : unsolved);
    slowest_ = std::min(fastest_, swarm_.min_velocity.value_or(local ? 1e-4 : 0));
    for (Particle& particle : particles_) {
      for (std::size_t i = 0; i < nominal.size(); ++i) {
        particle.x.push_back(&particle == particles_.data() ? nominal[i] : random_.uniform());
        particle.velocity.push_back((random_.uniform() - particle.x[i]) / 2);
      }
      particle.best.x = particle.x;
      particle.idle = swarm_.refreshing_gap;
    }
    if (local) meet_neighbours();
  }

  Stop run(int threads) {
    const auto budget = static_cast<double>(state_->budget());
    for (double flights = 0;; flights += static_cast<double>(particles_.size())) {
      evaluate(threads);
      if (const auto stop = state_->check(state_->budget())) return *stop;
      // Flights beyond invisible walls cost nothing, but a swarm that never returns must end too.
      const auto evaluations = static_cast<double>(state_->effort().evaluations);
      const double spent = std::max(evaluations, flights / 20) / budget;
      if (spent >= 1) return Stop::max_evaluations;
      const double inertia = std::lerp(swarm_.first_inertia, swarm_.last_inertia, spent);
      const std::size_t leader = best_of(particles_.size(), [](std::size_t i) { return i; });
      for (std::size_t i = 0; i < particles_.size(); ++i) move(i, leader, inertia);
    }
  }

 private:
  struct Particle {
    Position x;
    std::vector<double> velocity;
    Candidate best;
    std::vector<std::size_t> guides;  // Its neighbours, or its exemplar for each coordinate.
    std::size_t idle = 0;             // Steps without a gain since it chose its exemplars.
  };

  template <class Member>
  [[nodiscard]] std::size_t best_of(std::size_t count, const Member& member) const {
    std::size_t best = member(0);
    for (std::size_t i = 1; i < count; ++i) {
      const std::size_t other = member(i);
      if (particles_[other].best.cost < particles_[best].best.cost) best = other;
    }
    return best;
  }

  /// The neighbours are the nearest particles at the start, and stay the same.
  void meet_neighbours() {
    std::vector<std::pair<double, std::size_t>> others(particles_.size());
    for (Particle& particle : particles_) {
      for (std::size_t j = 0; j < others.size(); ++j) {
        others[j] = {0, j};
        for (std::size_t i = 0; i < particle.x.size(); ++i) {
          others[j].first += std::pow(particle.x[i] - particles_[j].x[i], 2);
        }
      }
      std::sort(others.begin(), others.end());
      for (std::size_t j = 0; j < std::min(swarm_.neighbours, others.size()); ++j) {
        particle.guides.push_back(others[j].second);
      }
    }
  }

  /// Liang, Qin, Suganthan and Baskar, "Comprehensive learning particle swarm optimizer".
  void choose_exemplars(std::size_t self) {
    const std::size_t count = particles_.size();
    const double rank = static_cast<double>(self) / static_cast<double>(count - 1);
    const double learning = 0.05 + (0.45 * std::expm1(10 * rank) / std::expm1(10.0));
    const auto tournament = [&] {
      return best_of(2, [&](std::size_t) { return (self + 1 + random_.below(count - 1)) % count; });
    };
    Particle& particle = particles_[self];
    particle.guides.assign(particle.x.size(), self);
    bool learns = false;
    for (std::size_t& guide : particle.guides) {
      if (random_.uniform() < learning) guide = tournament();
      learns = learns || guide != self;
    }
    if (!learns) particle.guides[random_.below(particle.x.size())] = tournament();
    particle.idle = 0;
  }

  void move(std::size_t self, std::size_t leader, double inertia) {
    Particle& particle = particles_[self];
    const bool comprehensive = method_ == Method::clpso;
    if (comprehensive && particle.idle >= swarm_.refreshing_gap) choose_exemplars(self);
    if (method_ == Method::local_pso) {
      leader = best_of(particle.guides.size(), [&](std::size_t i) { return particle.guides[i]; });
    }
    for (std::size_t i = 0; i < particle.x.size(); ++i) {
      const auto pull = [&](double rate, std::size_t towards) {
        return rate * random_.uniform() * (particles_[towards].best.x[i] - particle.x[i]);
      };
      double velocity = inertia * particle.velocity[i];
      velocity += pull(swarm_.cognitive, comprehensive ? particle.guides[i] : self);
      if (!comprehensive) velocity += pull(swarm_.social, leader);
      velocity = std::copysign(std::clamp(std::abs(velocity), slowest_, fastest_), velocity);
      fly(particle.x[i], velocity, swarm_.walls);
      particle.velocity[i] = velocity;
    }
  }

  void evaluate(int threads) {
    std::vector<Candidate> batch;
    std::vector<Particle*> owners;
    for (Particle& particle : particles_) {
      const auto inside = [](double share) { return share >= 0 && share <= 1; };
      if (batch.size() == state_->left()) break;
      if (!std::all_of(particle.x.begin(), particle.x.end(), inside)) continue;
      batch.push_back({particle.x});
      owners.push_back(&particle);
    }
    if (!batch.empty()) landscape_->evaluate(batch, threads, state_->effort());
    for (Particle& particle : particles_) ++particle.idle;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (!(batch[i].cost < owners[i]->best.cost)) continue;
      state_->offer(batch[i]);
      owners[i]->best = std::move(batch[i]);
      if (!owners[i]->guides.empty()) owners[i]->idle = 0;
    }
  }

  const Landscape* landscape_;
  State* state_;
  Method method_;
  Swarm swarm_;
  Random random_;
  std::vector<Particle> particles_;
  double fastest_ = 0;
  double slowest_ = 0;
};

}  // namespace cloak::detail::searching

CLOAK_END_PRECISE_MATH
