#include "command_line.hpp"

#include <CLI/CLI.hpp>
#include <filesystem>
#include <iostream>
#include <map>
#include <memory>
#include <string>

#include "commands/commands.hpp"
#include "output/destination.hpp"
#include "output/embedding.hpp"
#include "reader/words.hpp"

namespace {

using namespace cloak::cli;
using cloak::InstructionSet;
using cloak::quote;

/// CLI11 reflows a footer since version 2.5, which would break the examples' lines.
class VerbatimFooter : public CLI::Formatter {
 public:
  std::string make_footer(const CLI::App* /*app*/) const override { return {}; }

  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode mode) const override {
    std::string help = Formatter::make_help(app, std::move(name), mode);
    if (mode == CLI::AppFormatMode::Sub) return help;
    help.erase(help.find_last_not_of(" \n") + 1);
    return help + "\n\n" + app->get_footer() + "\n";
  }
};

class CommandLine {
 public:
  CommandLine() {
    app_.formatter(std::make_shared<VerbatimFooter>());
    app_.set_version_flag("--version", version_text, "Print the version and the instruction set");
    app_.require_subcommand(0, 1);
    app_.footer(R"(Examples:
  cloak new schurig > cloak.yml
  cloak solve cloak.yml --set frequency=9GHz --plot pattern.png
  cloak sweep cloak.yml -o spectrum.csv
  cloak field cloak.yml --flow --plot field.png

'cloak COMMAND --help' has each command's options. The exit status is 0 on success,
2 for bad input, and 1 if a result cannot be written. Warnings go to standard error.)");
    add_single_solves();
    add_studies();
    add_new();
  }

