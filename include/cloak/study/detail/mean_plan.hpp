// The readings that a mean takes, and what the error of each is measured against.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cloak/study/detail/quantity_plan.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

template <Geometry G>
class MeanPlan {
  using Kind = Reading::Kind;

 public:
  explicit MeanPlan(const std::vector<Quantity>& of) : plan_(of, yardsticks(of)) {
    for (const Covering body : {Covering::cloaked, Covering::bare}) {
      const std::size_t helpers = of.size() + (body == Covering::bare ? 3 : 0);
      for (const PlacedReading& placed : plan_.readings(body).placed()) {
        columns_.insert(columns_.end(), placed.width, column_for(*placed.reading, helpers));
      }
    }
  }

  [[nodiscard]] const QuantityPlan<G>& plan() const { return plan_; }
  [[nodiscard]] std::size_t size() const { return columns_.size(); }

  /// Whether a reading is not averaged, but keeps its largest value.
  [[nodiscard]] bool keeps_largest(std::size_t i) const {
    return columns_[i].against == Against::none;
  }

  void add(const double* readings, double weight, std::span<double> means) const {
    for (std::size_t i = 0; i < size(); ++i) {
      means[i] =
          keeps_largest(i) ? std::max(means[i], readings[i]) : means[i] + (weight * readings[i]);
    }
  }

  /// One over the size to which an error in reading i is relative: its own `magnitude`, or a floor
  /// where it may vanish. It is 0 for a reading that has no error, or no value.
  [[nodiscard]] double inverse_scale(std::size_t i, std::span<const double> means,
                                     double magnitude) const {
    const auto& [against, place, share] = columns_[i];
    double floor = share;
    if (against == Against::reading) floor *= std::abs(means[place]);
    if (against == Against::root) floor *= std::sqrt(std::abs(means[place]));
    if (against == Against::coefficient) floor = std::min(1.0, std::sqrt(std::abs(means[place])));
    const double scale = std::max(magnitude, floor);
    return against != Against::none && scale > 0 && std::isfinite(means[i]) ? 1 / scale : 0;
  }

 private:
  enum class Against : std::uint8_t { none, number, reading, root, coefficient };

  struct Column {
    Against against;
    std::size_t place = 0;
    double share = 1;
  };

  /// The scattering, the extinction and the strength, of each body in use.
  static std::vector<Quantity> yardsticks(const std::vector<Quantity>& of) {
    const QuantityPlan<G> alone(of);
    std::vector<Quantity> all;
    for (const Covering body : {Covering::cloaked, Covering::bare}) {
      const ReadingSet<G>& set = alone.readings(body);
      if (body == Covering::bare && set.width() == 0) break;
      const bool amplitudes = !set.needs().angles.empty() || set.needs().coefficients;
      const auto scattering = QuantityAccess::yardstick<Quantity>(CrossSection::scattering);
      for (const Quantity& one :
           {scattering, QuantityAccess::yardstick<Quantity>(CrossSection::extinction),
            amplitudes ? QuantityAccess::strength<Quantity>() : scattering}) {
        all.push_back(body == Covering::bare ? one.bare() : one);
      }
    }
    return all;
  }

  [[nodiscard]] Column column_for(const Reading& reading, std::size_t helpers) const {
    const Column scattering{Against::reading, plan_.place_of(helpers)};
    const Column extinction{Against::reading, plan_.place_of(helpers + 1)};
    const Column faint{Against::reading, scattering.place, 1e-4};
    const std::size_t strength = plan_.place_of(helpers + 2);
    switch (reading.kind) {
      case Kind::cross_section:
      case Kind::multipoles:
        if (reading.part == int(CrossSection::backscatter)) return faint;
        return reading.part == int(CrossSection::scattering) ? scattering : extinction;
      case Kind::forward:
      case Kind::legendre:
        return scattering;
      case Kind::pattern:
        return faint;
      case Kind::blockage:
      case Kind::layer_absorption:
      case Kind::body_absorption:
      case Kind::orientation_average:
        return extinction;
      case Kind::mueller:
        return {Against::reading, strength, reading.part == 0 ? 1e-4 : 1};
      case Kind::amplitude:
        return {Against::root, strength};
      case Kind::coefficients:
        return {Against::coefficient, strength};
      case Kind::field:
        return {Against::number};
      case Kind::enhancement:
      case Kind::power:
      case Kind::source_pattern:
      case Kind::pattern_mean:
      case Kind::impedance_change:
        return {Against::number, 0, 1e-4};
      case Kind::poynting:
        return {Against::number, 0, 0.5 / vacuum_impedance};
      default:
        return {reading.kind >= Kind::regions ? Against::none : Against::number, 0, 0};
    }
  }

  QuantityPlan<G> plan_;
  std::vector<Column> columns_;
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
