// Builds n and k, or ε and μ, from the columns of a table.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cloak/io/detail/table/unread_columns.hpp"
#include "cloak/medium/dispersion.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail {

class TableSpectra {
 public:
  static Spectra of(const std::vector<NumericBlock>& blocks, const MaterialFileOptions& options,
                    Warnings warnings) {
    TableSpectra table(options, std::move(warnings));
    for (const NumericBlock& block : blocks) table.collect(block);
    table.choose_form();
    for (const NumericBlock& block : blocks)
      check_unread_columns(block, table.open_parts(), table.unused_);
    return table.finish();
  }

 private:
  /// One part of one property, as the table has it.
  struct Series {
    const NumericBlock* block = nullptr;
    const ColumnValues* values = nullptr;
    Part part = Part::real;

    [[nodiscard]] const std::string& heading() const { return values->column.heading; }
    [[nodiscard]] std::vector<SpectrumSample> samples() const {
      const auto& numbers = part == values->column.part ? values->real : values->imaginary;
      std::vector<SpectrumSample> found;
      for (std::size_t row = 0; row < numbers.size(); ++row) {
        if (!std::isnan(values->real[row]))
          found.push_back({block->frequencies[row], numbers[row]});
      }
      return found;
    }
  };

  /// Of each part the first series is used, and the others must agree with it.
  struct Parts {
    std::vector<Series> real{};
    std::vector<Series> loss{};
  };

  TableSpectra(const MaterialFileOptions& options, Warnings warnings)
      : options_(&options), warnings_(std::move(warnings)) {}

  void collect(const NumericBlock& block) {
    for (const ColumnValues& values : block.columns) {
      const Column& column = values.column;
      if (!column.is_data()) continue;
      Parts* parts = column.property == Property::index ? &index_ : &eps_;
      if (column.property == Property::mu) parts = &mu_;
      add(column.part == Part::real ? parts->real : parts->loss, {&block, &values, column.part});
      if (!values.imaginary.empty()) add(parts->loss, {&block, &values, Part::imaginary});
    }
  }

  [[noreturn]] static void refuse_repeat(const Series& second, const Series& first) {
    throw Error(Cause::invalid_input,
                quote(second.heading()) + " repeats " + quote(first.heading()) +
                    "; keep one material in a file, choose one by its title with select, or name "
                    "all columns in columns, with - for one to skip");
  }

  static void add(std::vector<Series>& list, const Series& series) {
    if (!list.empty() && (list[0].block != series.block || list.size() > 3))
      refuse_repeat(series, list[0]);
    list.push_back(series);
    // A conductivity may be only the static share of the loss.
    if (list[0].part == Part::conductivity) std::swap(list.front(), list.back());
  }

  /// Where a table has both n and ε, the one with its loss serves. n and k say nothing of μ.
  void choose_form() {
    if (index_.real.empty() || eps_.real.empty()) {
      is_index_ = !index_.real.empty();
    } else {
      is_index_ = index_.loss.empty() == eps_.loss.empty() ? mu_.real.empty() : eps_.loss.empty();
    }
    for (const Parts* parts : {&index_, &eps_, &mu_}) {
      if (parts->loss.empty() || !parts->real.empty()) continue;
      if (parts == &mu_ || main().real.empty() || main().loss.empty()) {
        throw Error(Cause::invalid_input, "it has " + quote(parts->loss[0].heading()) +
                                              " but not the real part that goes with it");
      }
    }
    const Parts& other = is_index_ ? eps_ : index_;
    for (const auto* list : {&other.real, &other.loss}) {
      for (const Series& series : *list) note_unused(series);
    }
  }

  void note_unused(const Series& series) {
    if (std::ranges::find(unused_, series.heading()) == unused_.end())
      unused_.push_back(series.heading());
  }

  [[nodiscard]] const Parts& main() const { return is_index_ ? index_ : eps_; }

  /// A column of ones for μ only says that there is none.
  [[nodiscard]] bool is_magnetic() const {
    return !mu_.real.empty() &&
           std::ranges::any_of(mu_.real[0].values->real, [](double mu) { return mu != 1; });
  }

  [[nodiscard]] OpenParts open_parts() const {
    return {is_index_, main().real.empty(), main().loss.empty(),
            mu_.real.empty() || mu_.loss.empty(), is_magnetic() && mu_.loss.empty()};
  }

  Spectra finish() {
    if (main().real.empty() && mu_.real.empty())
      throw Error(Cause::invalid_input, "it has no values");
    Spectra result{is_index_};
    fill(main(), result.real, result.loss);
    fill(mu_, result.mu_real, result.mu_loss);
    warn_of_guesses();
    if (!unused_.empty()) {
      warnings_.push_back((unused_.size() == 1 ? "the column " : "the columns ") +
                          listed(unused_, max_table_columns) +
                          (unused_.size() == 1 ? " is not used" : " are not used"));
    }
    result.warnings = std::move(warnings_);
    return result;
  }

