// Design files: the program's commands, and the body that a file describes.
#include <filesystem>
#include <memory>
#include <optional>

#include "cloak/io/text.hpp"
#include "command_line.hpp"
#include "native/bodies.hpp"
#include "native/work.hpp"
#include "output/embedding.hpp"
#include "reader/design_file.hpp"

namespace cloak::python {
namespace {

/// Returns the exit status, the output, the notes, and a refusal or None.
nb::tuple run_command(const std::vector<std::string>& arguments, std::optional<std::string> design,
                      Work& work) {
  cli::Embedding embedding;
  embedding.design = std::move(design);
  embedding.progress = [&work](Progress progress) { return work.goes_on(progress); };
  std::vector<const char*> argv{"cloak"};
  for (const std::string& argument : arguments) argv.push_back(argument.c_str());
  const int status =
      work([&] { return cli::run_command_line(static_cast<int>(argv.size()), argv.data()); });
  const std::string out = std::move(embedding.out).str();
  nb::object refusal = nb::none();
  if (status == 2 && !embedding.notes.empty()) {
    refusal = error_object({embedding.cause, embedding.notes.back()});
    refusal.attr("region") = embedding.region;
  }
  return nb::make_tuple(status, nb::bytes(out.data(), out.size()),
                        each(valid_utf8, embedding.notes), refusal);
}

/// The body's media refer to the design, so they live together.
template <Geometry G>
Body body_of(const std::shared_ptr<const cli::DesignFile>& design) {
  using Both = std::pair<std::shared_ptr<const cli::DesignFile>, Scatterer<G>>;
  try {
    const auto both = std::make_shared<Both>(design, design->body.scatterer<G>(design->values()));
    return Body(SharedScatterer<G>(both, &both->second));
  } catch (const cli::PlacedError&) {
    throw;
  } catch (const Error& error) {
    design->blame(error);
  }
}

/// For each: whether it is a beam, whether it is magnetic, its place, its direction, its waist and
/// its strength.
nb::list listed_sources(const cli::DesignFile& design) {
  const cli::Inputs in{design.values()};
  nb::list all;
  for (const cli::SourceModel& one : design.sources.models) {
    const Point at = one.position(in);
    const auto& [x, y, z] = one.direction;
    all.append(nb::make_tuple(one.is_beam, one.type == SourceType::magnetic,
                              std::array{at.x, at.y, at.z}, std::array{x(in), y(in), z(in)},
                              one.waist(in), one.strength(in)));
  }
  return all;
}

/// The body, the frequency or 0, the wave, the options, the warnings, whether it has a
/// distribution and several bodies, and its sources.
nb::tuple load_design(const nb::bytes& text, const std::string& name, const std::string& folder,
                      const std::vector<std::string>& settings) {
  const auto design = std::make_shared<const cli::DesignFile>(
      cli::parse_design({text.c_str(), text.size()}, name, folder, settings));
  const Body body = design->scope.sphere ? body_of<Sphere3D>(design) : body_of<Cylinder2D>(design);
  const Incidence wave = design->wave.incidence<Cylinder2D>({design->values()});
  return nb::make_tuple(
      body, design->wave.spectral ? design->frequency().hertz() : 0.0,
      WaveNumbers{wave.polarization.tm, wave.polarization.te, wave.theta.degrees()},
      design->options.accuracy, design->options.conditioning,
      each(valid_utf8, design->scope.warnings.all()),
      cli::entry(*design->root, "distribution") != nullptr, !design->bodies.empty(),
      listed_sources(*design));
}

}  // namespace

void bind_commands(nb::module_& module) {
  module.def("run_command", run_command);
  module.def("load_design", load_design);
}

}  // namespace cloak::python
