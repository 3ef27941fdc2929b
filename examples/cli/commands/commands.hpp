// The commands, and what the command line asks of them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "cloak/core/options.hpp"

namespace cloak::cli {

enum class Format : std::uint8_t { text, json, csv };

/// What `cloak field --show` takes, in the order of `plot::Shown`.
inline constexpr std::array<const char*, 11> field_views{
    "Ex", "Ey", "Ez", "Hx", "Hy", "Hz", "E", "H", "power", "enhancement", "magnetic_enhancement"};

struct Request {
  std::string file{};
  std::vector<std::string> settings{};  ///< Of --set, and of the flags that stand for a key.
  Format format = Format::text;
  std::string output{};
  std::string plot{};
  std::string title{};
  std::optional<bool> log{};  ///< The scale of the picture's values.
  std::string range{};        ///< Of those values, as MIN:MAX.
  bool no_bare = false;
  int threads = 0;
  InstructionSet instruction_set = InstructionSet::widest;

  bool polar = false;                        ///< solve
  bool gain = false;                         ///< sweep
  std::string show{};                        ///< solve, sweep and field: what is drawn.
  bool magnitude = false;                    ///< field
  bool flow = false;                         ///< field
  std::string save{};                        ///< optimize
  std::vector<std::string> empty_options{};  ///< Those that were given an empty value.
};

struct DesignFile;
class ClusterMonitor;
class Destination;
class WarningLog;

struct Job;
using Command = void (*)(const Job&);

struct Job {
  Command command;
  const Request& request;
  const DesignFile& design;
  Destination& destination;
  WarningLog& warnings;
  ClusterMonitor& monitor;
};

/// Each writes its numbers and finishes the destination, and only then draws.
void solve_command(const Job& job);
void sweep_command(const Job& job);
void field_command(const Job& job);
void layers_command(const Job& job);
void bandwidth_command(const Job& job);
void optimize_command(const Job& job);
void tolerance_command(const Job& job);

/// Reads the design and runs the command. Both return the exit status, and report any error.
int run(Command command, const Request& request);
/// Without a kind, lists the kinds.
int run_new(const std::string& kind, const std::string& output);

std::string version_text();

}  // namespace cloak::cli
