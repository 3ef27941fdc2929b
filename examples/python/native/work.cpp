#include "native/work.hpp"

#include <atomic>

namespace cloak::python {
namespace {

thread_local Work* own_work = nullptr;
std::atomic<int> works_stopped_by_ctrl_c = 0;

thread_local InterruptRelay* own_relay = nullptr;
int interrupted_works = 0;  // The GIL guards it.

}  // namespace

InterruptRelay::InterruptRelay() : outer_(std::exchange(own_relay, this)) {}

InterruptRelay::~InterruptRelay() {
  own_relay = outer_;
  if (noted_) --interrupted_works;
}

void InterruptRelay::note(const nb::python_error& raised) {
  if (own_relay == nullptr || !raised.matches(PyExc_KeyboardInterrupt)) return;
  if (!std::exchange(own_relay->noted_, true)) ++interrupted_works;
}

void InterruptRelay::raise_if_noted() {
  if (interrupted_works == 0) return;
  PyErr_SetNone(PyExc_KeyboardInterrupt);
  throw nb::python_error();
}

Work::Running::Running(Work& work) : outer_(std::exchange(own_work, &work)) {}

Work::Running::~Running() {
  if (std::exchange(own_work->interrupted_, false)) --works_stopped_by_ctrl_c;
  own_work = outer_;
}

bool Work::running_goes_on() {
  return own_work ? own_work->goes_on(own_work->last_) : works_stopped_by_ctrl_c == 0;
}

bool Work::goes_on(Progress progress) {
  last_ = progress;
  if (stop_ || Clock::now() < next_) return !stop_;
  const nb::gil_scoped_acquire acquire;
  try {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (!progress_.is_none()) progress_(progress.done, progress.total);
  } catch (const nb::python_error& raised) {
    stop_ = std::current_exception();
    interrupted_ = own_work == this && raised.matches(PyExc_KeyboardInterrupt);
    if (interrupted_) ++works_stopped_by_ctrl_c;
  }
  next_ = Clock::now() + pause;
  return !stop_;
}

Callback::Callback(nb::object function)
    : function_(new nb::object(std::move(function)), [](const nb::object* held) {
        const nb::gil_scoped_acquire acquire;
        delete held;  // NOLINT(cppcoreguidelines-owning-memory)
      }) {}

void Callback::throw_if_ours(const nb::python_error& raised) {
  if (!raised.matches(nb::module_::import_("cloak._errors").attr("Error"))) return;
  const auto cause = nb::cast<std::string>(raised.value().attr("cause"));
  throw Error(named<Cause>("cause", cause, {"invalid_input", "gain", "singular", "limit"}),
              nb::str(raised.value()).c_str());
}

void bind_work(nb::module_& module) {
  nb::class_<Work>(module, "Work")
      .def(nb::init<int, double, bool, nb::object>(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg().none());
}

}  // namespace cloak::python
