#include "reader/result_names.hpp"

#include <initializer_list>

namespace cloak::cli {
namespace {

struct NameList {
  std::vector<ResultName> all;

  /// The endings take the parts in turn.
  void add(const std::string& stem, Family family, int part = 0,
           std::initializer_list<const char*> endings = {""}, int second = 0) {
    for (const char* ending : endings) all.push_back({stem + ending, family, part++, second});
  }
};

void add_far_field(NameList& names, bool sphere) {
  names.add("", Family::cross_section, 0,
            {"scattering", "extinction", "absorption", "backscatter"});
  names.add("albedo", Family::albedo);
  names.add("bistatic", Family::bistatic);
  if (sphere) {
    names.add("bistatic.", Family::bistatic, int(PatternPart::e_plane), {"e_plane", "h_plane"});
    names.add("amplitude.", Family::amplitude, int(AmplitudePart::s1), {"s1", "s2"});
  } else {
    names.add("blockage_width", Family::blockage_width);
    names.add("bistatic.", Family::bistatic, int(PatternPart::co), {"co", "cross"});
    names.add("amplitude.", Family::amplitude, 0, {"co", "cross"});
  }
}

/// These rest on the symmetry of one body.
void add_modes(NameList& names, bool sphere) {
  const auto shares = {"scattering", "extinction", "absorption"};
  names.add("multipoles.", Family::multipoles, 0, shares);
  if (!sphere) {
    names.add("coefficients.", Family::coefficients, 0, {"co", "cross"});
    return;
  }
  names.add("asymmetry", Family::asymmetry);
  names.add("radiation_pressure", Family::radiation_pressure);
  names.add("phase_function", Family::phase_function);
  names.add("mueller.", Family::mueller, 0, {"s11", "s12", "s33", "s34"});
  names.add("multipoles.electric.", Family::multipoles, 0, shares, int(MultipoleType::electric));
  names.add("multipoles.magnetic.", Family::multipoles, 0, shares, int(MultipoleType::magnetic));
  names.add("legendre", Family::legendre);
  names.add("coefficients.", Family::coefficients, int(CoefficientPart::a), {"a", "b"});
}

void add_patterns(NameList& names, bool sphere) {
  for (const auto& [name, family] :
       {std::pair{"pattern", Family::pattern}, {"directivity", Family::directivity}}) {
    sphere ? names.add(name, family, 0, {".xz", ".yz"}) : names.add(name, family);
  }
}

void add_source_results(NameList& names, const Subject& subject) {
  names.add("", Family::power, 0, {"scattered", "absorbed", "emitted", "radiated"});
  if (subject.lighting == Lighting::emitter) {
    names.add("purcell_factor", Family::power, 4);
    names.add("quantum_yield", Family::quantum_yield);
  }
  names.add("impedance_change", Family::impedance_change);
  add_patterns(names, subject.sphere);
}

}  // namespace

std::vector<ResultName> result_names(const Subject& subject) {
  NameList names;
  const bool cluster = subject.bodies > 0;
  if (subject.under_plane_wave()) {
    add_far_field(names, subject.sphere);
    (cluster ? add_patterns : add_modes)(names, subject.sphere);
    if (cluster && subject.sphere) {
      names.add("orientation_average.", Family::orientation_average, 0,
                {"scattering", "extinction", "absorption"});
    }
  } else {
    add_source_results(names, subject);
  }
  names.add("gain", Family::gain);
  names.add("", Family::enhancement, 0, {"enhancement", "magnetic_enhancement"});
  cluster ? names.add("body_absorption", Family::body_absorption)
          : names.add("layer_absorption", Family::layer_absorption);
  int component = 0;
  for (const std::string axis : {"", "_x", "_y", "_z"}) {
    names.add("E" + axis, Family::field, int(FieldVector::e), {""}, component);
    names.add("eta0_H" + axis, Family::field, int(FieldVector::eta0_h), {""}, component);
    names.add("poynting" + axis, Family::poynting, 0, {""}, component++);
  }
  return std::move(names.all);
}

}  // namespace cloak::cli
