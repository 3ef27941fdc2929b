#include "commands/sheet_warnings.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace cloak::cli {
namespace {

bool has_sheets(const BodyModel& body) {
  return (body.cloak && !body.cloak->sheet().empty()) ||
         std::ranges::any_of(body.regions,
                             [](const RegionModel& region) { return !region.sheet.empty(); });
}

/// Gives each sheet one warning, however many bodies it is asked about.
class SheetCheck {
 public:
  explicit SheetCheck(const Job& job) : job_(&job) {}

  /// A grid is at its worst at the highest frequency, and under the steepest wave.
  void operator()(Values values, const Waves& over) {
    const Wave& wave = job_->design.wave;
    if (over.frequencies.empty() && !wave.spectral) return;
    const Frequency f =
        over.frequencies.empty() ? wave.frequency({values}) : std::ranges::max(over.frequencies);
    const auto tilt = [](Angle theta) { return std::abs(theta.degrees() - 90); };
    const Angle theta = over.thetas.empty() ? degrees(wave.theta({values}))
                                            : std::ranges::max(over.thetas, {}, tilt);
    const DesignFile& design = job_->design;
    if (design.bodies.empty()) check(design.body, "", values, f, theta);
    for (const MemberModel& member : design.bodies.members)
      check(member.body, member.name + ": ", values, f, theta);
  }

 private:
  void check(const BodyModel& body, const std::string& name, Values values, Frequency f,
             Angle theta) {
    if (!has_sheets(body)) return;
    try {
      for (const std::string& warning :
           job_->design.scope.sphere
               ? body.scatterer<Sphere3D>(values).warnings(f)
               : body.scatterer<Cylinder2D>(values).warnings(f, {Polarization::tm, theta})) {
        if (named_.insert(name + warning.substr(0, warning.find(':'))).second)
          job_->warnings.add(name + warning);
      }
    } catch (const Error&) {
      return;  // The command reports it, if it comes to this body.
    }
  }

  const Job* job_;
  std::set<std::string> named_;
};

/// The least and the largest value of a series. One too long to be a list is a range.
std::pair<double, double> ends_of(const Series& series) {
  if (series.size() > 100'000) return std::minmax({series[0], series[series.size() - 1]});
  const auto [least, most] = std::ranges::minmax(series.all());
  return {least, most};
}

/// The corners of a sweep.
void check_corners(const DesignFile& design, SheetCheck& check) {
  using Target = SweepAxis::Target;
  Waves over;
  std::vector<std::vector<double>> corners{design.scope.typical};
  for (const SweepAxis& axis : design.sweep) {
    const auto [least, most] = ends_of(axis.values);
    if (axis.target == Target::frequency) over.frequencies = {hertz(most)};
    if (axis.target == Target::wavelength) over.frequencies = {wavelength(metres(least))};
    if (axis.target == Target::theta) over.thetas = {degrees(least), degrees(most)};
    if (axis.target != Target::parameter) continue;
    const std::size_t known = corners.size();
    for (std::size_t i = 0; i < known; ++i) {
      corners[i][axis.parameter] = least;
      if (known >= 1024) continue;
      corners.push_back(corners[i]);
      corners.back()[axis.parameter] = most;
    }
  }
  for (const auto& values : corners) check(values, over);
}

}  // namespace

void warn_of_sheets(const Job& job, Values values, const Waves& over) {
  SheetCheck{job}(values, over);
}

void warn_of_sheets(const Job& job) {
  const DesignFile& design = job.design;
  const auto covered = [](const MemberModel& member) { return has_sheets(member.body); };
  if (!has_sheets(design.body) && std::ranges::none_of(design.bodies.members, covered)) return;
  if (job.command == optimize_command || job.command == bandwidth_command) return;
  SheetCheck check(job);
  if (job.command == sweep_command) {
    check_corners(design, check);
  } else {
    check(design.scope.typical, job.command == tolerance_command ? design.tolerance.over : Waves{});
  }
}

}  // namespace cloak::cli
