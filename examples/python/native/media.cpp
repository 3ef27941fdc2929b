// Media, from the plain descriptions that the package's classes give.
#include <cstddef>

#include "cloak/io/material_file.hpp"
#include "native/tabulate.hpp"
#include "native/work.hpp"
#include "reader/yaml_limits.hpp"

namespace cloak::python {
namespace {

/// A model's name and its numbers.
using Term = std::pair<std::string, std::vector<double>>;
/// A constant; or with `is_sum`, a background and any number of terms; or one model.
using ComponentNumbers = std::tuple<Complex, std::vector<Term>, bool>;

Component component_of(const ComponentNumbers& given) {
  const auto& [value, terms, is_sum] = given;
  if (terms.empty() && !is_sum) return value;
  Sum sum{value.real()};
  for (const auto& [name, v] : terms) {
    if (name == "debye") {
      sum.debye.push_back({v.at(0), v.at(1), from_seconds(v.at(2)), v.at(3)});
    } else if (name == "lorentz") {
      sum.terms.emplace_back(Lorentz{hertz(v.at(0)), hertz(v.at(1)), hertz(v.at(2))});
    } else if (name == "drude") {
      sum.terms.emplace_back(Drude{hertz(v.at(0)), hertz(v.at(1)), v.at(2)});
    } else {
      sum.terms.emplace_back(Conductivity{v.at(0)});
    }
  }
  if (is_sum) return sum;
  if (sum.terms.empty()) return sum.debye.front();
  return std::visit([](const auto& model) { return Component(model); }, sum.terms.front());
}

/// Its numbers are in the convention of the body.
struct OwnMedium {
  Callback function;

  [[nodiscard]] Material at(Frequency f) const {
    return material_of(function.call<Components>(f.hertz()));
  }
};

MeasuredGain measured_gain(std::string_view word) {
  return named<MeasuredGain>("gain", word, {"refuse", "ignore", "keep"});
}

void evaluate_medium(const AnyMedium& medium, const Frequencies& hz, std::string_view convention,
                     const OutputArray& out, bool strict) {
  const Convention signs = convention_of(convention);
  Region region;
  tabulate(hz, out, strict, components_of({not_a_number}), [&](Frequency f) {
    medium.fill(f, signs, region);
    if (region.profile) refuse("a graded medium has no single value; put it in a Scatterer");
    return components_of(region.material);
  });
}

void evaluate_host(const AnyMedium& host, const Frequencies& hz, std::string_view convention,
                   bool ignore_loss, const OutputArray& out, bool strict) {
  const Scatterer<Sphere3D> probe({metres(1), pec}, {},
                                  {host, ignore_loss, convention_of(convention)});
  Stack stack;
  tabulate(hz, out, strict, Host{not_a_number}, [&](Frequency f) {
    probe.stack(f, stack);
    return stack.host;
  });
}

void bind_models(nb::module_& module) {
  module.def("constant_medium", [](const Components& all) { return AnyMedium(material_of(all)); });
  module.def("loss_tangent", [](const Components& all, double of_eps, double of_mu) {
    const Material real = material_of(all);
    return AnyMedium(LossTangent{real.eps, of_eps, real.mu, of_mu});
  });
  module.def("dispersive", [](const std::vector<ComponentNumbers>& given) {
    const std::vector<Component> all = each(component_of, given);
    return AnyMedium(
        Dispersive{{all.at(0), all.at(1), all.at(2)}, {all.at(3), all.at(4), all.at(5)}});
  });
  module.def("own_medium",
             [](nb::object at) { return AnyMedium(OwnMedium{Callback(std::move(at))}); });
  module.def("fit_lorentz", [](double value, double f, double ratio, double loss) {
    const Lorentz fit = Lorentz::fit(value, hertz(f), ratio, loss);
    return std::tuple(fit.pole.hertz(), fit.zero.hertz(), fit.gamma.hertz());
  });
  module.def("fit_drude", [](double value, double f, double eps_inf, double loss) {
    const Drude fit = Drude::fit(value, hertz(f), eps_inf, loss);
    return std::tuple(fit.zero.hertz(), fit.gamma.hertz(), fit.eps_inf);
  });
  module.def("electronvolts", [](double energy) { return electronvolts(energy).hertz(); });
  module.def("graded", [](nb::object profile, const std::vector<double>& knots) {
    const auto at = [function = Callback(std::move(profile))](Length r) {
      return function.call<AnyMedium>(r.metres());
    };
    return AnyMedium(Graded(at, each(metres, knots)));
  });
  module.def("graded_table", [](const std::vector<std::pair<double, AnyMedium>>& samples) {
    const auto layer = [](const auto& one) {
      return Layer<AnyMedium>{metres(one.first), one.second};
    };
    return AnyMedium(Graded::table(each(layer, samples)));
  });
}

void bind_tables(nb::module_& module) {
  nb::class_<Tabulated>(module, "Table")
      .def("medium", [](const Tabulated& table) { return AnyMedium(table); })
      .def("lowest", [](const Tabulated& table) { return table.lowest().hertz(); })
      .def("highest", [](const Tabulated& table) { return table.highest().hertz(); })
      .def("warnings", [](const Tabulated& table) { return each(valid_utf8, table.warnings()); });
  module.def(
      "index_table", [](const std::vector<std::array<double, 3>>& rows, std::string_view gain) {
        const auto row = [](const auto& v) { return Tabulated::IndexRow{hertz(v[0]), v[1], v[2]}; };
        return Tabulated::index(each(row, rows), measured_gain(gain));
      });
  module.def("eps_mu_table", [](const std::vector<std::tuple<double, Complex, Complex>>& rows,
                                std::string_view convention, std::string_view gain) {
    const auto row = [](const auto& v) {
      return Tabulated::EpsMuRow{hertz(std::get<0>(v)), std::get<1>(v), std::get<2>(v)};
    };
    return Tabulated::eps_mu(each(row, rows), convention_of(convention), measured_gain(gain));
  });
  module.def("read_text", [](const std::string& path, bool is_design) {
    const std::filesystem::path file(path);
    const std::string text = is_design ? read_text(file, cli::max_design_size) : read_text(file);
    return nb::bytes(text.data(), text.size());
  });
  module.def("parse_material", [](const nb::bytes& text, const std::string& name,
                                  const std::array<std::string, 6>& words) {
    const auto& [unit, columns, loss_sign, gain, select, missing_k] = words;
    return parse_material(
        {text.c_str(), text.size()}, name,
        {unit, columns,
         named<LossSign>("loss_sign", loss_sign, {"automatic", "positive", "negative"}),
         measured_gain(gain), select, named<MissingK>("missing_k", missing_k, {"refuse", "zero"})});
  });
}

}  // namespace

void bind_media(nb::module_& module) {
  nb::class_<AnyMedium>(module, "Medium").def("evaluate", evaluate_medium);
  bind_models(module);
  bind_tables(module);
  module.def("host_at", evaluate_host);
}

}  // namespace cloak::python
