#include "commands/workshop.hpp"

#include "reader/choices.hpp"

namespace cloak::cli {
namespace {

/// Reads the file's own text again, since a stack keeps only numbers.
class WorkshopReader {
 public:
  explicit WorkshopReader(const DesignFile& design) : design_(&design), scope_(design.scope) {}

  Make read(const Node& region) {
    note_unit(entry(region, "radius"), radius_);
    note_unit(entry(region, "thickness"), thickness_);
    Make make;
    if (const auto stock = alternatives_of(*entry(region, "material"), scope_)) {
      const Choices& choices = design_->parameters[stock->parameter].choices;
      make.material = choices.names()[stock->chosen(scope_.nominal)];
    }
    const Node* sheet = entry(region, "sheet");
    if (const auto patterns = sheet ? alternatives_of(*sheet, scope_) : std::nullopt) {
      sheet = &patterns->nodes[patterns->chosen(scope_.nominal)];
    }
    if (sheet != nullptr && !sheet->children.empty()) read_model(sheet->children.front(), make);
    return make;
  }

  /// Each kind of length is in the first unit that it was typed in.
  void set_units(double outer, Workshop& shop) const {
    const auto either = [](const TypedUnit& own, const TypedUnit& other) {
      return own.symbol.empty() ? other : own;
    };
    const TypedUnit radius = either(radius_, thickness_);
    shop.radius = unit_as_typed(Dimension::length, outer, radius);
    shop.thickness = unit_as_typed(Dimension::length, outer, either(thickness_, radius));
    shop.grid = unit_as_typed(Dimension::length, outer, either(grid_, radius));
  }

 private:
  void note_unit(const Node* length, TypedUnit& first) {
    if (length && first.symbol.empty()) first = typed_unit(*length, Dimension::length, scope_);
  }

  void read_model(const Node& model, Make& make) {
    const bool by_axis = same_word(model.key, "phi") || same_word(model.key, "z");
    make.sheet = by_axis ? "by axis" : lower_case(model.key);
    const Node* period = entry(model, "period");
    if (period == nullptr) return;
    if (same_word(model.key, "strip_grid")) {
      const Node* along = entry(model, "along");
      make.sheet += " along " + (along ? lower_case(trimmed(along->text)) : "z");
    }
    const Node* gap = entry(model, "gap");
    const Node* line = gap ? gap : entry(model, "width");
    note_unit(line, grid_);
    note_unit(period, grid_);
    make.period = scope_.constant(*period, Dimension::length);
    const double given = scope_.constant(*line, Dimension::length);
    make.gap = gap ? given : make.period - given;
    make.width = gap ? make.period - given : given;
  }

  const DesignFile* design_;
  Scope scope_;
  TypedUnit radius_, thickness_, grid_;
};

}  // namespace

Workshop workshop_of(const DesignFile& design, const Node& body, const Stack& stack) {
  WorkshopReader reader(design);
  Workshop shop;
  if (const Node* core = entry(body, "core")) shop.regions.push_back(reader.read(*core));
  if (const Node* layers = entry(body, "layers")) {
    for (const Node& layer : layers->children) shop.regions.push_back(reader.read(layer));
  }
  reader.set_units(stack.regions.back().radius.metres(), shop);
  return shop;
}

}  // namespace cloak::cli
