// Reads a plain table of n and k, or of ε and μ. docs/materials.md lists the forms.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cloak/io/table_layout.hpp"
#include "cloak/medium/tabulated.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak {

/// The sign that loss has in a table's k and imaginary parts.
enum class LossSign : std::uint8_t {
  automatic,  ///< Positive in k, ε″ and tan δ. In Im ε, the one sign that the column has.
  positive,
  negative,
};

/// What a material file does not say for itself. All but `gain` are for plain tables only.
struct MaterialFileOptions {
  std::string unit{};     ///< Of the wavelengths or frequencies, such as "nm" or "GHz".
  std::string columns{};  ///< Replaces the header, such as "wavelength (nm), n, -, k".
  LossSign loss_sign = LossSign::automatic;
  MeasuredGain gain = MeasuredGain::refuse;
};

namespace detail {

/// One part of one property, as the table has it.
struct Series {
  std::string heading{};
  Part part = Part::real;
  const TableBlock* block = nullptr;
  std::size_t column = 0;
  std::vector<SpectrumSample> samples{};
};

class TableValues {
 public:
  TableValues(const std::vector<TableBlock>& blocks, MaterialFileOptions options)
      : options_(std::move(options)) {
    DecimalMark decimal;
    for (const TableBlock& block : blocks) {
      for (const TableRow& row : block.rows) {
        const auto cells = reading(line_name(row.line), [&] { return cells_of(block, row); });
        for (std::size_t i = 0; i < cells.size(); ++i) {
          if (block.columns[i].property != Property::unknown) decimal.see(cells[i]);
        }
      }
    }
    mark_ = decimal.mark();
    for (const TableBlock& block : blocks) read(block);
  }

  [[nodiscard]] Spectra spectra() const {
    const auto has = [&](Property p) { return !series(p, false).samples.empty(); };
    // Where a table has both forms, n and k say nothing of μ.
    const bool is_index = has(Property::index) && !(has(Property::eps) && has(Property::mu));
    const Property main = is_index ? Property::index : Property::eps;
    for (const Property property : {Property::index, Property::eps, Property::mu}) {
      const Series& loss = series(property, true);
      if (loss.samples.empty() || has(property)) continue;
      if (property == Property::mu || !has(main) || series(main, true).samples.empty()) {
        throw Error(Cause::invalid_input,
                    "it has " + quote(loss.heading) + " but not the real part that goes with it");
      }
    }
    if (!doubtful_.empty() && series(main, true).samples.empty()) refuse_column(doubtful_);
    const Abscissa abscissa = is_index ? Abscissa::wavelength : Abscissa::frequency;
    Spectra result{is_index};
    if (has(main)) fill(main, abscissa, result.real, result.loss);
    if (has(Property::mu)) fill(Property::mu, abscissa, result.mu_real, result.mu_loss);
    if (!has(main) && !has(Property::mu)) throw Error(Cause::invalid_input, "it has no values");
    return result;
  }

 private:
  static std::size_t slot(Property property, bool loss) {
    return (2 * (static_cast<std::size_t>(property) - 2)) + (loss ? 1 : 0);
  }
  [[nodiscard]] const Series& series(Property property, bool loss) const {
    return series_.at(slot(property, loss));
  }

  static std::vector<std::string> cells_of(const TableBlock& block, const TableRow& row) {
    std::vector<std::string> cells = split_cells(row.text, block.separator);
    const std::size_t width = block.columns.size();
    // Between blanks, nothing shows which cell is missing.
    if (cells.size() > width || (cells.size() < width && block.separator == ' ')) {
      throw Error(Cause::invalid_input,
                  "it has " + std::to_string(cells.size()) + " cells, but the header names " +
                      std::to_string(width) + " columns" +
                      (block.separator == ',' ? "; decimal commas need semicolons or tabs" : ""));
    }
    cells.resize(width);
    return cells;
  }

