// Finds the number whose unit was forgotten. It is read as SI, which is seldom what was meant.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "reader/expression.hpp"
#include "reader/warnings.hpp"

namespace cloak::cli {

/// The sizes of the values that were typed in each unit.
class UnitsSeen {
 public:
  void add(const TypedUnit& unit, double si);

  /// The unit in which `bare` would lie nearer to the other values than it does in SI, or null.
  [[nodiscard]] const TypedUnit* better_than_si(double bare, Dimension dimension) const;
  /// A unit in which `bare` could be meant, though SI may fit as well, or null. A value between
  /// two others speaks for itself, but a step or an error (`is_difference`) does not.
  [[nodiscard]] const TypedUnit* plausible(double bare, Dimension dimension,
                                           bool is_difference) const;

  /// The same for a quantity that the design never gives a unit, where SI is far from its size.
  [[nodiscard]] const TypedUnit* customary(double bare, Dimension dimension) const;

  [[nodiscard]] const TypedUnit& first() const { return first_; }

 private:
  struct Range {
    TypedUnit unit;
    double least;
    double most;
  };

  std::map<std::string, Range> ranges_;
  TypedUnit first_;
};

class BareNumbers {
 public:
  /// Notes a value of the design. For an area, `power` is 2.
  void add(const Node& node, double si, Dimension dimension, const UnitUse& use, int power = 1);
  /// Notes the units of what --set has replaced, which the new value probably shares.
  void add_replaced(const Node& node);

  /// The values of a series or of a parameter form a group, in which one unit is expected.
  void begin_group();
  /// Returns the group's first unit.
  TypedUnit end_group(Warnings& warnings);
  /// The unit that the group so far suggests for its latest value, if that is a bare step.
  [[nodiscard]] const TypedUnit* unit_of_step(const Node& step) const;

  /// Compares the remaining bare numbers with the whole design.
  void check(Warnings& warnings) const;

 private:
  struct Bare {
    const Node* node;
    double si;
    double size;  // Without the sign, and of an area its root.
    Dimension dimension;
    int power;
  };

  static void warn(const Bare& bare, const TypedUnit& unit, Warnings& warnings);

  std::vector<Bare> bare_;
  std::size_t group_start_ = 0;
  UnitsSeen in_group_;
  UnitsSeen in_design_;
};

/// Such as "m", "Hz" or "deg", and empty for a plain number.
const char* base_unit(Dimension dimension);

}  // namespace cloak::cli
