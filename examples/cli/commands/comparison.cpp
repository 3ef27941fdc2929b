#include "commands/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cloak::cli {

Comparison::Comparison(const Job& job, const std::vector<double>& start,
                       const std::vector<double>& best)
    : design_(&job.design), block_(&job.design.optimize), values_(best) {
  const auto read = [&](const std::vector<double>& values, const Quantity& of) {
    const auto at = [&](std::size_t wave, DesignPoint& point) {
      point.values = values;
      set_wave(wave, point);
    };
    return DesignPoints{block_->over.size(), at}.columns(*design_, {of},
                                                         {.threads = job.request.threads})[0];
  };
  const Quantity& of = block_->of.quantity;
  best_ = read(best, of);
  if (!start.empty()) start_ = read(start, of);
  if (design_->is_covered() && !of.uses_bare()) bare_ = read(best, of.bare());
  // The bare body has no layer to absorb in.
  if (std::ranges::all_of(bare_, [](double value) { return std::isnan(value); })) bare_.clear();
}

void Comparison::set_wave(std::size_t wave, DesignPoint& point) const {
  const auto take = [&wave](const auto& list, auto& part) {
    if (list.empty()) return;
    part = list[wave % list.size()];
    wave /= list.size();
  };
  take(block_->over.frequencies, point.frequency);
  take(block_->over.thetas, point.theta);
  take(block_->over.polarizations, point.polarization);
}

std::string Comparison::case_name(std::size_t index) const {
  const std::size_t each = block_->of.quantity.size();
  DesignPoint point;
  set_wave(index / each, point);
  std::string name;
  const auto add = [&name](const std::string& part) { name += (name.empty() ? "" : ", ") + part; };
  if (point.polarization) add(describe(*point.polarization));
  if (point.theta) add("theta " + readable(point.theta->degrees()) + "°");
  if (point.frequency) add(describe(*design_, *point.frequency, block_->over.by_wavelength));
  if (block_->of.along != Along::nothing) add(block_->of.place(index % each));
  return name.empty() ? block_->of.name : name;
}

bool Comparison::is_worse_than_bare(std::size_t index) const {
  if (bare_.empty()) return false;
  const double excess = (best_[index] - bare_[index]) * (block_->goal == Goal::minimize ? 1 : -1);
  return excess > 1e-6 * std::abs(bare_[index]);
}

double Comparison::combined(const std::vector<double>& values) const {
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  if (block_->over.combine == Combine::mean || std::isnan(sum))
    return sum / static_cast<double>(values.size());
  return block_->goal == Goal::minimize ? std::ranges::max(values) : std::ranges::min(values);
}

void Comparison::write(Json& json) const {
  const NamedQuantity& of = block_->of;
  const Wave& wave = design_->wave;
  if (!start_.empty()) json.entry("start", combined(start_));
  if (!bare_.empty()) json.entry("bare", combined(bare_));
  json.key("cases").list([&] {
    for (std::size_t i = 0; i < best_.size(); ++i) {
      DesignPoint point;
      set_wave(i / of.quantity.size(), point);
      json.object([&] {
        json.entry("frequency",
                   (point.frequency ? *point.frequency : wave.frequency({values_})).hertz());
        if (!design_->scope.sphere) {
          json.entry("theta", point.theta ? point.theta->degrees() : wave.theta({values_}));
          json.entry("polarization",
                     describe(point.polarization.value_or(wave.polarization({values_}))));
        }
        if (of.along != Along::nothing)
          json.entry("at", of.places[i % of.quantity.size() / (of.is_vector() ? 3 : 1)]);
        if (!start_.empty()) json.entry("start", start_[i]);
        if (!bare_.empty()) json.entry("bare", bare_[i]);
        json.entry("best", best_[i]);
      });
    }
  });
}

void Comparison::write(const plot::Unit& unit, std::ostream& out) const {
  constexpr std::size_t most_rows = 48;
  Table table;
  const auto row = [&](std::string name, const auto& cell, const char* remark) {
    std::vector<std::string> cells{std::move(name)};
    for (const auto* column : {&start_, &bare_, &best_}) {
      if (!column->empty()) cells.push_back(cell(*column));
    }
    if (remark) cells.emplace_back(remark);
    table.row(std::move(cells));
  };
  const auto heading = [&](const std::vector<double>& column) {
    if (&column == &best_) return unit.label("best");
    return unit.label(&column == &start_ ? "start" : "bare");
  };
  row(block_->tolerance ? "without errors" : "", heading, nullptr);
  const std::size_t stride = (best_.size() + most_rows - 1) / most_rows;
  std::size_t worse = 0;
  for (std::size_t i = 0; i < best_.size(); ++i) {
    worse += is_worse_than_bare(i) ? 1 : 0;
    if (i % stride != 0) continue;
    row(
        case_name(i),
        [&](const std::vector<double>& column) { return readable(unit.of(column[i]), 4); },
        is_worse_than_bare(i) ? "worse than bare" : nullptr);
  }
  if (best_.size() > 1) {
    row(
        block_->over.combine == Combine::worst ? "worst" : "mean",
        [&](const std::vector<double>& column) { return readable(unit.of(combined(column)), 4); },
        nullptr);
  }
  out << table;
  if (stride == 1) return;
  out << "(one in " << stride << " of " << counted(best_.size(), "case");
  if (!bare_.empty()) out << ", of which " << worse << " are worse than bare";
  out << "; --json gives them all)\n";
}

}  // namespace cloak::cli
