// Sheets, from the plain descriptions that the package's classes give.
#include "cloak/io/sheet_table.hpp"
#include "native/tabulate.hpp"
#include "native/work.hpp"

namespace cloak::python {
namespace {

using MaybeReal = std::optional<double>;
using SheetRows = std::vector<std::pair<double, Complex>>;

/// Its function returns another sheet for each frequency.
struct OwnSheet {
  Callback function;

  [[nodiscard]] Admittance at(const SheetSite& site) const {
    return function.call<AnySheet>(site.frequency().hertz()).at(site);
  }
};

/// Between two half-spaces.
void evaluate_sheet(const AnySheet& sheet, const Frequencies& hz, const AnyMedium& inside,
                    const AnyMedium& outside, std::string_view convention, const OutputArray& out) {
  Stack stack{.regions = {{metres(1e6)}, {metres(2e6)}}, .convention = convention_of(convention)};
  tabulate(hz, out, true, Admittance(), [&](Frequency f) {
    stack.frequency = f;
    inside.fill(f, stack.convention, stack.regions[0]);
    outside.fill(f, stack.convention, stack.regions[1]);
    return sheet.at({&stack});
  });
}

AnySheet grid_sheet(std::string_view kind, double period, MaybeReal gap, MaybeReal width,
                    std::string_view along) {
  const auto sized = [&](auto grid) {
    grid.period = metres(period);
    if (gap) grid.gap = metres(*gap);
    if (width) grid.width = metres(*width);
    return AnySheet(grid);
  };
  if (kind == "mesh") return sized(MeshGrid{});
  if (kind == "patch") return sized(PatchGrid{});
  return sized(StripGrid{.along = named<SheetAxis>("along", along, {"phi", "z"})});
}

}  // namespace

void bind_sheets(nb::module_& module) {
  nb::class_<AnySheet>(module, "Sheet").def("evaluate", evaluate_sheet);
  module.def("constant_sheet",
             [](bool in_ohms, std::optional<Complex> phi, std::optional<Complex> z) {
               return in_ohms ? AnySheet(Impedance::axes(phi, z))
                              : AnySheet(Admittance::axes(phi.value_or(0), z.value_or(0)));
             });
  module.def("circuit_sheet", [](bool in_series, MaybeReal r, MaybeReal l, MaybeReal c) {
    return in_series ? AnySheet(SeriesRlc{r.value_or(0), l.value_or(0), c})
                     : AnySheet(ParallelRlc{r, l, c.value_or(0)});
  });
  module.def("grid_sheet", grid_sheet);
  module.def("graphene", [](double potential, double tau, double temperature) {
    return AnySheet(Graphene{hertz(potential), from_seconds(tau), temperature});
  });
  module.def("table_sheet", [](bool in_ohms, const SheetRows& rows, std::string_view convention) {
    const auto row = [](const auto& one) {
      return TabulatedSheet::Row{hertz(one.first), one.second};
    };
    return AnySheet((in_ohms ? TabulatedSheet::impedance : TabulatedSheet::admittance)(
        each(row, rows), convention_of(convention)));
  });
  module.def("parse_sheet_table", [](const nb::bytes& text, const std::string& name,
                                     std::string_view unit, bool in_ohms) {
    const auto row = [](const auto& one) { return std::pair(one.frequency.hertz(), one.value); };
    return each(row, parse_sheet_table({text.c_str(), text.size()}, name, unit,
                                       in_ohms ? Dimension::resistance : Dimension::conductance));
  });
  module.def("sheet_axes",
             [](const std::optional<AnySheet>& phi, const std::optional<AnySheet>& z) {
               return AnySheet(SheetAxes{phi.value_or(AnySheet()), z.value_or(AnySheet())});
             });
  module.def("own_sheet",
             [](nb::object at) { return AnySheet(OwnSheet{Callback(std::move(at))}); });
}

}  // namespace cloak::python
