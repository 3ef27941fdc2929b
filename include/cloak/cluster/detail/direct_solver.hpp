// LU factors of the equations for some of the modes, or for all. They are in single precision,
// which halves the time and the memory: the iteration that they serve restores the digits.
#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <complex>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "cloak/cluster/detail/members.hpp"
#include "cloak/cluster/detail/translator.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::clustering {

/// It keeps its meaning when the orders rise.
struct Unknown {
  std::size_t body;
  int order;
  std::size_t offset;  ///< Among the body's amplitudes.
};

/// The modes that scatter at least `share` as strongly as the strongest, but no more than `most`.
/// They are in the order of the basis.
inline std::vector<Unknown> strongest_modes(const Truncation& bodies, double share,
                                            std::size_t most) {
  const Basis& basis = bodies.basis;
  std::vector<Unknown> modes;
  std::vector<double> strengths;
  for (std::size_t i = 0; i < basis.centres.size(); ++i) {
    const Centre& centre = basis.centres[i];
    double over_scale = basis.s == 1 ? centre.fall(0) : 1;
    for (int n = basis.s; n <= centre.top; ++n) {
      over_scale *= centre.fall(n);
      for (std::size_t k = basis.start(centre, n); k < basis.start(centre, n + 1); ++k) {
        const auto& waves =
            bodies.tables[i]->orders[n].outgoing[bodies.first_channel + (k % basis.channels)];
        modes.push_back({i, n, k - centre.first});
        strengths.push_back(std::sqrt(squared_norm(waves)) * over_scale * over_scale);
      }
    }
  }
  std::vector<double> sorted = strengths;
  std::sort(sorted.begin(), sorted.end(), std::greater());
  const double least = std::max(share * sorted.front(), sorted[std::min(most, sorted.size()) - 1]);
  // Those as strong as the weakest fill what room is left.
  auto ties =
      most - static_cast<std::size_t>(std::count_if(sorted.begin(), sorted.end(),
                                                    [least](double own) { return own > least; }));
  std::vector<Unknown> chosen;
  for (std::size_t k = 0; k < modes.size(); ++k) {
    if (strengths[k] < least || (strengths[k] == least && ties == 0)) continue;
    if (strengths[k] == least) --ties;
    chosen.push_back(modes[k]);
  }
  return chosen;
}

/// Eigen's own threads would make the rounding depend on their number, and hang after a fork.
class SerialEigen {
#ifdef _OPENMP
 public:
  SerialEigen() { omp_set_num_threads(1); }
  SerialEigen(const SerialEigen&) = delete;
  SerialEigen& operator=(const SerialEigen&) = delete;
  ~SerialEigen() { omp_set_num_threads(threads_); }

 private:
  int threads_ = omp_get_max_threads();
#endif
};

class DirectSolver {
  using Matrix = Eigen::MatrixXcf;
  using Index = Eigen::Index;

 public:
  DirectSolver(const Truncation& bodies, std::vector<Unknown> modes, Translator& translate)
      : modes_(std::move(modes)), size_(std::ssize(modes_)), matrix_(size_, size_) {
    fill(bodies, translate);
    factor(translate);
  }

  [[nodiscard]] std::size_t size() const { return modes_.size(); }

  /// Solves for its own modes, and leaves the others as they are.
  void solve(const Basis& basis, Amplitudes& values) const {
    const auto place = [&](Index k) -> Complex& {
      const Unknown& mode = modes_[static_cast<std::size_t>(k)];
      return values[basis.centres[mode.body].first + mode.offset];
    };
    Eigen::VectorXcf x(size_);
    for (Index k = 0; k < size_; ++k) x[k] = rounded(place(k));
    const auto subtract = [&](Index row, Index rows, Index column, Index columns) {
      x.segment(row, rows).noalias() -=
          matrix_.block(row, column, rows, columns) * x.segment(column, columns);
    };
    Eigen::VectorXcf part;
    for (Index first = 0; first < size_; first += block) {
      const Index width = std::min(block, size_ - first);
      part = x.segment(first, width);
      x.segment(first, width).noalias() = matrix_.block(first, first, width, width) * part;
      subtract(first + width, size_ - first - width, first, width);
    }
    for (Index first = (size_ - 1) / block * block; first > 0; first -= block) {
      subtract(0, first, first, std::min(block, size_ - first));
    }
    for (Index k = 0; k < size_; ++k) place(k) = x[k];
  }

 private:
  static constexpr Index block = 96;

  /// What is far below the rounding becomes 0, since arithmetic on subnormal numbers is slow.
  static std::complex<float> rounded(const Complex& value) {
    const auto part = [](double own) {
      return std::abs(own) < 1e-11 ? 0.0F : static_cast<float>(own);
    };
    return {part(value.real()), part(value.imag())};
  }

  void fill(const Truncation& bodies, Translator& translate) {
    std::vector<int> tops(bodies.tables.size(), bodies.basis.s);
    for (const Unknown& mode : modes_) tops[mode.body] = mode.order;
    Truncation low{{bodies.basis.s, bodies.basis.channels}, bodies.first_channel, bodies.tables};
    for (std::size_t i = 0; i < tops.size(); ++i) {
      Centre centre = bodies.basis.centres[i];
      centre.top = tops[i];
      low.basis.add(centre);
    }
    for (Index column = 0; column < size_; ++column) {
      const Unknown& source = modes_[static_cast<std::size_t>(column)];
      Centre centre = low.basis.centres[source.body];
      centre.top = source.order;
      Basis one{low.basis.s, low.basis.channels};
      one.add(centre);
      Amplitudes unit(one.size);
      unit[source.offset] = -1;
      const Amplitudes waves = low.respond(translate(Waves::outgoing, one, unit, low.basis));
      Index row = 0;
      for (const Unknown& mode : modes_) {
        matrix_(row++, column) = rounded(waves[low.basis.centres[mode.body].first + mode.offset]);
      }
      matrix_(column, column) += 1;
    }
  }

  /// By blocks, so that threads share the work and a user can stop it. Each leading part of the
  /// matrix is a smaller cluster, so pivots need only be sought within a block. A block on the
  /// diagonal ends as its inverse.
  void factor(const Translator& translate) {
    [[maybe_unused]] const SerialEigen serial;
    for (Index first = 0; first < size_; first += block) {
      translate.pulse();
      const Index width = std::min(block, size_ - first);
      const Index next = first + width;
      const Matrix inverse = matrix_.block(first, first, width, width).inverse();
      matrix_.block(first, first, width, width) = inverse;
      constexpr Index strip = 4 * block;
      const auto strips = static_cast<std::size_t>((size_ - next + strip - 1) / strip);
      parallel_for(strips, translate.threads(), [&](std::size_t k, std::size_t /*thread*/) {
        [[maybe_unused]] const SerialEigen own;
        const Index left = next + (static_cast<Index>(k) * strip);
        const Index columns = std::min(strip, size_ - left);
        const Matrix upper = inverse * matrix_.block(first, left, width, columns);
        matrix_.block(first, left, width, columns) = upper;
        matrix_.block(next, left, size_ - next, columns).noalias() -=
            matrix_.block(next, first, size_ - next, width) * upper;
      });
    }
  }

  std::vector<Unknown> modes_;
  Index size_;
  Matrix matrix_;
};

}  // namespace cloak::detail::clustering

CLOAK_END_PRECISE_MATH
