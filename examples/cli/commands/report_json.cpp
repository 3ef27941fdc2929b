#include "commands/report_json.hpp"

#include <algorithm>

namespace cloak::cli {
namespace {

constexpr std::array<std::string_view, 3> field_parts{"E", "eta0_H", "poynting"};

/// The value at one place, which for a vector is a list.
void write_value(const Report::Item& item, std::span<const double> values, std::size_t index,
                 Json& json) {
  const auto one = [&](std::size_t i) {
    item.quantity.is_complex() ? json.value(Complex(values[2 * i], values[(2 * i) + 1]))
                               : json.value(values[i]);
  };
  if (!item.is_vector()) {
    one(index);
    return;
  }
  json.list([&] {
    for (std::size_t i = 0; i < 3; ++i) one((3 * index) + i);
  });
}

void write_item(const Report::Item& item, std::span<const double> values, Json& json) {
  if (item.along == Along::nothing) {
    write_value(item, values, 0, json);
    return;
  }
  json.list([&] {
    for (std::size_t i = 0; i < item.places.size(); ++i) write_value(item, values, i, json);
  });
}

void write_fields(const Report& report, const NextValues& next, Json& json) {
  std::array<std::span<const double>, 3> values;
  for (std::size_t k = 0; k < 3; ++k) values.at(k) = next(*report.find(field_parts.at(k)));
  json.list([&] {
    for (std::size_t i = 0; i < report.where().points.size(); ++i) {
      json.object([&] {
        const auto& [x, y, z] = report.where().points[i];
        json.entry("point", std::array{x, y, z});
        for (std::size_t k = 0; k < 3; ++k) {
          write_value(*report.find(field_parts.at(k)), values.at(k), i,
                      json.key(field_parts.at(k)));
        }
      });
    }
  });
}

}  // namespace

std::vector<JsonEntry> json_entries(const Report& report, std::optional<std::size_t> points,
                                    const NextValues& next, Json& json) {
  std::vector<JsonEntry> entries;
  const auto add = [&](std::string path, const auto& write) {
    entries.push_back({std::move(path), [write, points, &json] {
                         if (!points) {
                           write();
                           return;
                         }
                         json.list([&] {
                           for (std::size_t i = 0; i < *points; ++i) write();
                         });
                       }});
  };
  const auto add_places = [&](const std::string& path, const Report::Item& item) {
    if (std::ranges::find(entries, path, &JsonEntry::path) != entries.end()) return;
    entries.push_back({path, [&] { json.value(item.places); }});
  };
  for (const Report::Item& item : report.items()) {
    if (item.use == Report::Use::hidden) continue;
    if (item.along == Along::angles) add_places("angles", item);
    if (item.name.starts_with("coefficients.")) add_places("coefficients.n", item);
    if (item.name == field_parts[0]) add("fields", [&] { write_fields(report, next, json); });
    if (std::ranges::find(field_parts, item.name) != field_parts.end()) continue;
    add(item.name + (item.name.ends_with("bistatic") ? ".total" : ""),
        [&] { write_item(item, next(item), json); });
  }
  return entries;
}

void write_entries(std::vector<JsonEntry> entries, Json& json) {
  while (!entries.empty()) {
    const std::size_t dot = entries.front().path.find('.');
    if (dot == std::string::npos) {
      json.key(entries.front().path);
      entries.front().write();
      entries.erase(entries.begin());
      continue;
    }
    const std::string stem = entries.front().path.substr(0, dot + 1);
    const auto is_inside = [&](const JsonEntry& entry) { return entry.path.starts_with(stem); };
    std::vector<JsonEntry> inside;
    for (const JsonEntry& entry : entries) {
      if (is_inside(entry)) inside.push_back({entry.path.substr(stem.size()), entry.write});
    }
    std::erase_if(entries, is_inside);
    json.key(stem.substr(0, dot)).object([&] { write_entries(std::move(inside), json); });
  }
}

}  // namespace cloak::cli
