// The results that `solve` or `sweep` gives, and where each stands in a row of numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <vector>

#include "commands/common.hpp"

namespace cloak::cli {

class Report {
 public:
  /// Each use includes those before it.
  enum class Use : std::uint8_t { hidden, data, table };

  struct Item : NamedQuantity {
    Use use = Use::hidden;
    std::size_t offset = 0;

    /// In doubles.
    [[nodiscard]] std::size_t width() const {
      return quantity.size() * (quantity.is_complex() ? 2 : 1);
    }
    [[nodiscard]] std::span<const double> in(std::span<const double> row) const {
      return row.subspan(offset, width());
    }
    /// The CSV's heading of each double.
    [[nodiscard]] std::vector<std::string> headings() const;
  };

  /// `modes` and `regions` are the most that occur. They count only if `output` asks for all
  /// coefficients or all layers.
  Report(const DesignFile& design, int modes, int regions);

  /// An item that is there already keeps its place. Items never move.
  const Item& add(const std::string& name, Use use);
  const Item& add(NamedQuantity named, Use use);
  /// These come first.
  void add_main_results();
  /// All that `output` asks for.
  void add_output();

  /// The names that --show stands for. Refuses those that cannot be drawn.
  [[nodiscard]] std::vector<NamedQuantity> shown(const Request& request,
                                                 const Selection& where) const;

  /// The four cross sections, or else the powers that a source has.
  [[nodiscard]] std::vector<std::string> main_names() const;
  [[nodiscard]] bool is_main(const Item& item) const { return item.offset < main_names().size(); }
  /// The names of the pattern's parts, of which a cylinder under a source has only one.
  [[nodiscard]] std::vector<std::string> pattern_names() const;

  [[nodiscard]] const Selection& where() const { return where_; }
  [[nodiscard]] const std::deque<Item>& items() const { return items_; }
  /// Null if it is not there.
  [[nodiscard]] const Item* find(std::string_view name) const;
  [[nodiscard]] std::vector<Quantity> quantities() const;
  /// Of a row.
  [[nodiscard]] std::size_t width() const {
    return items_.empty() ? 0 : items_.back().offset + items_.back().width();
  }

 private:
  static constexpr std::size_t max_listed_bodies = 40;  // In a table for people.

  void add_pattern();
  void add_parts(const std::string& stem, std::initializer_list<const char*> parts, Use use);

  const DesignFile* design_;
  Selection where_;
  std::deque<Item> items_;
};

}  // namespace cloak::cli
