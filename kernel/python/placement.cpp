#include "sets/placement.hpp"

#include "python/glue.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  module.def("place", budgeted(place));
  module.def("usable_positions", budgeted(usable_positions));
});

}  // namespace scatfact
