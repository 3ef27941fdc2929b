// The arguments of `spheres` and `cylinders`, as many problems.
#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "native/broadcast.hpp"

namespace cloak::python {

/// Each has one array, or three for the components r, φ and z, or none.
struct MaterialArrays {
  std::vector<InputArray> n, eps, mu;
  /// The sheets' admittances along φ and z, and then their impedances. Any may be missing.
  std::array<std::optional<InputArray>, 4> sheets;
};

class Problems {
 public:
  /// `host` is ε and μ, and `wave` is a cylinder's TM part, TE part and angle.
  Problems(bool sphere, const InputArray& radii, const MaterialArrays& materials,
           const InputArray& spectral, bool is_wavelength, const std::vector<InputArray>& host,
           const std::vector<InputArray>& wave, const ProblemColumns& setting);

  [[nodiscard]] bool sphere() const { return sphere_; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t regions() const { return radii_.regions(); }
  /// 1 if the materials leave out a conducting core, and otherwise 0.
  [[nodiscard]] std::size_t first_material() const { return first_material_; }

  /// How many points `columns` should take at a time.
  [[nodiscard]] std::size_t chunk() const;
  /// The result refers to `spare`.
  ProblemColumns columns(std::size_t first, std::size_t count,
                         std::deque<std::vector<double>>& spare) const;

  void pose(std::size_t point, Stack& stack) const;
  template <Geometry G>
  void pose(std::size_t point, Problem<G>& problem) const {
    pose(point, problem.stack);
    if (wave_.empty()) return;
    problem.incidence =
        incidence_of<G>({wave_[0].at(point), wave_[1].at(point), wave_[2].at(point).real()});
  }

 private:
  void check_regions();

  bool sphere_;
  bool is_wavelength_;
  ProblemColumns setting_;
  Operand radii_, spectral_;
  std::vector<Operand> n_, eps_, mu_, host_, wave_;
  std::array<std::optional<Operand>, 4> sheets_;
  Shape shape_;
  std::size_t size_ = 1;
  std::size_t first_material_ = 0;
  std::size_t gathered_width_ = 1;
};

}  // namespace cloak::python
