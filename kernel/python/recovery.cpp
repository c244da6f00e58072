#include "python/glue.hpp"
#include "recovery/search.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  module.def("recover", budgeted(recover), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none());
});

}  // namespace scatfact