  int run(int argc, const char* const* argv) {
    if (argc > 1 && argv[1][0] != '-' && !is_command(argv[1])) return 2;
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      if (!Embedding::current()) return app_.exit(error) == 0 ? 0 : 2;
      note(error.what());
      return 2;
    }
    if (app_.get_subcommands().empty()) {
      std::cerr << app_.help();
      return 2;
    }
    const auto command = commands_.find(app_.get_subcommands().front());
    if (command == commands_.end()) return run_new(kind_, request_.output);
    const std::string extension = std::filesystem::path(request_.output).extension();
    if (json_ || (!csv_ && same_word(extension, ".json"))) request_.format = Format::json;
    if (csv_ || (!json_ && same_word(extension, ".csv"))) request_.format = Format::csv;
    for (const char* name : {"--output", "--plot", "--title", "--save", "--range", "--show"}) {
      const CLI::Option* option = command->first->get_option_no_throw(name);
      if (option != nullptr && option->count() > 0 && option->results().back().empty()) {
        request_.empty_options.emplace_back(name);
      }
    }
    request_.instruction_set = instruction_sets_.at(instruction_set_);
    return cloak::cli::run(command->second, request_);
  }

 private:
  bool is_command(const std::string& word) {
    std::vector<std::string_view> names;
    for (const CLI::App* command : app_.get_subcommands({})) {
      if (command->check_name(word)) return true;
      names.emplace_back(command->get_name());
    }
    std::error_code ignored;
    std::cerr << "cloak: unknown command " << quote(word) << "; "
              << (std::filesystem::is_regular_file(word, ignored)
                      ? "put one, such as solve, before the file"
                      : suggestion(word, names))
              << '\n';
    return false;
  }

  CLI::App& add(const std::string& name, Command command, const std::string& purpose,
                const std::string& picture, const std::string& examples) {
    CLI::App& app = *app_.add_subcommand(name, purpose);
    commands_[&app] = command;
    app.footer("Examples:\n" + examples);
    app.add_option("FILE", request_.file, "The design file, or - for standard input")
        ->required()
        ->type_name("");
    app.add_option_function<std::vector<std::string>>(
           "--set",
           [this](const std::vector<std::string>& settings) {
             request_.settings.insert(request_.settings.begin(), settings.begin(), settings.end());
           },
           "Change a parameter, or a key such as layers.2.radius")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    app.add_flag("--json", json_, "Print one JSON object, in SI units")
        ->excludes(app.add_flag("--csv", csv_, "Print CSV, in SI units"));
    app.add_option("-o,--output", request_.output, "Write to a file; .json or .csv sets the format")
        ->type_name("FILE");
    app.add_option("--plot", request_.plot, "Draw " + picture + " as .png, .svg or .pdf")
        ->type_name("FILE");
    picture_option(app, app.add_option("--title", request_.title, "The picture's title"));
    const auto set_scale = [this](const std::string& name) { request_.log = name == "log"; };
    picture_option(app, app.add_option_function<std::string>(
                            "--scale", set_scale, "Draw the values on a linear or a log scale"))
        ->transform(CLI::IsMember({"linear", "log"}, CLI::ignore_case).description(""))
        ->type_name("NAME");
    picture_option(
        app, app.add_option("--range", request_.range, "Of the values, in the picture's unit"))
        ->type_name("MIN:MAX");
    if (command == solve_command || command == sweep_command || command == bandwidth_command) {
      picture_option(
          app, app.add_flag("--no-bare", request_.no_bare, "Leave out the bare body's curve"));
    }
    if (command != field_command && command != layers_command) {
      key_option(app, "--unit", "UNIT", "unit",
                 "Of tables and pictures, such as dBsm, 'dB lambda' or efficiency");
    }
    app.add_option("--threads", request_.threads, "Use at most N threads (default: all)")
        ->check(CLI::Range(0, 1 << 20).description(""))
        ->type_name("N");
    app.add_option("--instruction-set", instruction_set_,
                   "Use one_lane, sse2, avx2, avx512 or neon (default: widest)")
        ->transform(CLI::IsMember(instruction_sets_, CLI::ignore_case).description(""))
        ->type_name("NAME");
    return app;
  }

  static CLI::Option* picture_option(CLI::App& app, CLI::Option* option) {
    return option->needs(app.get_option("--plot"));
  }

  /// These stand for a key of the design file.
  void key_option(CLI::App& app, const std::string& name, const std::string& type,
                  const std::string& key, const std::string& purpose) {
    const auto set = [this, key](const std::string& value) {
      request_.settings.push_back(key + "=" + value);
    };
    app.add_option_function<std::string>(name, set, purpose)->type_name(type);
  }

  void key_flag(CLI::App& app, const std::string& name, const std::string& key,
                const std::string& purpose) {
    app.add_flag_callback(
        name, [this, key] { request_.settings.push_back(key + "=true"); }, purpose);
  }

  CLI::Option* show_option(CLI::App& app, const std::string& purpose) {
    return picture_option(app, app.add_option("--show", request_.show, purpose))->type_name("NAME");
  }

  void add_single_solves() {
    CLI::App& solve =
        add("solve", solve_command, "Cross sections, patterns and fields at one frequency",
            "the pattern beside the bare body's",
            "  cloak solve cloak.yml\n"
            "  cloak solve cloak.yml --set theta=75 --set output.angles=[0,90,180] --json\n"
            "  cloak solve cloak.yml --polar --plot pattern.svg");
    picture_option(solve,
                   solve.add_flag("--polar", request_.polar, "Draw the pattern in polar form"));
    show_option(solve, "Draw phase_function, legendre, multipoles or another list");
    key_flag(solve, "--coefficients", "output.coefficients", "Add the mode coefficients");
    key_flag(solve, "--layer-absorption", "output.layer_absorption", "Add what each layer absorbs");
    key_flag(solve, "--conditioning", "conditioning", "Let the error estimate cover rounding too");

    CLI::App& field =
        add("field", field_command, "Near fields on a cut plane", "the map",
            "  cloak field cloak.yml --flow --plot field.png\n"
            "  cloak field cloak.yml --part scattered --half-width 20cm -o field.csv");
    key_option(field, "--plane", "NAME", "field.plane",
               "xy (a cylinder's default), xz (a sphere's) or yz");
    key_option(field, "--half-width", "LENGTH", "field.half_width",
               "Of the map (default: twice the radius)");
    key_option(field, "--points-per-side", "N", "field.points_per_side",
               "Of the map (default: 301)");
    key_option(field, "--part", "NAME", "field.part", "total (the default) or scattered");
    const std::vector<std::string> views(field_views.begin(), field_views.end());
    show_option(
        field,
        "Draw Ex, Ey, Ez, Hx, Hy, Hz, E, H, power, enhancement (|E|^2) or magnetic_enhancement")
        ->transform(CLI::IsMember(views, CLI::ignore_case).description(""));
    picture_option(field, field.add_flag("--magnitude", request_.magnitude,
                                         "Draw a component's size, not its real part"));
    picture_option(field, field.add_flag("--flow", request_.flow, "Draw the lines of power flow"));

    add("layers", layers_command, "Each layer's radii and materials", "the profile",
        "  cloak layers cloak.yml\n  cloak layers cloak.yml -o layers.csv --plot profile.pdf");
  }

  void add_studies() {
    CLI::App& sweep = add(
        "sweep", sweep_command, "Every combination of the values under 'sweep'", "curves or a map",
        "  cloak sweep cloak.yml --gain -o spectrum.csv --plot spectrum.png\n"
        "  cloak sweep cloak.yml --set 'sweep={theta: {from: 60, to: 90, step: 1}}'");
    sweep.add_flag("--gain", request_.gain,
                   "Add the invisibility gain, which also solves the bare body");
    show_option(sweep, "Draw any results, such as backscatter, gain or extinction,multipoles");

    CLI::App& bandwidth =
        add("bandwidth", bandwidth_command, "The band in which the cloak hides its body",
            "the spectrum with the band",
            "  cloak bandwidth cloak.yml --plot band.png\n"
            "  cloak bandwidth cloak.yml --resolution 1e-7 --set bandwidth.min_gain=2\n"
            "  cloak bandwidth coat.yml --set 'bandwidth={of: backscatter, min_gain: 10 dB}'");
    key_option(bandwidth, "--resolution", "SHARE", "bandwidth.resolution",
               "The scan's relative step (default: 1e-5)");

    CLI::App& optimize =
        add("optimize", optimize_command, "The best parameters within their bounds", "the history",
            "  cloak optimize rings.yml --save best.yml && cloak solve best.yml\n"
            "  cloak optimize rings.yml --method clpso --seed 7 --plot history.png");
    optimize.alias("optimise");
    optimize.add_option("--save", request_.save, "Write the best design as a design file")
        ->type_name("FILE");
    key_option(optimize, "--method", "NAME", "optimize.method",
               "auto (the default), pso, local_pso or clpso");
    key_option(optimize, "--seed", "N", "optimize.seed", "Of the random numbers (default: 1)");

    CLI::App& tolerance = add("tolerance", tolerance_command,
                              "What random errors in the parameters do", "the histogram",
                              "  cloak tolerance best.yml --spread 1% --plot histogram.png\n"
                              "  cloak tolerance best.yml --samples 1e6 --set tolerance.limit=3cm");
    key_option(tolerance, "--spread", "SHARE", "tolerance.spread",
               "Of each parameter (default: 2 %)");
    key_option(tolerance, "--samples", "N", "tolerance.samples",
               "How many to draw (default: 100000)");
    key_option(tolerance, "--seed", "N", "tolerance.seed", "Of the random numbers (default: 1)");
  }

  void add_new() {
    CLI::App& app = *app_.add_subcommand("new", "A commented starting file");
    app.add_option("KIND", kind_, "Leave it out to list the kinds")->type_name("");
    app.add_option("-o,--output", request_.output, "Write to a file that does not exist yet")
        ->type_name("FILE");
    app.footer(
        "Examples:\n  cloak new\n  cloak new schurig -o cloak.yml\n  cloak new sphere | cloak "
        "solve -");
  }

  CLI::App app_{"Exact scattering from layered cylinders and spheres, and cloak design.", "cloak"};
  std::map<const CLI::App*, Command> commands_;
  Request request_;
  bool json_ = false;
  bool csv_ = false;
  std::string kind_;
  std::string instruction_set_ = "widest";
  std::map<std::string, InstructionSet> instruction_sets_{
      {"widest", InstructionSet::widest}, {"one_lane", InstructionSet::one_lane},
      {"sse2", InstructionSet::sse2},     {"avx2", InstructionSet::avx2},
      {"avx512", InstructionSet::avx512}, {"neon", InstructionSet::neon}};
};

}  // namespace

int cloak::cli::run_command_line(int argc, const char* const* argv) {
  return CommandLine().run(argc, argv);
}
