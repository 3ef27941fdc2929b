// A measured material: isotropic, and known over a range of frequencies.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "cloak/core/error.hpp"
#include "cloak/medium/isotropic.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// What to do where data show gain, as measurements of a clear material often do within their
/// noise.
enum class MeasuredGain : std::uint8_t {
  refuse,  ///< Throw if such a value is used.
  ignore,  ///< Take the material as lossless there.
  keep,    ///< Use it. The scatterer must allow gain too.
};

namespace detail {

/// An end of a range that was typed in another unit may differ in its last bits.
inline bool within(Frequency f, Frequency lowest, Frequency highest) {
  return f >= lowest * (1 - 1e-14) && f <= highest * (1 + 1e-14);
}

/// One real property against frequency, between two limits.
struct Spectrum {
  std::function<double(Frequency)> at{};
  Frequency lowest{};
  Frequency highest{};
  Frequency averaged_at{};  ///< A place where unequal samples were averaged, or zero.

  [[nodiscard]] bool covers(Frequency f) const { return within(f, lowest, highest); }
};

struct SpectrumSample {
  Frequency frequency{};
  double value = 0;
};

enum class Abscissa : std::uint8_t { wavelength, frequency };

/// Joins samples by straight lines. They may come in any order, and repeats are averaged.
inline Spectrum joined(const std::vector<SpectrumSample>& samples, Abscissa abscissa) {
  const auto position = [abscissa](Frequency f) {
    return abscissa == Abscissa::frequency ? f.hertz() : -f.wavelength().metres();
  };
  if (samples.empty()) throw Error(Cause::invalid_input, "the table has no rows");
  std::vector<std::pair<double, double>> sorted;
  Spectrum spectrum{{}, samples.front().frequency, samples.front().frequency};
  for (const auto& [f, value] : samples) {
    if (f.hertz() <= 0 || !std::isfinite(f.hertz() + f.wavelength().metres() + value)) {
      throw Error(Cause::invalid_input,
                  "a table's frequencies must be positive, and all its numbers finite");
    }
    sorted.emplace_back(position(f), value);
    spectrum.lowest = std::min(spectrum.lowest, f);
    spectrum.highest = std::max(spectrum.highest, f);
  }
  if (!std::ranges::is_sorted(sorted)) std::ranges::reverse(sorted);
  if (!std::ranges::is_sorted(sorted)) std::ranges::sort(sorted);
  std::vector<double> x;
  std::vector<double> y;
  double repeats = 0;
  for (const auto& [where, value] : sorted) {
    if (x.empty() || x.back() != where) {
      x.push_back(where);
      y.push_back(value);
      repeats = 1;
    } else {
      if (value != y.back()) {
        spectrum.averaged_at =
            abscissa == Abscissa::frequency ? hertz(where) : wavelength(metres(-where));
      }
      y.back() = std::lerp(y.back(), value, 1 / ++repeats);
    }
  }
  spectrum.at = [position, x = std::move(x), y = std::move(y)](Frequency f) {
    if (x.size() == 1) return y[0];
    const double here = position(f);
    const auto i =
        static_cast<std::size_t>(std::lower_bound(x.begin() + 1, x.end() - 1, here) - x.begin());
    return std::lerp(y[i - 1], y[i], std::clamp((here - x[i - 1]) / (x[i] - x[i - 1]), 0.0, 1.0));
  };
  return spectrum;
}

/// n − jk, or ε′ − jε″, with μ′ − jμ″. Each part has its own grid, and may be absent.
struct Spectra {
  bool is_index = true;
  Spectrum real{};
  Spectrum loss{};
  Spectrum mu_real{};
  Spectrum mu_loss{};
  bool lossless_beyond_k = false;  ///< Whether `loss` is zero outside its own range.
  std::vector<std::string> warnings{};
};

/// A vacuum wavelength and its frequency, each in the unit that suits it.
inline std::string show(Frequency f) {
  const auto scaled_to = [](double value, const auto& names, double smallest) {
    std::size_t step = 0;
    for (value /= smallest; step + 1 < names.size() && value > 999.99995; value /= 1000) ++step;
    return show(value, "%.7g ") + names.at(step);
  };
  return scaled_to(f.wavelength().metres(), std::array{"nm", "um", "mm", "m"}, 1e-9) + " (" +
         scaled_to(f.hertz(), std::array{"Hz", "kHz", "MHz", "GHz", "THz"}, 1) + ")";
}

}  // namespace detail

/// Copies share their data. docs/materials.md describes the interpolation.
class Tabulated {
 public:
  struct IndexRow {
    Frequency frequency{};
    double n = 1;
    double k = 0;  ///< Positive for loss, in either convention.
  };

  struct EpsMuRow {
    Frequency frequency{};
    Complex eps{1};
    Complex mu{1};
  };

  /// n and k are linear in wavelength between the rows.
  static Tabulated index(const std::vector<IndexRow>& rows,
                         MeasuredGain gain = MeasuredGain::refuse) {
    constexpr auto abscissa = detail::Abscissa::wavelength;
    return {{.real = column(rows, abscissa, [](const auto& row) { return row.n; }),
             .loss = column(rows, abscissa, [](const auto& row) { return row.k; })},
            "the table",
            gain};
  }

