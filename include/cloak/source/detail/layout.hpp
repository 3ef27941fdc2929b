// A body cut into pieces for its sources. An isotropic region stays whole, as its waves are known
// at every radius. Any other is cut where a source stands. The host is the last piece.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "cloak/solver/graded/profile_samples.hpp"
#include "cloak/source/detail/barrier.hpp"
#include "cloak/source/detail/isotropic_waves.hpp"
#include "cloak/source/detail/lift.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

struct Piece {
  Shell<double> shell{};  ///< It has its region's sheet only if it ends at the region's surface.
  double inner = 0;       ///< In metres.
  bool lossy = false;     ///< Or it has gain.
  WaveMedium medium{};    ///< Where it is isotropic.
  double turning = 0;     ///< No mode above this order propagates anywhere in its region.

  [[nodiscard]] double outer() const { return shell.radius; }
  [[nodiscard]] bool isotropic() const { return shell.method == Method::ladder; }
  [[nodiscard]] bool lossy_sheet() const {
    return shell.covered && (shell.sheet[0].im != 0 || shell.sheet[1].im != 0);
  }
};

inline bool has_loss(const Shell<double>& shell, int channel) {
  return shell.alpha[channel].im != 0 || shell.beta[channel].im != 0 ||
         shell.kappa[channel].im != 0;
}

/// It points into itself, and so is made in place and shared.
class Layout {
 public:
  /// `radii` are those of the sources.
  Layout(Stack stack, const Wave& wave, const Options& options, std::span<const double> radii)
      : stack_(std::move(stack)), options_(options) {
    prepare(stack_, wave, options, body_);
    body_.modes.depth *= 3;  // A field is still of interest where its square is not.
    cuts_ = cuts_for(radii);
    lift_ = {s(), !stack_.allow_gain};
    double inner = 0;
    for (const Shell<double>& whole : body_.shells) {
      add_region(whole, inner);
      inner = whole.radius;
    }
    Piece& host = pieces_.emplace_back();
    host.inner = inner;
    host.shell.alpha = host.shell.beta = host.shell.kappa = {C(1.0), C(1.0)};
    host.shell.inner = body_.size();
    host.shell.outer = host.shell.radius = infinity;
    host.shell.region = static_cast<std::uint32_t>(body_.shells.size());
    host.shell.method = Method::ladder;
    barrier_.add(body_.size(), infinity, {1, 1});
    enter(host.shell, inner, false);
  }
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;
  Layout(Layout&&) = delete;
  Layout& operator=(Layout&&) = delete;
  ~Layout() = default;

