// A sheet that was measured or simulated over a range of frequencies.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "cloak/core/admittance.hpp"
#include "cloak/medium/tabulated.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// What the rows give is linear in frequency between them. `convention` is that of the rows, and
/// need not be the scatterer's. Copies share their data.
class TabulatedSheet {
 public:
  struct Row {
    Frequency frequency{};
    Complex value{};
  };

  /// In ohms.
  static TabulatedSheet impedance(const std::vector<Row>& rows,
                                  Convention convention = Convention::engineering) {
    return {rows, convention, true};
  }
  /// In siemens.
  static TabulatedSheet admittance(const std::vector<Row>& rows,
                                   Convention convention = Convention::engineering) {
    return {rows, convention, false};
  }

  [[nodiscard]] Frequency lowest() const { return parts_->real.lowest; }
  [[nodiscard]] Frequency highest() const { return parts_->real.highest; }

  [[nodiscard]] Admittance at(Frequency f, Convention convention = Convention::engineering) const {
    if (!parts_->real.covers(f)) {
      throw Error(Cause::invalid_input,
                  "the sheet's table has data from " + detail::show(lowest()) + " to " +
                      detail::show(highest()) + ", but none at " + detail::show(f));
    }
    const Complex value =
        detail::convert(Complex(parts_->real.at(f), parts_->imaginary.at(f)), convention);
    return Admittance(in_ohms_ ? detail::reciprocal(value) : value);
  }

 private:
  struct Parts {
    detail::Spectrum real;
    detail::Spectrum imaginary;
  };

  TabulatedSheet(const std::vector<Row>& rows, Convention convention, bool in_ohms)
      : in_ohms_(in_ohms) {
    const auto column = [&](bool real) {
      std::vector<detail::SpectrumSample> samples;
      samples.reserve(rows.size());
      for (const auto& [f, value] : rows) {
        samples.push_back({f, real ? value.real() : detail::convert(value, convention).imag()});
      }
      detail::Spectrum part = detail::joined(samples, detail::Abscissa::frequency);
      if (part.averaged_at.hertz() == 0) return part;
      throw Error(Cause::invalid_input, "the sheet's table has two values at " +
                                            detail::show(part.averaged_at) + "; keep one");
    };
    parts_ = std::make_shared<const Parts>(Parts{column(true), column(false)});
  }

  std::shared_ptr<const Parts> parts_;
  bool in_ohms_;
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
