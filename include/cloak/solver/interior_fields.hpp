// The true field of every mode at chosen radii inside a body. Each radius becomes an interface.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/kernel/field/true_amplitudes.hpp"
#include "cloak/solver/driver.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// A template only so that programs without near fields or gradients do not compile it.
template <class Real = double>
class InteriorFields {
 public:
  /// `body` is prepared, and has its number of modes.
  InteriorFields(const Body<Real>& body, const Wave& wave) : body_(&body), wave_(wave) {}

  /// How many frames to ask for at once: few enough to stay in the cache, but not so few that the
  /// body's own layers, which every call crosses, are most of the work.
  static std::size_t chunk(const Body<Real>& body) {
    const auto frame = static_cast<std::size_t>(2 * padded(body.modes.count) * body.modes.rows());
    return std::clamp(body.shells.size(), (std::size_t{1} << 16) / frame + 1,
                      (std::size_t{1} << 23) / frame + 1);
  }

  /// Solves, and keeps the frames. The radii ascend strictly, are positive, and lie in the body. A
  /// radius on a sheet is inside it. With `both_sides`, the modes outside it are kept as well.
  Totals<Real> trace(std::span<const double> radii, bool both_sides = false) {
    lay_out(radii, both_sides);
    return wave_.oblique() ? solve_modes<Real, true>(scratch_, results_)
                           : solve_modes<Real, false>(scratch_, results_);
  }

  /// Multiplies the incident mode n by `weight(n)`. Call it between `trace` and `resolve`.
  template <class Weight>
  void weigh(const Weight& weight) {
    const Modes<Real>& modes = scratch_.body.modes;
    for (int i = 0; i < modes.count; ++i) {
      const Split<Real> factor = weight(i + modes.s);
      for (int row = 0; row < matched::traced_rows; ++row) {
        results_.set(row, i, results_.template get<Split<Real>>(row, i) * factor);
      }
    }
  }

  /// Scales the frames to the true fields, and fills `power`, for each frame, unless it is null.
  void resolve(std::array<double, 2>* power = nullptr) {
    const Modes<Real>& modes = scratch_.body.modes;
    step_inside(modes);
    dispatch<Real>(modes.instruction_set,
                   AmplitudeJob{modes, static_cast<int>(frames_.size()), results_, power,
                                frames_.data(), body_->sine});
  }

  [[nodiscard]] Rows<Real> frame(std::size_t index) const {
    return scratch_.body.modes.frame(shell(index).frame);
  }
  /// The same beyond the sheet, if there is one at that radius.
  [[nodiscard]] Rows<Real> outside(std::size_t index) const {
    return scratch_.body.modes.frame(outer_frame(shell(index)));
  }
  /// The piece of a region that ends at a frame.
  [[nodiscard]] const Shell<Real>& shell(std::size_t index) const { return *pieces_[index]; }
  [[nodiscard]] const Rows<Real>& results() const { return results_; }
  [[nodiscard]] Body<Real>& body() { return scratch_.body; }

 protected:
  /// Makes room for the frames and the results, for a caller who carries and matches by itself.
  Scratch<Real>& lay_out(std::span<const double> radii, bool both_sides) {
    Body<Real>& body = scratch_.body;
    split(radii, both_sides, body.shells);
    static_cast<Conditions<Real>&>(body) = *body_;
    frames_.clear();
    pieces_.clear();
    for (const Shell<Real>& shell : body.shells) {
      if (shell.frame < 0) continue;
      pieces_.push_back(&shell);
      frames_.insert(frames_.end(), shell.sheet_frame < 0 ? 1 : 2, &shell);
    }
    const auto rows = std::ssize(frames_) * body.modes.rows();
    body.modes.trace = trace_.shape(rows, body.modes.count);
    results_ = matched_.shape(matched::traced_rows, body.modes.count);
    return scratch_;
  }

 private:
  void split(std::span<const double> radii, bool both_sides,
             std::vector<Shell<Real>>& shells) const {
    shells.clear();
    shells.reserve(body_->shells.size() + (radii.size() > body_->shells.size() ? radii.size() : 0));
    std::size_t next = 0;
    int frames = 0;
    double inner = 0;
    for (const Shell<Real>& whole : body_->shells) {
      while (inner < whole.radius) {
        const bool asked = next < radii.size() && radii[next] <= whole.radius;
        Shell<Real>& piece = shells.emplace_back(whole);
        place(piece, body_->wavenumber, inner, asked ? radii[next] : whole.radius);
        if (piece.method == Method::ladder || piece.method == Method::taylor) {
          piece.method = choose_method(piece, body_->modes);
        }
        inner = piece.radius;
        piece.covered = whole.covered && inner == whole.radius;
        if (!asked) continue;
        ++next;
        piece.frame = frames++;
        if (piece.covered && both_sides) piece.sheet_frame = frames++;
      }
    }
  }

  /// Takes the amplitudes from the surface to the last frame.
  void step_inside(const Modes<Real>& modes) const {
    using C = Split<Real>;
    const Shell<Real>& last = scratch_.body.shells.back();
    if (frames_.empty() || (frames_.back() == &last && !last.covered)) return;
    for (int i = 0; i < modes.count; ++i) {
      for (int c = modes.first_channel; c <= modes.last_channel; ++c) {
        const auto shrink = [&](int row) { return modes.state.template get<C>(row, i); };
        const int row = matched::amplitude + (modes.oblique() ? 2 * c : c);
        const auto first = results_.template get<C>(row, i);
        if (!modes.oblique()) {
          results_.set(row, i, first * shrink((3 * c) + 2));
          continue;
        }
        const auto second = results_.template get<C>(row + 1, i);
        results_.set(row, i, dot(first, shrink(4), second, shrink(10)));
        results_.set(row + 1, i, dot(first, shrink(5), second, shrink(11)));
      }
    }
  }

  const Body<Real>* body_;
  Wave wave_;
  Scratch<Real> scratch_;
  Buffer<Real> trace_, matched_;
  Rows<Real> results_;
  std::vector<const Shell<Real>*> frames_;  // The piece of each frame.
  std::vector<const Shell<Real>*> pieces_;  // That of each radius.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
