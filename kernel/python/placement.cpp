#include "logs/linking.hpp"
#include "python/glue.hpp"

namespace scatfact {

static Bindings bindings([](nb::module_& module) {
  module.def("place", budgeted(place));
  module.def("place_linked", budgeted(place_linked));
  module.def("usable_positions", budgeted(usable_positions));
});

}  // namespace scatfact
