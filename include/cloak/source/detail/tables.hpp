// A body's radial solutions, kept for as long as the body stays the same.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <utility>

#include "cloak/source/detail/radial_solutions.hpp"

CLOAK_BEGIN_PRECISE_MATH

namespace cloak::detail::lighting {

inline bool same_stack(const Stack& a, const Stack& b) {
  const auto same = [](const Region& x, const Region& y) {
    return x.radius == y.radius && x.material == y.material && x.profile == y.profile &&
           x.sheet == y.sheet;
  };
  return a.frequency == b.frequency && a.conductor == b.conductor && a.host.eps == b.host.eps &&
         a.host.mu == b.host.mu && a.convention == b.convention && a.allow_gain == b.allow_gain &&
         std::ranges::equal(a.regions, b.regions, same);
}

class Tables {
 public:
  explicit Tables(std::shared_ptr<const Layout> layout) : layout_(std::move(layout)) {}

  [[nodiscard]] const std::shared_ptr<const Layout>& layout() const { return layout_; }

  [[nodiscard]] bool suits(const Stack& stack, const Wave& wave, const Options& options,
                           std::span<const double> radii) const {
    const Modes<double>& modes = layout_->modes();
    return modes.s == wave.s && modes.first_channel == wave.first_channel() &&
           modes.last_channel == wave.last_channel() &&
           layout_->options().accuracy == options.accuracy &&
           layout_->options().instruction_set == options.instruction_set &&
           same_stack(layout_->stack(), stack) && layout_->suits(radii);
  }

  /// It holds at least `count` modes, and lasts until the next call.
  const RadialSolutions& at(int count, const Homes& homes) {
    const int size = table_size(*layout_, count);
    const auto found = sizes_.find(size);
    if (found != sizes_.end() && found->second.homes() == homes) return found->second;
    // Large tables are not worth their memory.
    if (size > most_modes(*layout_) / 8) sizes_.clear();
    return sizes_.insert_or_assign(size, RadialSolutions(*layout_, size, homes)).first->second;
  }

 private:
  std::shared_ptr<const Layout> layout_;
  std::map<int, RadialSolutions> sizes_;
};

}  // namespace cloak::detail::lighting

CLOAK_END_PRECISE_MATH