  [[noreturn]] static void refuse_column(std::string_view heading) {
    throw Error(Cause::invalid_input,
                "the column " + quote(heading) +
                    " is none of n, k, eps', eps'', mu', mu'' and tan delta; rename it, or name "
                    "all columns in columns, with - for one to skip");
  }

  /// Skipping a column that holds the loss or μ would give a wrong material without a word.
  void note_unknown(const Column& column, std::string_view cell) {
    const std::string name = lower_case(column.heading);
    if (!is_number(cell) || name.empty() || is_among(name, "- # no no. nr row id point")) return;
    for (const std::string& word : heading_words(name)) {
      if (is_among(word, "mu mu' mu'' u' u'' permeability magnetic")) refuse_column(column.heading);
    }
    doubtful_ = column.heading;
  }

  [[nodiscard]] Frequency frequency_in(const Column& axis, std::string_view cell) {
    const std::string plain = with_decimal_point(cell, mark_);
    std::string_view rest = plain;
    const auto number = take_decimal(rest);
    rest = trimmed(rest);
    if (!number || (!rest.empty() && !find_axis_unit(rest))) {
      refuse_text(cell, "a wavelength or a frequency");
    }
    if (&axis != unit_.axis || rest != unit_.in_cell)
      unit_ = {&axis, std::string(rest), unit_of(axis, rest)};
    const Frequency f = unit_.unit.of(*number);
    if (f.hertz() <= 0 || !std::isfinite(f.hertz() + f.wavelength().metres())) {
      refuse_text(cell, "a positive wavelength or frequency");
    }
    return f;
  }

  [[nodiscard]] AxisUnit unit_of(const Column& axis, std::string_view in_cell) const {
    const std::string_view own = in_cell.empty() ? axis.unit : in_cell;
    const std::string_view name = options_.unit.empty() ? own : trimmed(options_.unit);
    const auto unit = find_axis_unit(name);
    if (!unit) {
      throw Error(Cause::invalid_input,
                  "the column " + quote(axis.heading) +
                      (name.empty() ? " has no unit" : " has the unknown unit " + quote(name)) +
                      "; write it as in 'wavelength (nm)' or 'frequency (GHz)', or give it as "
                      "unit. Units are nm to m, Hz to THz, eV and cm-1, in that letter case");
    }
    const auto stated = find_axis_unit(own);
    const std::string word = lower_case(heading_words(axis.heading).at(0));
    if ((stated && *stated != *unit) ||
        is_among(word, unit->is_wavelength ? frequency_names : wavelength_names)) {
      throw Error(Cause::invalid_input,
                  "the column " + quote(axis.heading) + " cannot be in " + quote(name));
    }
    return *unit;
  }

  void read(const TableBlock& block) {
    // Of several axes, such as wavelength and energy, the first with a unit serves.
    const auto rank = [](const Column& c) {
      return c.property == Property::axis ? 1 + (find_axis_unit(c.unit) ? 1 : 0) : 0;
    };
    const auto by_rank = [&](const Column& a, const Column& b) { return rank(a) < rank(b); };
    const auto axis = std::ranges::max_element(block.columns, by_rank);
    for (const TableRow& row : block.rows) {
      reading(line_name(row.line), [&] {
        const std::vector<std::string> cells = cells_of(block, row);
        const auto place = static_cast<std::size_t>(axis - block.columns.begin());
        const Frequency f = frequency_in(*axis, cells[place]);
        for (std::size_t i = 0; i < cells.size(); ++i) {
          if (!cells[i].empty()) read_cell(block, i, f, cells[i]);
        }
      });
    }
    for (const Column& column : block.columns) {
      if (column.property > Property::axis &&
          series(column.property, column.part != Part::real).samples.empty()) {
        throw Error(Cause::invalid_input, "the column " + quote(column.heading) + " is empty");
      }
    }
  }

