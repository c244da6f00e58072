#include "python/glue.hpp"

namespace scatfact {
namespace {

// Set by scatfact.limits, and kept for the life of the process.
nb::handle default_memory_hook, default_threads_hook, limit_error_hook;
nb::handle growth_hook;  // likewise, by scatfact.limits.growth

void translate(const std::exception_ptr& thrown, void*) {
  try {
    std::rethrow_exception(thrown);
  } catch (const LimitReached& reached) {
    try {
      nb::object error = limit_error_hook(reached.resource, reached.limit);
      PyErr_SetObject(error.type().ptr(), error.ptr());
    } catch (nb::python_error& interrupt) {  // Ctrl-C can strike while the message is made
      interrupt.restore();
    }
  }
}

}  // namespace

size_t host::default_memory() {
  nb::gil_scoped_acquire acquire;
  return nb::cast<size_t>(default_memory_hook());
}

size_t host::default_threads() {
  nb::gil_scoped_acquire acquire;
  return nb::cast<size_t>(default_threads_hook());
}

void host::throw_if_interrupted() {
  nb::gil_scoped_acquire acquire;
  if (PyErr_CheckSignals()) throw nb::python_error();
}

void host::watch_growth(Growth growth, size_t memory, double started) {
  nb::gil_scoped_acquire acquire;
  if (growth_hook.is_valid()) growth_hook(growth.level, growth.levels, growth.width, memory, started);
}

}  // namespace scatfact

NB_MODULE(_kernel, module) {
  using namespace scatfact;
  nb::set_leak_warnings(false);  // sets may well outlive the module at exit
  nb::register_exception_translator(translate);
  module.def("configure", [](nb::object default_memory, nb::object default_threads, nb::object limit_error) {
    default_memory_hook = default_memory.release();
    default_threads_hook = default_threads.release();
    limit_error_hook = limit_error.release();
  });
  module.def("progress", [] { return std::pair(progress.done.load(), progress.total.load()); });
  module.def("on_growth", [](nb::object hook) { growth_hook = hook.release(); });
  nb::class_<Budget>(module, "Budget")
      .def(nb::init<size_t, double, size_t>(), nb::arg(), nb::arg(), nb::arg("threads") = 0)
      .def("threads", &Budget::threads)
      .def("check", &Budget::check)
      .def("backdate", &Budget::backdate)
      .def("charge", [](Budget& budget, size_t bytes) { budget.account->charge(bytes); });
  for (Bindings::Bind bind : Bindings::all()) bind(module);
}