  /// ε and μ are linear in frequency between the rows. `convention` is that of the rows, and need
  /// not be the scatterer's.
  static Tabulated eps_mu(const std::vector<EpsMuRow>& rows, Convention convention,
                          MeasuredGain gain = MeasuredGain::refuse) {
    constexpr auto abscissa = detail::Abscissa::frequency;
    const double sign = convention == Convention::physics ? 1 : -1;
    return {{false, column(rows, abscissa, [](const auto& row) { return row.eps.real(); }),
             column(rows, abscissa, [=](const auto& row) { return sign * row.eps.imag(); }),
             column(rows, abscissa, [](const auto& row) { return row.mu.real(); }),
             column(rows, abscissa, [=](const auto& row) { return sign * row.mu.imag(); })},
            "the table",
            gain};
  }

  /// For the file readers. Messages start with `name`.
  Tabulated(detail::Spectra spectra, std::string name, MeasuredGain gain)
      : name_(std::move(name)), gain_(gain) {
    for (std::string& warning : spectra.warnings) warning.insert(0, name_ + ": ");
    spectra_ = std::make_shared<const detail::Spectra>(std::move(spectra));
    const detail::Spectra& data = *spectra_;
    for (const auto* part : {&data.real, &data.loss, &data.mu_real, &data.mu_loss}) {
      if (!part->at || (part == &data.loss && data.lossless_beyond_k)) continue;
      lowest_ = std::max(lowest_, part->lowest);
      highest_ = std::min(highest_, part->highest);
    }
    if (lowest_ > highest_) {
      throw Error(Cause::invalid_input,
                  "its columns have no wavelength in common" + short_loss(data.real.lowest));
    }
  }

  /// The range in which every part of the data is known.
  [[nodiscard]] Frequency lowest() const { return lowest_; }
  [[nodiscard]] Frequency highest() const { return highest_; }

  /// What its file held that is not used, or that was a guess. Each starts with the file's name.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return spectra_->warnings; }

  [[nodiscard]] Material at(Frequency f, Convention convention = Convention::engineering) const {
    if (!detail::within(f, lowest_, highest_)) {
      throw Error(Cause::invalid_input, name_ + " has data from " + detail::show(highest_) +
                                            " to " + detail::show(lowest_) + ", but none at " +
                                            detail::show(f) + short_loss(f));
    }
    const detail::Spectra& data = *spectra_;
    const Complex first = value(data.real, data.loss, data.is_index ? "k" : "eps''", f);
    const Complex mu = value(data.mu_real, data.mu_loss, "mu''", f);
    if (data.is_index && first.real() < 0 && !data.mu_real.at) {
      // Its square would be a positive index, with gain in place of its loss.
      throw Error(Cause::invalid_input, name_ + " has a negative n at " + detail::show(f) +
                                            ", which needs mu too; give eps and mu");
    }
    // An index is √(εμ), also where μ is given.
    const Complex eps = data.is_index ? refractive_index(first).eps / mu : first;
    if (!std::isfinite(std::abs(eps))) {
      throw Error(Cause::singular, name_ + " gives no finite eps at " + detail::show(f));
    }
    return detail::convert(Material{eps, mu}, convention);
  }

 private:
  template <class Row, class Part>
  static detail::Spectrum column(const std::vector<Row>& rows, detail::Abscissa abscissa,
                                 const Part& part) {
    std::vector<detail::SpectrumSample> samples;
    samples.reserve(rows.size());
    for (const Row& row : rows) samples.push_back({row.frequency, part(row)});
    return detail::joined(samples, abscissa);
  }

  /// The cause and the way out, if only the loss is not known at `f`.
  [[nodiscard]] std::string short_loss(Frequency f) const {
    const detail::Spectra& data = *spectra_;
    if (!data.loss.at || data.lossless_beyond_k || !data.real.covers(f) || data.loss.covers(f))
      return "";
    const auto range = [](const detail::Spectrum& part) {
      return " from " + detail::show(part.highest) + " to " + detail::show(part.lowest);
    };
    return (data.is_index ? ". It has n" : ". It has eps'") + range(data.real) +
           (data.is_index ? ", but k only" : ", but its loss only") + range(data.loss) +
           "; set missing_k to 'zero' to take it as lossless elsewhere";
  }

  [[nodiscard]] Complex value(const detail::Spectrum& real, const detail::Spectrum& loss,
                              const char* loss_name, Frequency f) const {
    const double re = real.at ? real.at(f) : 1;
    const double lost = loss.at && loss.covers(f) ? loss.at(f) : 0;
    if (!std::isfinite(re)) {
      throw Error(Cause::singular, name_ + " gives no finite real index at " + detail::show(f));
    }
    if (lost < 0 && gain_ == MeasuredGain::refuse) {
      throw Error(Cause::gain, name_ + " has a negative " + loss_name + " of " +
                                   detail::show(lost, "%.4g") + " at " + detail::show(f) +
                                   ", which is gain. If that is noise in the data, set its gain to "
                                   "'ignore'; if it is real, to 'keep', with allow_gain. A table "
                                   "that writes loss as negative needs loss_sign 'negative'");
    }
    return {re, lost == 0 || (lost < 0 && gain_ == MeasuredGain::ignore) ? 0 : -lost};
  }

  std::shared_ptr<const detail::Spectra> spectra_;
  std::string name_;
  MeasuredGain gain_;
  Frequency lowest_;
  Frequency highest_ = hertz(std::numeric_limits<double>::infinity());
};

}  // namespace cloak

CLOAK_END_PRECISE_MATH
