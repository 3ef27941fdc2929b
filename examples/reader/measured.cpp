#include "reader/measured.hpp"

#include <string>
#include <string_view>

#include "cloak/io/material_file.hpp"

namespace cloak::cli {
namespace {

/// The items of a list between commas, or one text.
std::string comma_separated(const Node* node, std::string_view wanted) {
  std::string text;
  if (node == nullptr) return text;
  for (const Node& item : one_or_more(*node)) {
    if (!text.empty()) text += ", ";
    text += text_of(item, wanted);
  }
  return text;
}

MaterialFileOptions read_file_options(const Keys& keys) {
  MaterialFileOptions options;
  if (const Node* unit = keys.find("unit")) options.unit = text_of(*unit, "a unit, such as nm");
  options.columns = comma_separated(keys.find("columns"), "names, such as [wavelength, n, k]");
  options.select = comma_separated(keys.find("select"), "the name of a material, such as muscle");
  if (const Node* sign = keys.find("loss_sign")) {
    options.loss_sign = keyword<LossSign>(*sign, {{"automatic", LossSign::automatic},
                                                  {"positive", LossSign::positive},
                                                  {"negative", LossSign::negative}});
  }
  if (const Node* gain = keys.find("gain")) {
    options.gain = keyword<MeasuredGain>(*gain, {{"refuse", MeasuredGain::refuse},
                                                 {"ignore", MeasuredGain::ignore},
                                                 {"keep", MeasuredGain::keep}});
  }
  if (const Node* missing = keys.find("missing_k")) {
    options.missing_k =
        keyword<MissingK>(*missing, {{"refuse", MissingK::refuse}, {"zero", MissingK::zero}});
  }
  return options;
}

}  // namespace

Tabulated read_measured(const Keys& keys, Scope& scope) {
  const bool is_file = keys.find("file") != nullptr;
  const std::string_view key = is_file ? "file" : "table";
  keys.exclude("file", {"table"});
  keys.exclude(key, {"n", "k", "eps", "mu", "tan_delta", "tan_delta_mu", "conductivity"});
  const Node& source = *keys.find(key);
  const std::string text(text_of(
      source, is_file ? "the name of a material file" : "the lines of a table, under 'table: |'"));
  const MaterialFileOptions options = read_file_options(keys);
  if (is_file && !scope.folder) fail(source, "material files cannot be opened here");
  const std::string identity = std::string(key) + text + '\n' + options.unit + '\n' +
                               options.columns + '\n' + options.select + '\n' +
                               std::to_string(static_cast<int>(options.loss_sign)) +
                               std::to_string(static_cast<int>(options.gain)) +
                               std::to_string(static_cast<int>(options.missing_k));
  auto known = scope.files.find(identity);
  if (known == scope.files.end()) {
    const auto read = [&] {
      return is_file ? read_material(*scope.folder / text, options)
                     : parse_material(text, "the table", options);
    };
    known = scope.files.emplace(identity, blaming(source, read)).first;
    for (const std::string& warning : known->second.warnings()) scope.warnings.add(source, warning);
  }
  return known->second;
}

}  // namespace cloak::cli
