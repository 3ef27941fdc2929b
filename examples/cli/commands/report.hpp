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
  void add_cross_sections();
  /// All that `output` asks for.
  void add_output();

  /// The names that --show stands for. Refuses those that cannot be drawn.
  [[nodiscard]] std::vector<NamedQuantity> shown(const Request& request,
                                                 const Selection& where) const;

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
  void add_parts(const std::string& stem, std::initializer_list<const char*> parts, Use use);

  const DesignFile* design_;
  Selection where_;
  std::deque<Item> items_;
};

inline constexpr std::array<const char*, 4> cross_section_names{"scattering", "extinction",
                                                                "absorption", "backscatter"};

}  // namespace cloak::cli
