// The extension cloak._native. It is private to the package, which gives it a native face.
#include "cloak/io/text.hpp"
#include "native/common.hpp"

namespace cloak::python {

nb::object error_object(const Error& error) {
  constexpr std::array causes{"invalid_input", "gain", "singular", "limit"};
  return nb::module_::import_("cloak._errors")
      .attr("Error")(valid_utf8(error.what()), causes.at(static_cast<std::size_t>(error.cause())),
                     error.region());
}

nb::list failure_list(const std::vector<Failure>& failures) {
  nb::list all;
  for (const Failure& failure : failures)
    all.append(nb::make_tuple(failure.index, error_object(failure.error)));
  return all;
}

}  // namespace cloak::python

NB_MODULE(_native, module) {  // NOLINT: the macro is nanobind's.
  using namespace cloak::python;
  // Objects that a program keeps until it ends are no leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const cloak::Error& error) {
      const nb::object raised = error_object(error);
      PyErr_SetObject(raised.type().ptr(), raised.ptr());
    }
  });
  module.attr("version") = CLOAK_VERSION;
  module.attr("speed_of_light") = cloak::speed_of_light;
  module.attr("vacuum_impedance") = cloak::vacuum_impedance;
  module.attr("vacuum_permittivity") = cloak::vacuum_permittivity;
  module.def("instruction_set",
             [] { return cloak::instruction_set_name(cloak::widest_instruction_set()); });
  module.def("thread_count", [] { return cloak::thread_count({}); });
  bind_work(module);
  bind_media(module);
  bind_sheets(module);
  bind_bodies(module);
  bind_quantities(module);
  bind_responses(module);
  bind_sources(module);
  bind_clusters(module);
  bind_scenes(module);
  bind_arrays(module);
  bind_studies(module);
  bind_searches(module);
  bind_commands(module);
}