  void read_cell(const TableBlock& block, std::size_t i, Frequency f, std::string_view cell) {
    const Column& column = block.columns[i];
    if (column.property == Property::unknown) note_unknown(column, cell);
    if (column.property <= Property::axis) return;
    const std::string plain = with_decimal_point(cell, mark_);
    const auto add = [&](Part part, double value) {
      Series& to = series_.at(slot(column.property, part != Part::real));
      if (to.block == nullptr) to = {column.heading, part, &block, i};
      if (to.block == &block && to.column == i) {
        to.samples.push_back({f, value});
      } else if (to.block != &block || (part == Part::tangent) == (to.part == Part::tangent)) {
        throw Error(Cause::invalid_input, quote(column.heading) + " repeats " + quote(to.heading) +
                                              "; keep one material in a file");
      }
    };
    if (column.part != Part::real) {
      add(column.part, parse_real(plain));
      return;
    }
    const Complex value = parse_complex(plain);
    if (cell.starts_with('(') && cell.find_first_of("ijIJ") == std::string_view::npos) {
      refuse_text(cell, "clear: a spreadsheet may mean a negative number; write it with its sign");
    }
    add(Part::real, value.real());
    add_imaginary(column.property, value.imag(), add);
  }

  /// A column may mix real and complex cells. The real ones then have an imaginary part of zero.
  template <class Add>
  void add_imaginary(Property property, double value, const Add& add) {
    Series& loss = series_.at(slot(property, true));
    const Series& real = series(property, false);
    if (value == 0 && (loss.block != real.block || loss.column != real.column)) return;
    const bool first = loss.block == nullptr;
    add(Part::imaginary, value);
    for (std::size_t row = 0; first && row + 1 < real.samples.size(); ++row) {
      loss.samples.push_back({real.samples[row].frequency, 0});
    }
  }

  [[nodiscard]] double sign_of(const Series& loss) const {
    if (options_.loss_sign != LossSign::automatic) {
      return options_.loss_sign == LossSign::positive ? 1 : -1;
    }
    if (loss.part != Part::imaginary) return 1;
    const auto any = [&](double sign) {
      return std::ranges::any_of(loss.samples,
                                 [sign](const SpectrumSample& s) { return sign * s.value > 0; });
    };
    if ((any(1) && any(-1)) || options_.gain == MeasuredGain::keep) {
      throw Error(Cause::invalid_input,
                  "the column " + quote(loss.heading) +
                      " may hold gain, so its convention cannot be told; set loss_sign to "
                      "'negative' for exp(+jwt) or to 'positive' for exp(-iwt)");
    }
    return any(-1) ? -1 : 1;
  }

  void fill(Property property, Abscissa abscissa, Spectrum& real, Spectrum& loss) const {
    real = joined(series(property, false).samples, abscissa);
    const Series& given = series(property, true);
    if (given.samples.empty()) return;
    const double sign = sign_of(given);
    std::vector<SpectrumSample> samples = given.samples;
    for (auto& [f, value] : samples)
      value *= given.part == Part::tangent ? sign * real.at(f) : sign;
    loss = joined(samples, abscissa);
  }

  MaterialFileOptions options_;
  struct {
    const Column* axis = nullptr;
    std::string in_cell;
    AxisUnit unit;
  } unit_;  // That of the last row, which is nearly always that of the next.
  char mark_ = '.';
  std::array<Series, 6> series_;
  std::string doubtful_;  // The heading of an unknown column of numbers.
};

}  // namespace detail

/// Reads a plain table from text in any encoding. Messages start with `name`.
inline Tabulated parse_material_table(std::string_view text, const std::string& name,
                                      const MaterialFileOptions& options = {}) {
  return detail::reading(name, [&] {
    std::optional<std::vector<detail::Column>> given;
    if (!options.columns.empty()) {
      given = detail::as_header(options.columns);
      if (!given) {
        detail::refuse_text(options.columns, "a list of columns, such as 'wavelength (nm), n, k'");
      }
    }
    const std::string lines = detail::decode_text(text);
    const detail::TableLayout layout(lines, std::move(given));
    return Tabulated(detail::TableValues(layout.blocks(), options).spectra(), name, options.gain);
  });
}

}  // namespace cloak

CLOAK_END_PRECISE_MATH