  [[nodiscard]] const Stack& stack() const { return stack_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Body<double>& body() const { return body_; }
  [[nodiscard]] const Modes<double>& modes() const { return body_.modes; }
  [[nodiscard]] int s() const { return body_.modes.s; }
  [[nodiscard]] double wavenumber() const { return body_.wavenumber; }
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  [[nodiscard]] std::size_t host() const { return pieces_.size() - 1; }
  [[nodiscard]] const Barrier& barrier() const { return barrier_; }
  [[nodiscard]] const Lift& lift() const { return lift_; }

  /// The series divide by r, so the centre is taken at this radius.
  [[nodiscard]] double centre() const { return body_.shells.front().radius * 1e-20; }

  /// A region's inner and outer radius. The host counts as the last region.
  [[nodiscard]] std::pair<double, double> bounds(std::size_t region) const {
    const auto& shells = body_.shells;
    return {region == 0 ? 0 : shells[region - 1].radius,
            region < shells.size() ? shells[region].radius : infinity};
  }

  /// A radius between two pieces belongs to the inner one.
  [[nodiscard]] std::size_t piece_at(double radius) const {
    const auto inside = [radius](const Piece& piece) { return piece.outer() < radius; };
    return static_cast<std::size_t>(std::partition_point(pieces_.begin(), pieces_.end(), inside) -
                                    pieces_.begin());
  }

  /// The piece's medium at one radius.
  [[nodiscard]] Shell<double> medium_at(const Piece& piece, double radius) const {
    if (piece.shell.method != Method::graded) return piece.shell;
    Body<double> copy;
    static_cast<Conditions<double>&>(copy) = body_;
    return sample(copy, MaterialReader<double>(copy), piece.shell, radius);
  }

  /// Whether it would be cut in the same way for sources at these radii.
  [[nodiscard]] bool suits(std::span<const double> radii) const { return cuts_for(radii) == cuts_; }

 private:
  [[nodiscard]] std::vector<double> cuts_for(std::span<const double> radii) const {
    std::vector<double> cuts;
    for (const double radius : radii) {
      const auto holder = std::partition_point(
          body_.shells.begin(), body_.shells.end(),
          [radius](const Shell<double>& shell) { return shell.radius < radius; });
      if (holder == body_.shells.end() || holder->radius == radius) continue;
      if (holder->method == Method::taylor || holder->method == Method::graded) {
        cuts.push_back(std::max(radius, centre()));
      }
    }
    std::sort(cuts.begin(), cuts.end());
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    return cuts;
  }

  void add_region(const Shell<double>& whole, double inner) {
    Piece piece{whole, inner};
    if (whole.method != Method::wall) survey(piece);
    auto cut = std::upper_bound(cuts_.begin(), cuts_.end(), inner);
    if (cut != cuts_.end() && *cut < whole.radius && whole.method == Method::taylor) {
      // A thin isotropic shell is otherwise left to the series, which has no direct wave.
      Shell<double> thick = whole;
      thick.thickness = 1;
      piece.shell.method = choose_method(thick, body_.modes);
    }
    for (; !piece.isotropic() && cut != cuts_.end() && *cut < whole.radius; ++cut) {
      place(piece.shell, body_.wavenumber, piece.inner, *cut);
      pieces_.push_back(piece);
      piece.inner = *cut;
    }
    place(piece.shell, body_.wavenumber, piece.inner, whole.radius);
    piece.shell.covered = whole.covered;
    const int c = body_.modes.first_channel;
    if (piece.isotropic()) piece.medium = {whole.alpha[c], whole.kappa[c]};
    pieces_.push_back(piece);
  }

  /// Tells the lift of a medium that starts at this radius, or of a further sample `within` one.
  void enter(const Shell<double>& medium, double radius, bool within) {
    const Shell<double>* below =
        within || medium.region == 0 ? nullptr : &body_.shells[medium.region - 1];
    for (int c = body_.modes.first_channel; c <= body_.modes.last_channel; ++c) {
      const C sheet = below != nullptr && below->covered ? below->sheet[c] : C(0.0);
      lift_.enter(c, medium, body_.wavenumber * radius, sheet, within);
    }
  }

  /// Finds a whole region's loss, and adds it to the barrier and the lift.
  void survey(Piece& piece) {
    Shell<double> at;
    bool within = false;
    const auto look = [&](double radius) {
      at = medium_at(piece, strictly_inside(radius, piece.inner, piece.outer()));
      at.region = piece.shell.region;
      at.method = piece.shell.method;
      enter(at, within ? radius : piece.inner, within);
      within = true;
      Barrier::Medium medium;
      for (int c = body_.modes.first_channel; c <= body_.modes.last_channel; ++c) {
        piece.lossy = piece.lossy || has_loss(at, c);
        medium = medium.weaker({at.alpha[c], at.beta[c], at.kappa[c]});
      }
      return medium;
    };
    const auto add = [&](double from, double to, const Barrier::Medium& medium) {
      barrier_.add(body_.wavenumber * from, body_.wavenumber * to, medium);
      if (medium.anisotropy == 0) return;
      const double order = body_.wavenumber * to * std::sqrt(medium.wave / medium.anisotropy);
      piece.turning = std::max(piece.turning, order);
      for (int c = body_.modes.first_channel; c <= body_.modes.last_channel; ++c) {
        lift_.guide(c, at, order);
      }
    };
    if (piece.shell.method != Method::graded) {
      add(piece.inner, piece.outer(), look(piece.outer()));
      return;
    }
    constexpr int stretches = 32;
    const double width = (piece.outer() - piece.inner) / stretches;
    Barrier::Medium below = look(piece.inner > 0 ? piece.inner : width / 16);
    for (int i = 1; i <= stretches; ++i) {
      const double to = i == stretches ? piece.outer() : piece.inner + (width * i);
      const Barrier::Medium above = look(to);
      add(piece.inner + (width * (i - 1)), to, above.weaker(below));
      below = above;
    }
  }

  Stack stack_;
  Options options_;
  Body<double> body_;
  std::vector<double> cuts_;
  std::vector<Piece> pieces_;
  Barrier barrier_;
  Lift lift_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