  void warn_of_guesses() {
    if (is_index_ || eps_.loss.empty()) return;
    const Series& loss = eps_.loss[0];
    if (loss.part == Part::conductivity && loss.values->column.unit.empty()) {
      warnings_.push_back("the column " + quote(loss.heading()) +
                          " has no unit, and is taken as a conductivity in S/m");
    }
    if (loss.part == Part::tangent && open_parts().mu_loss &&
        !has_word(loss.heading(), "e eps d dielectric electric") &&
        loss.block == mu_.real[0].block && loss.values > mu_.real[0].values) {
      warnings_.push_back(
          "the column " + quote(loss.heading()) +
          " is taken as the loss of eps; if it is that of mu, name it 'tan delta mu'");
    }
  }

  [[nodiscard]] Abscissa abscissa() const {
    return is_index_ ? Abscissa::wavelength : Abscissa::frequency;
  }

  void fill(const Parts& parts, Spectrum& real, Spectrum& loss) {
    if (parts.real.empty()) return;
    real = joined(parts.real[0].samples(), abscissa());
    for (const Series& second : std::span(parts.real).subspan(1)) {
      if (compare(second, joined(second.samples(), abscissa()), real, 1e-3) != 0)
        refuse_repeat(second, parts.real[0]);
      note_unused(second);
    }
    if (parts.loss.empty()) return;
    loss = loss_of(parts.loss[0], real, sign_of(parts.loss[0]));
    for (const Series& second : std::span(parts.loss).subspan(1)) {
      check_second_loss(second, parts.loss[0],
                        compare(second, loss_of(second, real, 1), loss, 0.1));
    }
  }

  /// 0 if the two agree in size at most of the series' rows. Otherwise 1 if the second is mostly
  /// the greater, and −1 if not.
  static int compare(const Series& series, const Spectrum& second, const Spectrum& first,
                     double tolerance) {
    std::size_t rows = 0;
    std::size_t greater = 0;
    std::size_t smaller = 0;
    for (const SpectrumSample& sample : series.samples()) {
      const double a = std::abs(first.at(sample.frequency));
      const double b = std::abs(second.at(sample.frequency));
      ++rows;
      if (std::abs(a - b) > tolerance * std::max(a, b)) ++(b > a ? greater : smaller);
    }
    if (2 * (greater + smaller) <= rows) return 0;
    return greater > smaller ? 1 : -1;
  }

  /// Instruments write one loss in several forms. One that disagrees is something else.
  void check_second_loss(const Series& second, const Series& first, int comparison) {
    if (comparison == 0) {
      note_unused(second);
      return;
    }
    const auto form = [](Part part) { return part == Part::imaginary ? Part::loss : part; };
    if (form(second.part) == form(first.part)) refuse_repeat(second, first);
    const std::string clash =
        "the column " + quote(second.heading()) + " disagrees with " + quote(first.heading());
    const bool more_loss =
        second.part == Part::conductivity && comparison > 0 && !second.values->column.unit.empty();
    if (more_loss || (second.part != Part::conductivity && open_parts().mu_loss)) {
      throw Error(Cause::invalid_input,
                  clash +
                      (more_loss ? ", and could be a loss to add to it"
                                 : ", and one of them could be the loss of mu") +
                      "; name all columns in columns, with - for one to skip");
    }
    warnings_.push_back(clash + ", and is not used");
  }

  [[nodiscard]] double sign_of(const Series& loss) const {
    if (loss.part == Part::conductivity) return 1;
    if (options_->loss_sign != LossSign::automatic)
      return options_->loss_sign == LossSign::positive ? 1 : -1;
    if (loss.part != Part::imaginary) return 1;
    const std::vector<SpectrumSample> samples = loss.samples();
    const auto any = [&](double sign) {
      return std::ranges::any_of(samples,
                                 [sign](const SpectrumSample& s) { return sign * s.value > 0; });
    };
    if ((any(1) && any(-1)) || options_->gain == MeasuredGain::keep) {
      throw Error(Cause::invalid_input,
                  "the column " + quote(loss.heading()) +
                      " may hold gain, so its convention cannot be told; set loss_sign to "
                      "'negative' for exp(+jwt) or to 'positive' for exp(-iwt)");
    }
    return any(-1) ? -1 : 1;
  }

  [[nodiscard]] Spectrum loss_of(const Series& given, const Spectrum& real, double sign) const {
    std::vector<SpectrumSample> samples = given.samples();
    for (auto& [f, value] : samples)
      value *= given.part == Part::tangent ? sign * real.at(f) : sign;
    Spectrum loss = joined(samples, abscissa());
    // σ is far nearer to a straight line than σ/ω is.
    if (given.part == Part::conductivity) {
      loss.at = [sigma = std::move(loss.at)](Frequency f) {
        return -Conductivity{sigma(f)}.at(f).imag();
      };
    }
    return loss;
  }

  const MaterialFileOptions* options_;
  Warnings warnings_;
  Parts index_;
  Parts eps_;
  Parts mu_;
  bool is_index_ = true;
  Words unused_;  // Headings.
};

}  // namespace cloak::detail

CLOAK_END_PRECISE_MATH
