// Far fields as rows of plain numbers, whether they come from packs, a response or a derivative.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "cloak/core/columns.hpp"
#include "cloak/response/solve.hpp"
#include "cloak/study/problem.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

/// What the readings of a far field need beside the cross sections.
struct FarNeeds {
  std::vector<Angle> angles{};
  int orders = 0;  ///< The highest one whose coefficients are read.
  bool coefficients = false;
  bool every_order = false;
  bool asymmetry = false;
  bool conditions = false;  ///< Those of the stack and the wave.
};

template <Geometry G>
class FarTable {
  static constexpr bool sphere = G::dimensions == 3;

 public:
  /// The real numbers with which a row begins. The first four are in the order of `CrossSection`.
  struct Slot {
    static constexpr std::size_t scattering = 0, extinction = 1, absorption = 2, backscatter = 3,
                                 asymmetry = 4, wavenumber = 5, sine = 6, shadow = 7,
                                 wavelength = 8, physics = 9, count = 10;
  };

  /// The contents are left over from earlier use.
  void shape(std::size_t rows, const FarNeeds& needs, int orders) {
    needs_ = &needs;
    orders_ = orders;
    series_ = static_cast<std::size_t>(sphere ? orders : (2 * orders) + 1);
    if (!needs.coefficients) series_ = 0;
    stride_ = (Slot::count / 2) + (2 * needs.angles.size()) + (2 * series_);
    if (cells_.size() < rows * stride_) cells_.resize(rows * stride_);
  }

  [[nodiscard]] int orders() const { return orders_; }

  [[nodiscard]] std::span<double> numbers(std::size_t row) {
    return {reinterpret_cast<double*>(&cells_[row * stride_]), 2 * stride_};
  }

  /// Part 0 is S₁ or co, and part 1 S₂ or cross.
  [[nodiscard]] Complex* amplitudes(std::size_t row, int part) {
    return cells_.data() + (row * stride_) + (Slot::count / 2) + (part * needs_->angles.size());
  }

  /// Part 0 is aₙ or cₙ, and part 1 bₙ or dₙ. They begin at order 1, or at −`orders`.
  [[nodiscard]] std::span<Complex> coefficients(std::size_t row, int part) {
    return {amplitudes(row, 2) + (part * series_), series_};
  }

  /// Lets a batch write the rows.
  void aim(OutputColumns& out) {
    const auto stride = static_cast<std::ptrdiff_t>(stride_);
    const auto real = [&](std::size_t slot) {
      return OutputColumn<double>(&numbers(0)[slot], 2 * stride);
    };
    ResultColumns& results = out.results;
    results = {real(Slot::scattering), real(Slot::extinction), real(Slot::absorption),
               real(Slot::backscatter)};
    if (needs_->asymmetry) results.asymmetry = real(Slot::asymmetry);
    out.angles = needs_->angles;
    if (!out.angles.empty()) {
      (sphere ? results.s1 : results.co) = OutputColumn<Complex>(amplitudes(0, 0), stride);
      (sphere ? results.s2 : results.cross) = OutputColumn<Complex>(amplitudes(0, 1), stride);
    }
    if (!needs_->coefficients) return;
    CoefficientColumns& series = out.coefficients;
    series.orders = orders_;
    (sphere ? series.a : series.co) = OutputColumn<Complex>(coefficients(0, 0).data(), stride);
    (sphere ? series.b : series.cross) = OutputColumn<Complex>(coefficients(0, 1).data(), stride);
  }

  void set_conditions(std::size_t row, const Stack& stack,
                      [[maybe_unused]] const typename G::Incidence& incidence) {
    if (!needs_->conditions || stack.regions.empty()) return;
    const std::span<double> out = numbers(row);
    out[Slot::wavenumber] = host_wavenumber(stack);
    out[Slot::sine] = 1;
    if constexpr (!sphere) out[Slot::sine] = sin_cos(incidence.theta).first;
    out[Slot::shadow] = G::shadow(stack.regions.back().radius);
    out[Slot::wavelength] = stack.frequency.wavelength().metres();
    out[Slot::physics] = stack.convention == Convention::physics ? 1 : -1;
  }

  /// `source` is a response, or its derivative.
  template <class Source>
  void set_results(std::size_t row, const Source& source) {
    const std::span<double> out = numbers(row);
    const CrossSections all = source.cross_sections();
    out[Slot::scattering] = all.scattering;
    out[Slot::extinction] = all.extinction;
    out[Slot::absorption] = all.absorption;
    out[Slot::backscatter] = all.backscatter;
    if constexpr (sphere) out[Slot::asymmetry] = needs_->asymmetry ? source.asymmetry() : 0;
    for (std::size_t k = 0; k < needs_->angles.size(); ++k) {
      const auto [first, second] = source.amplitude(needs_->angles[k]);
      amplitudes(row, 0)[k] = first;
      amplitudes(row, 1)[k] = second;
    }
    const auto& series = source.coefficients();
    for (std::size_t k = 0; k < series_; ++k) {
      if constexpr (sphere) {
        coefficients(row, 0)[k] = series.a(static_cast<int>(k) + 1);
        coefficients(row, 1)[k] = series.b(static_cast<int>(k) + 1);
      } else {
        coefficients(row, 0)[k] = series.co(static_cast<int>(k) - orders_);
        coefficients(row, 1)[k] = series.cross(static_cast<int>(k) - orders_);
      }
    }
  }

  static double host_wavenumber(const Stack& stack) {
    return stack.frequency.wavenumber() * std::sqrt(stack.host.eps * stack.host.mu);
  }

  /// The size parameter, or 0 for a stack that the solver will refuse for it.
  static double size_of(const Stack& stack) {
    if (stack.regions.empty()) return 0;
    const double size = host_wavenumber(stack) * stack.regions.back().radius.metres();
    return size > 0 && size <= limits::max_size_parameter ? size : 0;
  }

 private:
  const FarNeeds* needs_ = nullptr;
  int orders_ = 0;
  std::size_t series_ = 0;
  std::size_t stride_ = 0;
  std::vector<Complex> cells_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
