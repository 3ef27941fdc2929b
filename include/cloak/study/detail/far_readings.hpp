// Takes each reading of a far field from its row of numbers.
#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <numbers>
#include <span>

#include "cloak/study/detail/far_table.hpp"
#include "cloak/study/detail/legendre_moments.hpp"
#include "cloak/study/detail/quantity_node.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <Geometry G>
class FarReader {
  static constexpr bool sphere = G::dimensions == 3;
  using Kind = Reading::Kind;
  using Slot = typename FarTable<G>::Slot;

 public:
  FarTable<G> table;

  /// Writes the reading's values to `out`.
  void read(const PlacedReading& placed, std::size_t row, double* out) {
    const Reading& reading = *placed.reading;
    const std::span<const double> far = table.numbers(row);
    switch (reading.kind) {
      case Kind::cross_section:
        *out = far[reading.part];
        break;
      case Kind::shadow:
        *out = far[Slot::shadow];
        break;
      case Kind::wavelength:
        *out = far[Slot::wavelength];
        break;
      case Kind::strength:
        *out = far[Slot::scattering] / unit(row) / (sphere ? 2 : 1);
        break;
      case Kind::forward:
        *out = far[Slot::asymmetry] * far[Slot::scattering];
        break;
      case Kind::blockage:  // The optical theorem gives the real part with all its digits.
        out[0] = far[Slot::extinction] / 2;
        out[1] = -table.amplitudes(row, 0)[placed.first_angle].imag() * unit(row) / 2;
        break;
      case Kind::multipoles:
        for (int n = reading.first; n <= reading.last; ++n) *out++ = multipole(reading, row, n);
        break;
      case Kind::legendre:
        legendre_.compute(table.coefficients(row, 0), table.coefficients(row, 1),
                          {out, placed.width});
        for (std::size_t l = 0; l < placed.width; ++l) out[l] *= far[Slot::scattering];
        break;
      case Kind::coefficients:
        for (int n = reading.first; n <= reading.last; ++n) {
          put_complex(coefficient(row, reading.part % 2, n), out);
        }
        break;
      default:
        read_angles(placed, row, out);
    }
  }

 private:
  double unit(std::size_t row) {
    return area_unit(table.numbers(row)[Slot::wavenumber], G::dimensions - 2);
  }

  Complex coefficient(std::size_t row, int part, int n) {
    return table.coefficients(row,
                              part)[static_cast<std::size_t>(sphere ? n - 1 : n + table.orders())];
  }

  double multipole(const Reading& reading, std::size_t row, int n) {
    double scattered = 0;
    double removed = 0;
    if constexpr (sphere) {
      for (int part = 0; part < 2; ++part) {
        if (reading.type == (part == 0 ? MultipoleType::magnetic : MultipoleType::electric))
          continue;
        scattered += ((2 * n) + 1) * std::norm(coefficient(row, part, n));
        removed += ((2 * n) + 1) * coefficient(row, part, n).real();
      }
    } else {
      for (int order = -n; order <= n; order += std::max(2 * n, 1)) {
        scattered += std::norm(coefficient(row, 0, order)) + std::norm(coefficient(row, 1, order));
        removed -= coefficient(row, 0, order).real();
      }
    }
    // A lossless body's difference would be only rounding.
    if (table.numbers(row)[Slot::absorption] == 0) removed = scattered;
    const auto of = static_cast<CrossSection>(reading.part);
    if (of == CrossSection::scattering) return unit(row) * scattered;
    return unit(row) * (of == CrossSection::extinction ? removed : removed - scattered);
  }

  void read_angles(const PlacedReading& placed, std::size_t row, double* out) {
    const Reading& reading = *placed.reading;
    const std::span<const double> far = table.numbers(row);
    const Complex* first = table.amplitudes(row, 0) + placed.first_angle;
    const Complex* second = table.amplitudes(row, 1) + placed.first_angle;
    const double scale = sphere ? 2 * unit(row) : unit(row) / far[Slot::sine];
    for (std::size_t k = 0; k < reading.angles.size(); ++k) {
      if (reading.kind == Kind::amplitude) {
        put_complex(reading.part % 2 == 0 ? first[k] : second[k], out);
      } else if (reading.kind == Kind::pattern) {
        *out++ = pattern(static_cast<PatternPart>(reading.part), scale * std::norm(first[k]),
                         scale * std::norm(second[k]));
      } else {
        *out++ = mueller(static_cast<MuellerElement>(reading.part), first[k], second[k],
                         far[Slot::physics]);
      }
    }
  }

  static double pattern(PatternPart part, double first, double second) {
    if (part == PatternPart::total) return (first + second) / (sphere ? 2 : 1);
    return part == PatternPart::co || part == PatternPart::h_plane ? first : second;
  }

  static double mueller(MuellerElement element, Complex s1, Complex s2, double physics) {
    switch (element) {
      case MuellerElement::s11:
        return (std::norm(s2) + std::norm(s1)) / 2;
      case MuellerElement::s12:
        return (std::norm(s2) - std::norm(s1)) / 2;
      case MuellerElement::s33:
        return (s2.real() * s1.real()) + (s2.imag() * s1.imag());
      default:
        return physics * ((s2.imag() * s1.real()) - (s2.real() * s1.imag()));
    }
  }

  LegendreMoments<double> legendre_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
